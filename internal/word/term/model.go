package term

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/persistent"
	"github.com/bitcraig/bitcraig/internal/base/table"
)

// A Model gives the values of terms of any sort, each computed once. Values are
// constant terms, and equal values are the same term. That of an array or a
// function is stores over a constant array. For words alone, an Evaluator is cheaper.
type Model struct {
	// Choose, if set, gives the constant for an operator on constants whose result the logic leaves open.
	// Those are the ones of IsUnspecified, and a @diff that DefineDiff has not defined.
	Choose func(application ID) ID

	store    *Store
	symbol   func(ID) ID
	meanings table.Table[ID, meaning]
	forest   persistent.Forest[ID]
	diffs    map[[2]ID]ID
}

// A meaning is a Value, or cells over a rest, or an element of a declared sort in rest.
type meaning struct {
	word       Value
	cells      persistent.Map
	rest       ID
	definition ID // of a symbol
	constant   ID // once it was asked for
	known      bool
}

// NewModel returns a model that asks symbol what each symbol stands for: a
// constant, or a term over other symbols, as long as none depends on itself through the branches taken.
func NewModel(s *Store, symbol func(ID) ID) *Model {
	return &Model{store: s, symbol: symbol, diffs: map[[2]ID]ID{}}
}

// DefineDiff makes index the value of @diff on the values of a and b. Otherwise that is the first index that will do.
func (m *Model) DefineDiff(a, b, index ID) { m.diffs[[2]ID{m.Value(a), m.Value(b)}] = m.Value(index) }

// Word returns the value of a scalar term.
func (m *Model) Word(t ID) Value { return m.evaluate(t).word }

// Holds reports whether a formula is true.
func (m *Model) Holds(formula ID) bool { return m.Word(formula).Bit(0) }

// Value returns the constant that t is equal to.
func (m *Model) Value(t ID) ID {
	s, it := m.store, m.evaluate(t)
	switch sort := s.Sort(t); {
	case it.constant != None:
	case s.IsScalar(sort):
		it.constant = s.Scalar(sort, it.word)
	case s.IsDeclared(sort):
		it.constant = it.rest
	default:
		it.constant = m.normalForm(sort, it)
	}
	return it.constant
}

func (m *Model) evaluate(root ID) *meaning {
	s := m.store
	for path := []ID{root}; len(path) > 0; {
		t := path[len(path)-1]
		it, needs := m.meanings.At(t), s.Args(t)
		switch s.Op(t) {
		case Var:
			if it.definition == None {
				it.definition = m.symbol(t)
			}
			needs = []ID{it.definition}
		case Ite:
			if cond := m.meanings.At(needs[0]); cond.word.Bit(0) {
				needs = needs[:2]
			} else if cond.known {
				needs = needs[2:]
			}
		}
		if i := slices.IndexFunc(needs, func(u ID) bool { return !m.meanings.At(u).known }); i >= 0 && !it.known {
			path = append(path, needs[i])
			continue
		}
		if path = path[:len(path)-1]; !it.known {
			*it = m.compute(t)
			it.known = true
		}
	}
	return m.meanings.At(root)
}

func (m *Model) compute(t ID) meaning {
	s, args := m.store, m.store.Args(t)
	switch op := s.Op(t); {
	case op == Const || op == Literal:
		return meaning{word: s.Value(t), constant: t}
	case op == Var:
		return m.meanings.Get(m.meanings.At(t).definition)
	case op == Element:
		return meaning{rest: t}
	case op == ConstArray:
		return meaning{rest: m.Value(args[0])}
	case op == Write:
		index, element, base := m.Value(args[1]), m.Value(args[2]), m.meanings.At(args[0])
		return meaning{rest: base.rest, cells: m.forest.With(base.cells, index, element)}
	case op == Select || op == Call:
		return *m.evaluate(m.read(m.meanings.At(args[0]), m.Value(args[1])))
	case op == Diff:
		if index, chosen := m.diffs[[2]ID{m.Value(args[0]), m.Value(args[1])}]; chosen {
			return *m.evaluate(index)
		}
		if m.Choose != nil {
			return m.chosen(t)
		}
		return *m.evaluate(cmp.Or(m.difference(args[0], args[1]), s.Nth(s.Sort(t), 0)))
	case op == Ite && m.Holds(args[0]):
		return m.meanings.Get(args[1])
	case op == Ite:
		return m.meanings.Get(args[2])
	case op == Eq && s.IsDeclared(s.Sort(args[0])):
		return meaning{word: Bool(m.Value(args[0]) == m.Value(args[1]))}
	case op == Eq && !s.IsScalar(s.Sort(args[0])):
		return meaning{word: Bool(m.difference(args[0], args[1]) == None)}
	case op.OnFloats() && m.Choose != nil && s.IsUnspecified(t, m.known):
		return m.chosen(t)
	}
	return meaning{word: s.Compute(t, m.known)}
}

func (m *Model) known(t ID) Value { return m.meanings.At(t).word }

func (m *Model) chosen(t ID) meaning { return *m.evaluate(m.Choose(m.store.Over(t, m.Value))) }

func (m *Model) read(array *meaning, index ID) ID {
	return cmp.Or(m.forest.Get(array.cells, index), array.rest)
}

// difference returns an index at which two arrays differ, or None.
func (m *Model) difference(a, b ID) ID {
	s, x, y := m.store, m.meanings.At(a), m.meanings.At(b)
	if x.cells == y.cells && x.rest == y.rest {
		return None
	}
	indices := m.forest.AppendKeys(m.forest.AppendKeys(nil, x.cells), y.cells)
	if sort := s.Index(s.Sort(a)); x.rest != y.rest {
		// One of these is not written, unless all cells are.
		for n := range min(len(indices)+1, s.Cardinality(sort)) {
			indices = append(indices, m.Value(s.Nth(sort, n)))
		}
	}
	first := None
	for _, index := range indices {
		if m.read(x, index) != m.read(y, index) && (first == None || m.order(index, first) < 0) {
			first = index
		}
	}
	return first
}

// order compares constants of one sort.
func (m *Model) order(a, b ID) int {
	if s := m.store; s.IsScalar(s.Sort(a)) {
		return s.Value(a).Compare(s.Value(b))
	}
	return cmp.Compare(a, b)
}

// normalForm writes an array as its commonest element, and the other cells in order.
func (m *Model) normalForm(sort Sort, array *meaning) ID {
	s, rest := m.store, array.rest
	indices := m.forest.AppendKeys(nil, array.cells)
	if all := s.Cardinality(s.Index(sort)); 2*len(indices) >= all {
		counts := map[ID]int{}
		indices = indices[:0]
		for n := range all {
			indices = append(indices, m.Value(s.Nth(s.Index(sort), n)))
			element := m.read(array, indices[n])
			if counts[element]++; counts[element] > counts[rest] {
				rest = element
			}
		}
		// A tie must not depend on how the array was written.
		commonest := slices.IndexFunc(indices, func(index ID) bool { return counts[m.read(array, index)] == counts[rest] })
		rest = m.read(array, indices[commonest])
	}
	slices.SortFunc(indices, m.order)
	t := s.Fill(sort, rest)
	for _, index := range indices {
		if element := m.read(array, index); element != rest {
			t = s.Make(Write, t, index, element)
		}
	}
	return t
}
