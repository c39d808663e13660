package table

// A List numbers values from 0 as they are added. Unlike a slice it never moves
// them, so growing leaves no garbage and little unused room. The zero List is empty.
type List[K ~uint32, V any] struct {
	pages []*[pageSize]V
	next  K
}

// Len returns the number of values.
func (l *List[K, V]) Len() int { return int(l.next) }

// At returns the place of a value, which stays valid as the list grows.
func (l *List[K, V]) At(key K) *V { return &l.pages[key>>pageBits][key%pageSize] }

// Add appends a value and returns its key.
func (l *List[K, V]) Add(value V) K {
	key := l.next
	if key%pageSize == 0 {
		l.pages = append(l.pages, new([pageSize]V))
	}
	*l.At(key), l.next = value, key+1
	return key
}
