// Package float is the pass that writes floats and rounding modes as words.
//
// A float is its IEEE bits, with one pattern for NaN, and a rounding mode is its number. So equal values have equal
// bits, and arrays and functions of floats become those of words. The operators become circuits, after Brain, Schanda
// and Sun, "Building Better Bit-Blasting for Floating-Point Problems". Costly ones may start as fresh symbols, which a
// Refiner ties to their operands. The results that the theory leaves unspecified are symbols too, the same in all formulas.
package float

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Lowering maps terms to those without floats, the same way for as long as it lives.
type Lowering struct {
	builder
	abstracts bool

	touched term.Finder

	walker   term.Walker
	images   table.Table[term.ID, term.ID]
	numbers  map[term.ID]number            // by float, where more is known than its bits
	symbols  []term.ID                     // those that it has made, oldest first
	meanings table.Table[term.ID, term.ID] // of those
	choices  map[term.ID]term.ID           // by meaning, the symbols for unspecified results
}

// NewLowering returns a lowering in which every operator is its circuit.
func NewLowering(store *term.Store) *Lowering {
	return &Lowering{builder: builder{store}, numbers: map[term.ID]number{}, choices: map[term.ID]term.ID{}}
}

// NewAbstraction returns a lowering in which each costly operator is a fresh symbol.
func NewAbstraction(store *term.Store) *Lowering {
	l := NewLowering(store)
	l.abstracts = true
	return l
}

func isCostly(op term.Op) bool { return op == term.FRem || term.FAdd <= op && op <= term.FSqrt }

// Occurs reports whether any of the terms has a float or a rounding mode in it.
func Occurs(s *term.Store, roots ...term.ID) bool {
	return s.HasFloats() && s.AnyTerm(roots, func(t term.ID) bool { return Holds(s, s.Sort(t)) })
}

// InTables reports whether the terms have floats or rounding modes in an array or a function.
func InTables(s *term.Store, roots []term.ID) bool {
	return s.AnyTerm(roots, func(t term.ID) bool { return !s.IsScalar(s.Sort(t)) && s.Op(t) != term.FFactors && Holds(s, s.Sort(t)) })
}

// Touches is Occurs for one term, without a second look at any.
func (l *Lowering) Touches(t term.ID) bool {
	return l.HasFloats() && l.touched.Finds(l.Store, t, func(u term.ID) bool { return Holds(l.Store, l.Sort(u)) })
}

// Holds reports whether a sort is that of floats or rounding modes, or is written with one.
func Holds(s *term.Store, sort term.Sort) bool {
	return !sort.IsWord() && !s.IsDeclared(sort) && (s.IsScalar(sort) || Holds(s, s.Index(sort)) || Holds(s, s.Result(sort)))
}

// sort returns what takes the place of a sort.
func (l *Lowering) sort(sort term.Sort) term.Sort {
	switch {
	case !Holds(l.Store, sort):
	case l.IsScalar(sort):
		sort = term.Sort(l.ValueWidth(sort))
	case l.IsArray(sort):
		sort, _ = l.ArraySort(l.sort(l.Index(sort)), l.sort(l.Result(sort))) // which is no larger
	default:
		parameters, result := l.Signature(sort)
		for i, parameter := range parameters {
			parameters[i] = l.sort(parameter)
		}
		sort, _ = l.FunctionSort(parameters, l.sort(result))
	}
	return sort
}

// Lower returns t without floats. It means the same where the words for floats and rounding modes are valid.
func (l *Lowering) Lower(t term.ID) term.ID {
	if !l.HasFloats() {
		return t
	}
	for u := range l.walker.Unseen(l.Store, t) {
		if l.images.Get(u) == term.None {
			l.images.Set(u, l.lower(u))
		}
	}
	return l.images.Get(t)
}

// Formula returns a formula without floats that has a model if f does, and that says which words are valid.
func (l *Lowering) Formula(f term.ID) term.ID {
	if !l.HasFloats() {
		return f
	}
	return l.And(append(l.conditions([]term.ID{f}), l.Lower(f))...)
}

