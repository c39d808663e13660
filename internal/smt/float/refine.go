package float

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// valueRounds is how often an operation gets a lemma about the values of its operands, before its circuit.
	valueRounds = 2
	// pairRounds is how often it is related to others. There are as many such lemmas as pairs.
	pairRounds = 6
	// maxNeighbours bounds those others, so that a round stays linear.
	maxNeighbours = 32
	// waitingRounds is how long circuits wait, because lemmas about other operations may end the search.
	waitingRounds = 8
)

// A Lemma is a valid formula without floats, all of whose symbols are those of one part.
type Lemma struct {
	Formula term.ID
	Part    int
}

// A Refiner ties the symbols of costly operators to their operands, by lemmas against the models that misread them:
// general facts first, then those that relate two operations or speak of single values, and at last the circuit.
type Refiner struct {
	*Lowering
	// Bounds, if set, returns a valid formula that bounds the result of an operation by its operands.
	Bounds func(operation term.ID) term.ID

	simplifier *Simplifier
	parts      [][]term.ID
	operations []*operation
	byTerm     table.Table[term.ID, *operation]
	waited     int
	lemmas     []Lemma
	lowered    func(term.ID) term.Value
	values     map[term.ID]term.Value
}

type operation struct {
	application
	parts          []int
	paired, valued int // rounds so far
}

// NewRefiner returns a refiner for simplified formulas, in parts that no lemma may join.
func (l *Lowering) NewRefiner(parts [][]term.ID) *Refiner {
	r := &Refiner{Lowering: l, simplifier: NewSimplifier(l.Store), parts: parts}
	for part, formulas := range parts {
		for t := range l.Walk(formulas...) {
			if !isCostly(l.Op(t)) {
				continue
			}
			if r.byTerm.Get(t) == nil {
				r.simplifier.Replace(t, t)
				r.byTerm.Set(t, &operation{application: l.application(t)})
				r.operations = append(r.operations, r.byTerm.Get(t))
			}
			r.byTerm.Get(t).parts = append(r.byTerm.Get(t).parts, part)
		}
	}
	return r
}

// Start returns the lemmas that come before any model. Operations on floats below a width get their circuits at once.
func (r *Refiner) Start(width int) []Lemma {
	r.lemmas = nil
	for part, formulas := range r.parts {
		for _, condition := range r.conditions(formulas) {
			r.lemmas = append(r.lemmas, Lemma{condition, part})
		}
	}
	for _, o := range r.operations {
		if r.ValueWidth(r.Sort(o.r)) < width {
			r.addCircuit(o)
			continue
		}
		for _, lemma := range o.classes() {
			r.add(lemma, o.parts[0])
		}
	}
	return r.lemmas
}

func (r *Refiner) add(lemma term.ID, part int) {
	r.lemmas = append(r.lemmas, Lemma{r.Lower(r.simplifier.Simplify(lemma)), part})
}

func (r *Refiner) addCircuit(o *operation) {
	r.lemmas = append(r.lemmas, Lemma{r.Make(term.Eq, r.Lower(o.r), r.circuit(o.r).bits), o.parts[0]})
}

// Refine returns no lemma if a model of the lowered formulas is right about each operation
// that their truth rests on. Otherwise it returns some, and a caller who adds them each time comes to an end.
func (r *Refiner) Refine(lowered func(term.ID) term.Value) []Lemma {
	r.lemmas, r.lowered, r.values = nil, lowered, map[term.ID]term.Value{}
	relevant := r.relevant()
	var stubborn []*operation
	for i, o := range relevant {
		if r.value(o.r).Equal(r.Compute(o.r, r.value)) {
			continue
		}
		if !r.addOrders(o) && !r.addPairs(o, relevant[max(i-maxNeighbours, 0):min(i+maxNeighbours, len(relevant))]) {
			stubborn = append(stubborn, o)
		}
	}
	waits := len(r.lemmas) > 0 && r.waited < waitingRounds
	if waits && len(stubborn) > 0 {
		r.waited++
	}
	for _, o := range stubborn {
		if o.valued++; o.valued <= valueRounds || waits {
			r.addValue(o)
		} else {
			r.addCircuit(o)
		}
	}
	return r.lemmas
}

