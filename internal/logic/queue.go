package logic

import "iter"

// A gainQueue orders items by a small positive gain.
type gainQueue[T any] struct {
	buckets [][]T
	top     int
}

// push ignores an item that gains nothing.
func (q *gainQueue[T]) push(item T, gain int) {
	if gain <= 0 {
		return
	}
	for len(q.buckets) <= gain {
		q.buckets = append(q.buckets, nil)
	}
	q.buckets[gain], q.top = append(q.buckets[gain], item), max(q.top, gain)
}

// drain yields the item of the highest gain until none is left. The loop's body may push more.
func (q *gainQueue[T]) drain(yield func(item T, gain int) bool) {
	for q.top > 0 {
		bucket := q.buckets[q.top]
		if len(bucket) == 0 {
			q.top--
			continue
		}
		q.buckets[q.top] = bucket[1:]
		if !yield(bucket[0], q.top) {
			return
		}
	}
}

// runs cuts items wherever two neighbours do not belong together.
func runs[T any](items []T, together func(a, b T) bool) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for start, end := 0, 1; start < len(items); end++ {
			if end == len(items) || !together(items[end-1], items[end]) {
				if !yield(items[start:end:end]) {
					return
				}
				start = end
			}
		}
	}
}