func (l *Lowering) lower(t term.ID) term.ID {
	op, sort := l.Op(t), l.Sort(t)
	args := table.Map(l.Args(t), l.images.Get)
	switch {
	case op == term.Var && Holds(l.Store, sort):
		return l.bind(l.Symbol(l.Name(t), l.sort(sort)), t)
	case l.abstracts && isCostly(op):
		return l.bind(l.Symbol("result", l.sort(sort)), t)
	case op == term.Literal:
		return l.Const(l.Value(t))
	case op == term.FFactors:
		return l.join(args[0], args[1])
	case l.IsFloat(sort) && (op.OnFloats() || op == term.Ite):
		l.numbers[t] = l.circuit(t)
		return l.numbers[t].bits
	case op.OnFloats():
		return l.word(t)
	case op == term.ConstArray:
		return l.Fill(l.sort(sort), args[0])
	case op == term.Write && Holds(l.Store, sort):
		return l.write(l.Index(sort), args[0], args[1], args[2])
	case Holds(l.Store, sort):
		return l.Make(op, args...)
	}
	return l.With(t, args...)
}

// Mirrors reports whether the image of an array with such indices repeats, at each invalid one, the cell of the value that it is read as.
// That keeps equalities exact when stores cover all cells. It costs a store for each such index, so it is for the sorts with few.
func Mirrors(s *term.Store, index term.Sort) bool {
	return s.IsMode(index) || s.IsFloat(index) && s.FloatFormat(index).Significand <= 3 && s.FloatFormat(index).Exponent <= 3
}

func (l *Lowering) write(indices term.Sort, array, index, element term.ID) term.ID {
	array = l.Make(term.Write, array, index, element)
	for n := uint64(0); Mirrors(l.Store, indices) && n < 1<<l.Width(index); n++ {
		word := l.Uint(n, l.Width(index))
		if valid := l.Const(l.Value(l.Scalar(indices, l.Value(word)))); valid != word {
			array = l.Make(term.Write, array, l.Choose(l.eq(index, valid), word, index), element)
		}
	}
	return array
}

// bind notes what a new symbol stands for, and returns the symbol.
func (l *Lowering) bind(symbol, meaning term.ID) term.ID {
	l.symbols = append(l.symbols, symbol)
	l.meanings.Set(symbol, meaning)
	return symbol
}

// number takes a float that is lowered.
func (l *Lowering) number(t term.ID) number {
	x, known := l.numbers[t]
	if !known {
		x = l.unpack(l.FloatFormat(l.Sort(t)), l.images.Get(t))
		l.numbers[t] = x
	}
	return x
}

// operands returns those of t that are floats, and the image of the first of all, which may be a rounding mode.
func (l *Lowering) operands(t term.ID) (first term.ID, x [3]number) {
	numbers := x[:0]
	for _, arg := range l.Operands(t) {
		if l.IsFloat(l.Sort(arg)) {
			numbers = append(numbers, l.number(arg))
		}
	}
	return l.images.Get(l.Arg(t, 0)), x
}

// circuit returns the float t over the images of its arguments.
func (l *Lowering) circuit(t term.ID) number {
	first, x := l.operands(t)
	switch f, op := l.FloatFormat(l.Sort(t)), l.Op(t); op {
	case term.Ite:
		return l.chooseNumber(first, x[0], x[1])
	case term.FAbs:
		return l.withSign(x[0], term.False)
	case term.FNeg:
		return l.negate(x[0])
	case term.FRem:
		return l.remainder(x[0], x[1])
	case term.FMin, term.FMax:
		isNegative := func(first bool) term.ID {
			return l.choice(l.Make(term.FIsNegative, l.Make(op, l.FloatConst(f.Zero(first)), l.FloatConst(f.Zero(!first)))), term.BoolSort)
		}
		return l.extreme(op, x[0], x[1], l.Choose(x[0].sign, isNegative(true), isNegative(false)))
	case term.FAdd:
		return l.add(first, x[0], x[1])
	case term.FSub:
		return l.add(first, x[0], l.negate(x[1]))
	case term.FMul:
		return l.multiply(first, x[0], x[1])
	case term.FDiv:
		return l.divide(first, x[0], x[1])
	case term.FFma:
		return l.fusedMultiplyAdd(first, x[0], x[1], x[2])
	case term.FSqrt:
		return l.squareRoot(first, x[0])
	case term.FRound:
		return l.integral(first, x[0])
	case term.FFromBits:
		return l.fromBits(f, first)
	case term.FFromFloat:
		return l.fromFloat(f, first, x[0])
	default:
		return l.fromInteger(f, first, l.images.Get(l.Arg(t, 1)), op == term.FFromSigned)
	}
}