// relevant returns the operations on which the truth of the formulas rests in the model, and notes their values.
func (r *Refiner) relevant() []*operation {
	var seen table.Table[term.ID, bool]
	holds := func(t term.ID) bool { return r.lowered(r.Lower(t)).Bit(0) }
	for todo := slices.Concat(r.parts...); len(todo) > 0; {
		t := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; seen.Get(t) {
			continue
		}
		seen.Set(t, true)
		todo = append(todo, r.Reasons(t, holds)...)
	}
	relevant := slices.DeleteFunc(slices.Clone(r.operations), func(o *operation) bool { return !seen.Get(o.r) })
	for _, o := range relevant {
		for _, t := range append(slices.Clone(r.Operands(o.r)), o.r) {
			r.values[t] = r.lowered(r.Lower(t))
		}
	}
	return relevant
}

// value takes the relevant operations and their operands, and the shallow terms that lemmas build on them.
func (r *Refiner) value(t term.ID) term.Value {
	v, known := r.values[t]
	switch {
	case known:
	case IsConstant(r.Store, t):
		v = r.Value(t)
	default:
		v = r.Compute(t, r.value)
		r.values[t] = v
	}
	return v
}

// addIfBroken adds a lemma that is false in the model, and reports whether it is.
func (r *Refiner) addIfBroken(lemma term.ID, part int) bool {
	isBroken := !r.value(lemma).Bit(0)
	if isBroken {
		r.add(lemma, part)
	}
	return isBroken
}

func (r *Refiner) addOrders(o *operation) bool {
	var lemmas []term.ID
	for _, a := range o.forms() {
		lemmas = append(lemmas, a.orders()...)
	}
	if r.Bounds != nil {
		lemmas = append(lemmas, r.Bounds(o.r))
	}
	// One that is broken brings the others, as each would cost a round.
	if r.value(r.And(lemmas...)).Bit(0) {
		return false
	}
	for _, lemma := range lemmas {
		r.add(lemma, o.parts[0])
	}
	return true
}

// addPairs relates o to an operation with the same values, or with an operand in common.
func (r *Refiner) addPairs(o *operation, others []*operation) (added bool) {
	if o.paired == pairRounds {
		return false
	}
	for _, other := range others {
		common := slices.IndexFunc(o.parts, func(part int) bool { return slices.Contains(other.parts, part) })
		if other == o || other.op != o.op || r.Sort(other.r) != r.Sort(o.r) || common < 0 {
			continue
		}
		for _, a := range o.forms() {
			b, part := other.application, o.parts[common]
			switch sameX, sameY := r.value(a.x).Equal(r.value(b.x)), r.value(a.y).Equal(r.value(b.y)); {
			case sameX && sameY:
				added = r.addIfBroken(a.congruence(b), part) || added
			case sameX || sameY || len(others) <= pairRounds:
				added = r.addIfBroken(a.monotony(b), part) || r.addIfBroken(b.monotony(a), part) || added
			}
		}
		if added {
			o.paired++
			return true
		}
	}
	return false
}

// addValue compares o with itself on the values that its operands have.
func (r *Refiner) addValue(o *operation) {
	constant := func(t term.ID) term.ID { return r.Scalar(r.Sort(t), r.value(t)) }
	point := application{r.builder, o.op, constant(o.mode), constant(o.x), constant(o.y), r.Scalar(r.Sort(o.r), r.Compute(o.r, r.value))}
	if r.addIfBroken(o.monotony(point), o.parts[0]) || r.addIfBroken(point.monotony(o.application), o.parts[0]) {
		return
	}
	premise := term.True
	for _, operand := range r.Operands(o.r) {
		premise = r.And(premise, r.same(operand, constant(operand)))
	}
	r.add(r.implies(premise, r.same(o.r, point.r)), o.parts[0])
}
