package numeric

import (
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// maxSweeps ends a propagation that narrows too slowly. With x < y and y < x, each sweep rules out just one float.
	maxSweeps = 6
	// maxDepth is enough splits to narrow a few floats to one value each.
	maxDepth = 256
	// maxIntervals bounds the memory of the open boxes, at 24 bytes each.
	maxIntervals = 1 << 22
	// maxCases is how many cases of formulas are told apart, to bound a term.
	maxCases = 64
)

// A Pruner refutes formulas by branch and prune: it narrows an interval for each term, forwards and
// backwards, and splits one when that is not enough. See Brain, D'Silva, Griggio, Haller and Kroening,
// "Deciding Floating-Point Logic with Abstract Conflict Driven Clause Learning"; this one does not learn.
type Pruner struct {
	*graph
	form  *float.Substitution
	users [][]int32
	root  box // nil if the formulas have no model
	open  []branch
	// stuck is a box that splitting cannot rule out, and so may well hold a model.
	stuck box
}

type branch struct {
	box
	split int32 // the node whose interval is new
	depth int
}

func anySymbol(term.ID) bool { return true }

// NewPruner narrows the intervals of the formulas' terms, and of the watched ones.
func NewPruner(work *meter.Meter, s *term.Store, formulas, watched []term.ID) *Pruner {
	p := &Pruner{form: float.Substitute(s, formulas, anySymbol, false)}
	roots := slices.Clone(p.form.Conjuncts)
	for _, t := range watched {
		roots = append(roots, p.form.Apply(t))
	}
	p.graph = newGraph(work, s, roots)
	p.users = make([][]int32, len(p.nodes))
	b := make(box, len(p.nodes))
	var changed []int32
	for i := range p.nodes {
		n := &p.nodes[i]
		if b[i], changed = n.all(), append(changed, int32(i)); n.op == term.Const {
			b[i] = n.only(s.Value(n.term))
		}
		for _, arg := range n.args {
			p.users[arg] = append(p.users[arg], int32(i))
		}
	}
	for _, c := range p.form.Conjuncts {
		b[p.index(c)] = truth(false, true)
	}
	if !slices.Contains(p.form.Conjuncts, term.False) && p.narrow(b, changed...) {
		p.root, p.open = b, p.split(branch{box: b}, true)
	}
	return p
}

// narrow shrinks the box around the changed nodes, and reports whether anything is left.
func (p *Pruner) narrow(b box, changed ...int32) bool {
	p.meter.Ticks += int64(len(b)) / 4
	forwards, backwards := make([]bool, len(b)), make([]bool, len(b))
	isDue := false
	wake := func(i int32) {
		backwards[i], isDue = true, true
		for _, user := range p.users[i] {
			forwards[user], backwards[user] = true, true
		}
	}
	set := func(i int32, x interval) bool {
		if x != b[i] {
			b[i] = x
			wake(i)
		}
		return !x.isEmpty()
	}
	for _, i := range changed {
		wake(i)
	}
	for sweep := 0; sweep < maxSweeps && isDue && p.meter.Context.Err() == nil; sweep++ {
		isDue = false
		for i := range p.nodes {
			if forwards[i] && !set(int32(i), b[i].meet(p.image(&p.nodes[i], b))) {
				return false
			}
			forwards[i] = false
		}
		for i := int32(len(b) - 1); i >= 0 && sweep < maxSweeps-1; i-- {
			if !backwards[i] {
				continue
			}
			if backwards[i] = false; !p.isTight(i, b) {
				continue
			}
			for _, arg := range p.nodes[i].args {
				if p.nodes[arg].op != term.Const && p.nodes[arg].isRanked() && !set(arg, p.shave(i, arg, b)) {
					return false
				}
			}
		}
	}
	return true
}

// isTight reports whether the box asks more of a node than its operands give.
func (p *Pruner) isTight(i int32, b box) bool {
	if p.nodes[i].args == nil {
		return false
	}
	image := p.image(&p.nodes[i], b)
	return image.meet(b[i]) != image
}

// Refute goes on until the meter is spent. It reports whether the formulas have no model, and else whether more time may tell.
func (p *Pruner) Refute() (isRefuted, again bool) {
	for len(p.open) > 0 && p.stuck == nil && !p.meter.Spent() {
		next := p.open[len(p.open)-1]
		if p.open = p.open[:len(p.open)-1]; p.narrow(next.box, next.split) {
			p.open = append(p.open, p.split(next, true)...)
		}
	}
	return len(p.open) == 0 && p.stuck == nil, p.stuck == nil
}

// split returns two branches that cover one. If there is nothing to split it returns none, and with byValues is stuck.
func (p *Pruner) split(from branch, byValues bool) []branch {
	i := p.choose(from, byValues)
	if i < 0 || from.depth == maxDepth || len(from.box)*len(p.open) > maxIntervals {
		if byValues {
			p.stuck = from.box
		}
		return nil
	}
	n, x := &p.nodes[i], from.box[i]
	cut := middle(x.low, x.high)
	if x.low < 0 && x.high >= 0 {
		cut = -1
	} else if from.depth%4 != 3 { // by ranks, most splits would be among numbers near zero
		cut = max(min(n.near(n.real(x.low)/2+n.real(x.high)/2), x.high-1), x.low)
	}
	halves := []interval{between(cut+1, x.high), between(x.low, cut)}
	if x.nan {
		halves = []interval{onlyNaN, between(x.low, x.high)}
	}
	var branches []branch
	for _, half := range halves {
		b := slices.Clone(from.box)
		b[i], branches = half, append(branches, branch{b, i, from.depth + 1})
	}
	return branches
}