// word is circuit for the operators that give a word.
func (l *Lowering) word(t term.ID) term.ID {
	mode, x := l.operands(t)
	nan := func() term.ID { return l.FloatConst(x[0].NaN()) }
	switch op := l.Op(t); op {
	case term.FToBits:
		some := l.choice(l.With(t, nan()), l.Sort(t))
		return l.Choose(l.And(x[0].nan, l.isAnyNaN(x[0].Format, some)), some, x[0].bits)
	case term.FToUnsigned, term.FToSigned:
		n, fits := l.toInteger(mode, x[0], l.Width(t), op == term.FToSigned)
		sort, _ := l.FunctionSort([]term.Sort{l.Sort(mode), l.Sort(x[0].bits)}, l.Sort(t))
		function := l.choice(l.With(t, l.ModeConst(ieee.RNE), nan()), sort)
		return l.Choose(fits, n, l.Make(term.Call, l.Make(term.Call, function, mode), x[0].bits))
	default:
		return l.test(op, x[0], x[1])
	}
}

// choice returns the symbol for a term without symbols whose value is unspecified.
// If that is a function, it stands for the operator of the term on any arguments.
func (l *Lowering) choice(meaning term.ID, sort term.Sort) term.ID {
	if l.choices[meaning] == term.None {
		l.choices[meaning] = l.bind(l.Symbol("unspecified", sort), meaning)
	}
	return l.choices[meaning]
}

// isValid returns the formula that a word stands for a value of a sort.
func (l *Lowering) isValid(sort term.Sort, word term.ID) term.ID {
	switch {
	case l.IsMode(sort):
		return l.op(term.ULt, word, l.Uint(uint64(ieee.Modes), term.ModeWidth))
	case l.IsFloat(sort):
		f := l.FloatFormat(sort)
		return l.implies(l.isAnyNaN(f, word), l.eq(word, l.bitsOf(f.NaN())))
	}
	return term.True
}

// conditions returns what the images of formulas leave unsaid: words are valid, and arrays differ only in valid ones.
func (l *Lowering) conditions(formulas []term.ID) (conditions []term.ID) {
	conjuncts := l.Conjuncts(formulas...)
	for t := range l.Walk(formulas...) {
		op, args := l.Op(t), l.Args(t)
		if op == term.Var || op == term.Select || op == term.Call || op == term.Diff || l.abstracts && isCostly(op) {
			conditions = append(conditions, l.isValid(l.Sort(t), l.Lower(t)))
		}
		if op != term.Diff && op != term.Eq || l.IsScalar(l.Sort(args[0])) || !Holds(l.Store, l.Sort(args[0])) {
			continue
		}
		a, b, sort := l.Lower(args[0]), l.Lower(args[1]), l.Sort(args[0])
		if op == term.Diff {
			conditions = append(conditions, l.Or(l.Make(term.Eq, a, b), l.differAt(sort, a, b, l.Lower(t))))
		} else if !slices.Contains(conjuncts, t) {
			conditions = append(conditions, l.Or(l.Lower(t), l.differ(sort, a, b)))
		}
	}
	return slices.DeleteFunc(conditions, func(c term.ID) bool { return c == term.True })
}

// differ returns a formula that, for some values of its new symbols, says that two images are of different values.
func (l *Lowering) differ(sort term.Sort, a, b term.ID) term.ID {
	if l.IsArray(sort) {
		return l.differAt(sort, a, b, l.Symbol("witness", l.sort(l.Index(sort))))
	}
	return l.And(l.isValid(sort, a), l.isValid(sort, b), l.Not(l.Make(term.Eq, a, b)))
}

func (l *Lowering) differAt(sort term.Sort, a, b, index term.ID) term.ID {
	return l.And(l.isValid(l.Index(sort), index), l.differ(l.Result(sort), l.Make(term.Select, a, index), l.Make(term.Select, b, index)))
}

// Moved returns the lowering for the store that mover maps to, with the symbols that it has mapped.
func (l *Lowering) Moved(store *term.Store, mover *term.Mapper) *Lowering {
	moved := NewLowering(store)
	moved.abstracts = l.abstracts
	for _, old := range l.symbols {
		if !mover.Mapped(old) {
			continue
		}
		symbol, meaning := mover.Map(old), mover.Map(l.meanings.Get(old))
		if moved.bind(symbol, meaning); l.choices[l.meanings.Get(old)] == old {
			moved.choices[meaning] = symbol
		} else {
			moved.images.Set(meaning, symbol)
		}
	}
	return moved
}
