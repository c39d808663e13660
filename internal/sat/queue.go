package sat

import (
	"math"
	"slices"
)

// A queue orders the variables by when they last took part in a conflict
// (variable move-to-front; Biere and Fröhlich, Evaluating CDCL Variable Scoring
// Schemes). Focused mode decides the latest unassigned one.
type queue struct {
	links  []link
	last   variable
	cursor variable // all variables after it are assigned
	stamp  uint32
	keys   []uint64 // scratch for sorting
}

type link struct {
	previous, next variable
	stamp          uint32 // grows along the queue
}

// retain drops the variables that fail a test.
func (q *queue) retain(test func(variable) bool) {
	for v := q.last; v != noVar; v = q.links[v].previous {
		if !test(v) {
			q.unlink(v)
		}
	}
	q.cursor = q.last
}

func (q *queue) unlink(v variable) {
	old := q.links[v]
	if old.next != noVar {
		q.links[old.next].previous = old.previous
	} else {
		q.last = old.previous
	}
	if old.previous != noVar {
		q.links[old.previous].next = old.next
	}
}

func (q *queue) append(v variable) {
	q.stamp++
	q.links[v] = link{q.last, noVar, q.stamp}
	if q.last != noVar {
		q.links[q.last].next = v
	}
	q.last = v
}

// bump moves assigned variables to the end, keeping their order.
func (q *queue) bump(vars []variable) {
	if q.stamp > math.MaxUint32/2 {
		q.restamp()
	}
	q.keys = q.keys[:0]
	for _, v := range vars {
		q.keys = append(q.keys, uint64(q.links[v].stamp)<<32|uint64(v))
	}
	slices.Sort(q.keys)
	for _, key := range q.keys {
		v := variable(key)
		q.unlink(v)
		q.append(v)
	}
}

func (q *queue) restamp() {
	q.stamp = uint32(len(q.links))
	for v, stamp := q.last, q.stamp; v != noVar; v, stamp = q.links[v].previous, stamp-1 {
		q.links[v].stamp = stamp
	}
}

// unassign moves the cursor past the variables of the literals.
func (q *queue) unassign(lits []lit) {
	if len(lits) == 0 {
		return
	}
	links := uncheck(q.links)
	cursor, latest := q.cursor, q.links[q.cursor].stamp
	for _, l := range lits {
		if stamp := links.at(uint32(l.Var())).stamp; stamp > latest {
			cursor, latest = l.Var(), stamp
		}
	}
	q.cursor = cursor
}
