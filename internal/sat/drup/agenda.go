package drup

import "math/bits"

// An agenda is a queue of clauses for each rank.
type agenda struct {
	queues []queue
	filled []uint64 // a bit for each queue that has a clause
	first  int      // no word of filled before this one has a bit
}

type queue struct {
	clauses []ref
	head    int
}

func newAgenda(ranks int) agenda {
	return agenda{queues: make([]queue, ranks), filled: make([]uint64, ranks/64+1)}
}

func (a *agenda) push(c ref, rank int32) {
	a.queues[rank].clauses = append(a.queues[rank].clauses, c)
	a.filled[rank/64] |= 1 << (rank % 64)
	a.first = min(a.first, int(rank/64))
}

func (a *agenda) pop() ref {
	for ; a.first < len(a.filled); a.first++ {
		if word := &a.filled[a.first]; *word != 0 {
			q := &a.queues[64*a.first+bits.TrailingZeros64(*word)]
			c := q.clauses[q.head]
			if q.head++; q.head == len(q.clauses) {
				*q, *word = queue{clauses: q.clauses[:0]}, *word&(*word-1)
			}
			return c
		}
	}
	return 0
}

func (a *agenda) clear() {
	for a.pop() != 0 {
	}
}
