package separate

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A derivation writes local terms over the symbols of a cut, by the equations that hold in one model and along
// the branches that it takes. It only guesses: a link that is no use costs time, but cannot make an answer wrong.
type derivation struct {
	*cut
	model   *theory.Candidate
	terms   []term.ID // that it reads
	arrays  []term.ID // the shared ones among those
	shared  table.Table[term.ID, term.ID]
	passes  int
	changed bool
}

const (
	// maxDerived is the cost above which a term is unlikely to be what a person would use as an index.
	maxDerived = 12
	// maxPasses bounds the search. One pass follows a chain of equations that are written in order.
	maxPasses = 6
	// maxVisits is how many terms the derivations of one round may read, about a tenth of a second.
	maxVisits = 100_000
)

// derive returns a shared term that should have the value of t, or None. In a long sequence only the first cuts can
// read the whole query. The others read the two parts beside them, and start from what was derived last.
func (r *round) derive(g gap, t term.ID) term.ID {
	if g.isShared(t) {
		return t
	}
	if r.derived[g.cut] == nil && (len(r.derived) == 0 || len(r.derived)*len(r.terms) <= maxVisits) {
		r.derived[g.cut] = r.newDerivation(g.cut, r.terms)
	}
	d, from := r.derived[g.cut], t
	if d == nil {
		from = cmp.Or(r.carried[t], t)
		d = r.newDerivation(g.cut, r.termsOf(slices.Concat(r.parts[g.node], r.parts[r.tree.Parent[g.node]], []term.ID{from})...))
	}
	shared := d.solve(from)
	r.carried[t] = cmp.Or(shared, r.carried[t])
	return shared
}

func (r *round) newDerivation(c *cut, terms []term.ID) *derivation {
	d := &derivation{cut: c, model: r.whole, terms: terms, changed: true}
	for _, t := range terms {
		if r.store.IsArray(r.store.Sort(t)) && r.store.Op(t) == term.Var && c.isShared(t) {
			d.arrays = append(d.arrays, t)
		}
	}
	slices.SortStableFunc(d.arrays, func(x, y term.ID) int { return int(c.cost(x) - c.cost(y)) })
	return d
}

func (d *derivation) solve(t term.ID) term.ID {
	for ; d.of(t) == term.None && d.changed && d.passes < maxPasses; d.passes++ {
		d.changed = false
		for _, u := range d.terms {
			d.fromArguments(u)
		}
		for _, u := range slices.Backward(d.terms) {
			d.toArguments(u)
		}
	}
	return d.of(t)
}

func (d *derivation) of(t term.ID) term.ID {
	if d.isShared(t) {
		return t
	}
	return d.shared.Get(t)
}

// learn notes that t equals a shared term. Single bits are left out, as they have but two constants to try.
func (d *derivation) learn(t, shared term.ID) {
	if width := d.store.Width(t); shared == term.None || width == 0 || width == 1 || d.of(t) != term.None {
		return
	}
	if shared = d.Normalize(d.Abstract(shared)); d.cost(shared) <= maxDerived {
		d.shared.Set(t, shared)
		d.changed = true
	}
}

func (d *derivation) equate(x, y term.ID) {
	d.learn(x, d.of(y))
	d.learn(y, d.of(x))
}

// make is Store.With, unless an argument is missing. It folds constants.
func (d *derivation) make(t term.ID, args ...term.ID) term.ID {
	if slices.Contains(args, term.None) {
		return term.None
	}
	return d.store.Folded(d.store.With(t, args...))
}

// follow applies the rules that work in both directions, and reports whether t is done with.
func (d *derivation) follow(t term.ID) bool {
	s, args := d.store, d.store.Args(t)
	switch op := s.Op(t); {
	case op == term.Var && d.Meaning(t) != term.None:
		d.equate(t, d.Meaning(t))
		d.throughMemory(t)
	case op == term.Eq && d.model.Holds(d.Abstract(t)):
		d.equate(args[0], args[1])
	case op == term.Ite && d.model.Holds(args[0]):
		d.equate(t, args[1])
	case op == term.Ite:
		d.equate(t, args[2])
	default:
		return len(args) == 0 || s.Width(t) == 0 || s.Width(t) == 1
	}
	return true
}

func (d *derivation) fromArguments(t term.ID) {
	if d.follow(t) {
		return
	}
	if d.throughMemory(t); d.of(t) != term.None {
		return
	}
	var room [3]term.ID
	args := room[:0]
	for _, arg := range d.store.Args(t) {
		args = append(args, d.of(arg))
	}
	if d.store.IsFunction(d.store.Sort(t)) && !slices.Contains(args, term.None) {
		d.shared.Set(t, d.store.With(t, args...))
	} else {
		d.learn(t, d.make(t, args...))
	}
}

// throughMemory finds a word that is read or stored again in a shared array, where the model has it still.
func (d *derivation) throughMemory(t term.ID) {
	var array, index, element term.ID
	s := d.store
	switch meaning := d.Meaning(t); {
	case s.Op(t) == term.Write:
		array, index, element = t, s.Arg(t, 1), s.Arg(t, 2)
	case s.Op(meaning) == term.Select:
		array, index, element = s.Arg(meaning, 0), s.Arg(meaning, 1), t
	default:
		return
	}
	for _, shared := range d.arrays {
		if d.of(element) == term.None && d.of(index) != term.None && s.Sort(shared) == s.Sort(array) && d.model.Source(shared, index) == d.model.Source(array, index) {
			d.learn(element, d.Read(shared, d.of(index)))
		}
	}
}

// toArguments solves t for an argument. Where the operator loses bits, it takes them to be 0.
func (d *derivation) toArguments(t term.ID) {
	s, result := d.store, d.of(t)
	if d.follow(t) || result == term.None || !s.Sort(t).IsWord() {
		return
	}
	args := s.Args(t)
	x, y := args[0], args[len(args)-1]
	apply := func(op term.Op, p, q term.ID) term.ID {
		if p == term.None || q == term.None {
			return term.None
		}
		return d.make(s.Make(op, p, q), p, q)
	}
	if d.of(x) != term.None && d.of(y) != term.None {
		return
	}
	switch op := s.Op(t); op {
	case term.BVNot, term.Neg:
		d.learn(x, d.make(t, result))
	case term.Add:
		d.learn(x, apply(term.Sub, result, d.of(y)))
		d.learn(y, apply(term.Sub, result, d.of(x)))
	case term.BVXor:
		d.learn(x, apply(op, result, d.of(y)))
		d.learn(y, apply(op, result, d.of(x)))
	case term.Mul:
		if d.of(y) == term.None {
			x, y = y, x
		}
		value := func(t term.ID) term.Value { return s.Value(d.model.Value(t)) }
		if wraps := !value(t).UDiv(value(y)).Equal(value(x)); wraps && s.Op(y) == term.Const && value(y).Bit(0) {
			d.learn(x, apply(op, result, s.Const(linear.Inverse(value(y)))))
		} else {
			d.learn(x, apply(term.UDiv, result, d.of(y)))
		}
	case term.Sub:
		d.learn(x, apply(term.Add, result, d.of(y)))
		d.learn(y, apply(term.Sub, d.of(x), result))
	case term.Shl:
		d.learn(x, apply(term.LShr, result, d.of(y)))
	case term.ZeroExtend, term.SignExtend, term.Concat:
		d.learn(y, d.make(s.Extract(result, s.Width(y)-1, 0), result))
		if op == term.Concat {
			d.learn(x, d.make(s.Extract(result, s.Width(t)-1, s.Width(y)), result))
		}
	}
}
