package ic3

import "cmp"

// maxAttempts is when a persistent prover drops an obligation: if it matters, it is found again.
const maxAttempts = 20

// An obligation is a cube that leads into the target, and so must be shown unreachable in a frame.
type obligation struct {
	Step
	frame     int
	successor *obligation
	distance  int // in steps from the target
	serial    int
	attempts  float64 // to block it; they count for less in later frames
}

func (o *obligation) path() (steps []Step) {
	for ; o != nil; o = o.successor {
		steps = append(steps, o.Step)
	}
	return steps
}

func (o *obligation) postpone(frame int) {
	for ; o.frame < frame; o.frame++ {
		o.attempts *= 0.6
	}
}

// obstacles says how hard to generalise o. Successors that keep coming back
// show that the cheap lemmas are too weak here.
func (o *obligation) obstacles() int {
	for s, n := o.successor, 0; s != nil && n < 3; s, n = s.successor, n+1 {
		if s.attempts >= maxAttempts/2 {
			return 2
		}
	}
	return 0
}

// obligations is a heap with the lowest frame first, and in it the furthest from the target.
type obligations []*obligation

func (q obligations) Len() int      { return len(q) }
func (q obligations) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *obligations) Push(o any)   { *q = append(*q, o.(*obligation)) }

func (q obligations) Less(i, j int) bool {
	a, b := q[i], q[j]
	return cmp.Or(a.frame-b.frame, b.distance-a.distance, len(a.States)-len(b.States), b.serial-a.serial) < 0
}

func (q *obligations) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
