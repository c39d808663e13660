package predicates

import (
	"container/heap"
	"context"
	"encoding/binary"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A state is a clause applied to other states.
type state struct {
	clause   int
	children []*state
	facts    []int // the predicates that then hold of its head, in order
	size     int   // of its tree, up to a little over maxTree
	rank     int   // among states of one size
	subsumed bool
}

// A queue gives the state with the smallest tree first.
type queue []*state

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)   { *q = append(*q, x.(*state)) }

func (q queue) Less(i, j int) bool {
	return q[i].size < q[j].size || q[i].size == q[j].size && q[i].rank < q[j].rank
}

func (q *queue) Pop() (last any) {
	last, *q = (*q)[len(*q)-1], (*q)[:len(*q)-1]
	return last
}

// explore returns the weakest states of each relation, or a state of the failure.
func (a *abstraction) explore(ctx context.Context) (reached [][]*state, failure *state, err error) {
	reached = make([][]*state, len(a.Relations))
	var pending queue
	count := 0
	add := func(clause int, children []*state) {
		count++
		s := &state{clause: clause, children: children, size: 1, rank: count}
		for _, child := range children {
			s.size = min(s.size+child.size, maxTree+1)
		}
		if a.Clauses[clause].Head.Relation == program.Failure {
			s.rank = -count
		}
		heap.Push(&pending, s)
	}
	for i, c := range a.Clauses {
		if len(c.Body) == 0 {
			add(i, nil)
		}
	}
	for len(pending) > 0 {
		s := heap.Pop(&pending).(*state)
		if slices.ContainsFunc(s.children, func(child *state) bool { return child.subsumed }) {
			continue
		}
		applies, err := a.apply(ctx, s)
		head := a.Clauses[s.clause].Head.Relation
		switch {
		case err != nil:
			return nil, nil, err
		case applies && head == program.Failure:
			return nil, s, nil
		case !applies || slices.ContainsFunc(reached[head], func(other *state) bool { return isSubset(other.facts, s.facts) }):
			continue
		}
		reached[head] = append(slices.DeleteFunc(reached[head], func(other *state) bool {
			other.subsumed = isSubset(s.facts, other.facts)
			return other.subsumed
		}), s)
		for _, u := range a.uses[head] {
			if err := a.combine(ctx, u, s, reached, add); err != nil {
				return nil, nil, err
			}
		}
	}
	return reached, nil, ctx.Err()
}

// combine calls add for each choice of states for a body that has s at the place of u.
func (a *abstraction) combine(ctx context.Context, u use, s *state, reached [][]*state, add func(int, []*state)) error {
	body := a.Clauses[u.clause].Body
	choices := make([][]*state, len(body))
	for i, atom := range body {
		choices[i] = reached[atom.Relation]
	}
	choices[u.place] = []*state{s}
	for children := range program.Product(choices) {
		if add(u.clause, children); ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

func isSubset(small, large []int) bool {
	for _, x := range large {
		if len(small) > 0 && small[0] == x {
			small = small[1:]
		}
	}
	return len(small) == 0
}

// A transformer finds what one clause implies of its head.
type transformer struct {
	solver *engine.Engine
	atoms  []*term.Mapper    // from the parameters to the arguments: of the body's atoms, then of the head
	images map[string]*image // by the facts of the body
}

// An image is what follows from some facts of the body, among the first so many predicates of the head.
type image struct {
	facts   []int
	tried   int
	applies bool
}

func (a *abstraction) transformer(clause int) *transformer {
	t, c := &a.clauses[clause], a.Clauses[clause]
	if t.solver == nil {
		t.solver, t.images = engine.New(a.Store, &a.options), map[string]*image{}
		t.solver.Assert(c.Constraint)
		t.atoms = table.Map(append(slices.Clip(c.Body), c.Head), a.At)
	}
	return t
}

// apply finds the facts of a state, unless its clause does not apply to its children.
func (a *abstraction) apply(ctx context.Context, s *state) (applies bool, err error) {
	t, c := a.transformer(s.clause), a.Clauses[s.clause]
	var key []byte
	var premises, candidates []term.ID
	for i, child := range s.children {
		for _, fact := range child.facts {
			key = binary.AppendUvarint(key, uint64(fact+1))
			premises = append(premises, t.atoms[i].Map(a.predicates[c.Body[i].Relation][fact]))
		}
		key = append(key, 0)
	}
	if c.Head.Relation != program.Failure {
		candidates = a.predicates[c.Head.Relation]
	}
	known := t.images[string(key)]
	if known == nil {
		known = &image{applies: true}
		t.images[string(key)] = known
	} else if !known.applies || known.tried == len(candidates) {
		s.facts = known.facts
		return known.applies, ctx.Err()
	}
	var left []int
	for ; known.tried < len(candidates); known.tried++ {
		left = append(left, known.tried)
	}
	left, known.applies, err = t.implied(ctx, a.Store, premises, left, func(i int) term.ID { return t.atoms[len(c.Body)].Map(candidates[i]) })
	known.facts = slices.Concat(known.facts, left)
	s.facts = known.facts
	return known.applies, err
}

// implied returns those of the candidates whose formulas follow from the premises. Each model drops all that it makes false.
func (t *transformer) implied(ctx context.Context, s *term.Store, premises []term.ID, candidates []int, formula func(int) term.ID) (_ []int, consistent bool, err error) {
	for goal := term.True; goal != term.False; consistent = true {
		result, err := t.solver.Check(ctx, append(slices.Clip(premises), goal))
		if result != sat.Sat {
			return candidates, consistent, err
		}
		goal = term.False
		candidates = slices.DeleteFunc(candidates, func(i int) bool {
			value, _ := t.solver.Value(formula(i)) // there is a model
			if value.Bit(0) {
				goal = s.Or(goal, s.Not(formula(i)))
			}
			return !value.Bit(0)
		})
	}
	return candidates, true, nil
}