// choose returns an open condition, or else with byValues the widest variable, or -1.
// With byValues it looks only under what the box still asks for.
func (p *Pruner) choose(from branch, byValues bool) int32 {
	b, matters := from.box, make([]bool, len(from.box))
	condition, variable, widest := int32(-1), int32(-1), -1.0
	for i := int32(len(b) - 1); i >= 0; i-- {
		n, x := &p.nodes[i], b[i]
		if byValues && !matters[i] && !p.isTight(i, b) {
			continue
		}
		args := n.args
		switch {
		case n.op == term.Ite && b[args[0]].isPoint():
			args = []int32{args[0], args[2-b[args[0]].low]}
		case n.width == 0 && x.isPoint() && n.args != nil && !p.isTight(i, b):
			args = nil
		case n.width == 0 && !x.isPoint():
			condition = i
		case n.op == term.Var && byValues && !x.isPoint() && n.isRanked():
			width := math.Inf(1)
			if !x.nan {
				width = n.real(x.high) - n.real(x.low)
			}
			if width > widest {
				variable, widest = i, width
			}
		}
		for _, arg := range args {
			matters[arg] = true
		}
	}
	if condition >= 0 {
		return condition
	}
	return variable
}

// A Range holds all values of a term in the models of some formulas. Its ends are constants, or None if there is no number.
// Words are read with a sign.
type Range struct {
	Low, High term.ID
	NaN       bool
}

// Ranges returns those of watched terms, by cases. A term whose values have over 64 bits gets none.
func (p *Pruner) Ranges(watched []term.ID) map[term.ID]Range {
	hull := slices.Repeat(box{nothing}, len(p.nodes))
	for todo, cases := []branch{{box: p.root}}, 1; len(todo) > 0 && p.root != nil; todo = todo[1:] {
		next := todo[0]
		if next.depth > 0 && !p.narrow(next.box, next.split) {
			continue
		}
		if halves := p.split(next, false); halves != nil && cases < maxCases && !p.meter.Spent() {
			todo, cases = append(todo, halves...), cases+1
			continue
		}
		for i, x := range next.box {
			hull[i] = hull[i].join(x)
		}
	}
	ranges := map[term.ID]Range{}
	for _, t := range watched {
		if i := p.index(p.form.Apply(t)); p.nodes[i].isRanked() {
			ranges[t] = p.rangeOf(t, hull[i])
		}
	}
	return ranges
}

func (g *graph) rangeOf(t term.ID, x interval) Range {
	r, sort := Range{NaN: x.nan}, g.store.Sort(t)
	if c := scaleOf(g.store, sort); x.hasNumbers() {
		r.Low, r.High = g.store.Scalar(sort, c.value(x.low)), g.store.Scalar(sort, c.value(x.high))
	}
	return r
}

// intervalOf returns what the formulas, without a split, leave of any scalar term.
func (p *Pruner) intervalOf(t term.ID) interval {
	if i := p.index(p.form.Apply(t)); i >= 0 && p.root != nil {
		return p.root[i]
	}
	c := scaleOf(p.store, p.store.Sort(t))
	return c.all()
}

// Bounds returns a valid formula: while the operands of an operation on floats are in their intervals, its result is in theirs.
func (p *Pruner) Bounds(operation term.ID) term.ID {
	s, g := p.store, &graph{store: p.store, meter: p.meter}
	var b box
	premise := term.True
	for _, arg := range s.Operands(operation) {
		if g.index(arg) >= 0 {
			continue
		}
		g.add(arg, nil)
		n, x := &g.nodes[len(b)], p.intervalOf(arg)
		switch {
		case n.op == term.Const:
			x = n.only(s.Value(arg))
		case n.isFloat:
			x = x.withZeros()
			premise = s.And(premise, g.within(arg, x))
		default:
			x = n.all()
		}
		b = append(b, x)
	}
	g.add(operation, s.Operands(operation))
	return s.Or(s.Not(premise), g.within(operation, g.image(&g.nodes[len(b)], b)))
}

// within returns the formula that a float is in x, or is a zero beside one that is.
func (g *graph) within(t term.ID, x interval) term.ID {
	s, c := g.store, scaleOf(g.store, g.store.Sort(t))
	isNaN := s.Make(term.FIsNaN, t)
	if !x.hasNumbers() {
		return isNaN
	}
	inside := s.Not(isNaN)
	if x.low > c.least {
		inside = s.And(inside, s.Make(term.FLe, s.Scalar(s.Sort(t), c.value(x.low)), t))
	}
	if x.high < c.most {
		inside = s.And(inside, s.Make(term.FLe, t, s.Scalar(s.Sort(t), c.value(x.high))))
	}
	return s.Or(s.And(s.Const(term.Bool(x.nan)), isNaN), inside)
}

// Core returns the positions of some formulas that a Pruner refutes, given that one has refuted all in so many ticks.
// It drops halves, then quarters and so on, until the meter is spent.
func Core(work *meter.Meter, s *term.Store, formulas []term.ID, ticks int64) []int {
	core := table.Range(0, len(formulas))
	for size := (len(core) + 1) / 2; size > 0; size = min(size-1, (size+1)/2) {
		for first := 0; first < len(core) && !work.Spent(); {
			fewer := slices.Concat(core[:first], core[min(first+size, len(core)):])
			kept := table.Map(fewer, func(i int) term.ID { return formulas[i] })
			work.Within(2*ticks, func() {
				if isRefuted, _ := NewPruner(work, s, kept, nil).Refute(); isRefuted {
					core, first = fewer, first-size
				}
			})
			first += size
		}
	}
	return core
}
