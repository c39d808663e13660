// Package term holds hash-consed terms, their sorts and values, and the ways to
// walk, evaluate and print them.
//
// A word is a formula or a bit-vector. Most of the solver sees only words, and
// takes a width for a sort. Floats, arrays, functions and declared sorts end at package lower.
package term

import (
	"math/big"

	"github.com/bitcraig/bitcraig/internal/base/table"
)

// An ID names a term of a Store. Arguments have smaller IDs than their term,
// and equal terms have equal IDs.
type ID uint32

// The terms that every Store starts with.
const (
	None ID = iota
	False
	True
)

// MaxWidth is the width of the widest bit-vector.
const MaxWidth = 1 << 20

// A node keeps, where it has no argument, its payload: the bits of a narrow
// constant, the index of a wide one or of a name, the low end of an extract, the bits of a Literal.
// A function takes its arguments one at a time, so no node needs more than three.
type node struct {
	args [3]ID
	sort Sort
	op   Op
}

// A Store owns terms. Reading it from several goroutines is safe while none adds to it.
type Store struct {
	nodes     table.List[ID, node]
	slots     []ID // open addressing, at most half full
	names     []string
	wide      []*big.Int
	wideIndex map[string]ID
	sorts
}

// NewStore returns a store that holds only False and True.
func NewStore() *Store {
	s := &Store{slots: make([]ID, 128), wideIndex: map[string]ID{}}
	s.nodes.Add(node{}) // None
	s.Const(Bool(false))
	s.Const(Bool(true))
	return s
}

// Len returns a number above every ID in use.
func (s *Store) Len() int { return s.nodes.Len() }

// Op returns the operator of t.
func (s *Store) Op(t ID) Op { return s.nodes.At(t).op }

// Sort returns the sort of t.
func (s *Store) Sort(t ID) Sort { return s.nodes.At(t).sort }

// Width returns the width of t, which is 0 for a formula and negative if t is no word.
func (s *Store) Width(t ID) int { return int(s.nodes.At(t).sort) }

// Arg returns argument i of t.
func (s *Store) Arg(t ID, i int) ID { return s.nodes.At(t).args[i] }

// Args returns the arguments of t, which the caller must not change.
func (s *Store) Args(t ID) []ID {
	n := s.nodes.At(t)
	arity := ops[n.op].arity
	return n.args[:arity:arity]
}

// Range returns the highest and lowest bit that the extract t takes.
func (s *Store) Range(t ID) (high, low int) {
	low = int(s.nodes.At(t).args[1])
	return low + s.Width(t) - 1, low
}

// Indices returns those of the operator of t in SMT-LIB, or nil.
func (s *Store) Indices(t ID) []int {
	switch s.Op(t) {
	case Extract:
		high, low := s.Range(t)
		return []int{high, low}
	case ZeroExtend, SignExtend:
		return []int{s.Width(t) - s.Width(s.Arg(t, 0))}
	case FFromBits, FFromFloat, FFromSigned, FFromUnsigned:
		f := s.FloatFormat(s.Sort(t))
		return []int{f.Exponent, f.Significand}
	case FToUnsigned, FToSigned:
		return []int{s.Width(t)}
	}
	return nil
}

// Name returns the name of the symbol t.
func (s *Store) Name(t ID) string { return s.names[s.nodes.At(t).args[0]] }

// Value returns the value of the constant t, which is a Const or a Literal.
func (s *Store) Value(t ID) Value {
	n := s.nodes.At(t)
	if n.op == Literal {
		n = s.nodes.At(n.args[0])
	}
	if n.sort > wordBits {
		return Value{width: uint32(n.sort), wide: s.wide[n.args[0]]}
	}
	return Value{width: uint32(n.sort), word: uint64(n.args[0]) | uint64(n.args[1])<<32}
}

// Var is Symbol for a word.
func (s *Store) Var(name string, width int) ID { return s.Symbol(name, Sort(width)) }

// Symbol returns a new symbol, distinct from any other of the same name.
func (s *Store) Symbol(name string, sort Sort) ID {
	s.names = append(s.names, name)
	return s.intern(node{op: Var, sort: sort, args: [3]ID{ID(len(s.names) - 1)}})
}

// Const returns the term for v.
func (s *Store) Const(v Value) ID {
	if v.wide == nil {
		return s.intern(node{op: Const, sort: Sort(v.width), args: [3]ID{ID(v.word), ID(v.word >> 32)}})
	}
	key := string(v.wide.Bytes())
	index, known := s.wideIndex[key]
	if !known {
		index = ID(len(s.wide))
		s.wide, s.wideIndex[key] = append(s.wide, v.wide), index
	}
	return s.intern(node{op: Const, sort: Sort(v.width), args: [3]ID{index}})
}

// Uint returns the constant n, cut to width.
func (s *Store) Uint(n uint64, width int) ID { return s.Const(Uint(n, width)) }

// Make applies an operator without indices, as written. The caller vouches for the sorts.
func (s *Store) Make(op Op, args ...ID) ID {
	n := node{op: op}
	copy(n.args[:], args)
	switch {
	case op.OnFloats():
		n.sort = s.floatSort(op, args[len(args)-1])
	case op == Select || op == Call:
		n.sort = s.Result(s.Sort(args[0]))
	case op == Diff:
		n.sort = s.Index(s.Sort(args[0]))
	case op == Ite:
		n.sort = s.Sort(args[1])
	case op == Concat:
		n.sort = s.Sort(args[0]) + s.Sort(args[1])
	case !op.Compares():
		n.sort = s.Sort(args[0])
	}
	return s.intern(n)
}

// Fold applies a binary operator to one or more terms, from the left.
func (s *Store) Fold(op Op, terms ...ID) ID {
	t := terms[0]
	for _, next := range terms[1:] {
		t = s.Make(op, t, next)
	}
	return t
}

// Extract returns the bits of x from high down to low.
func (s *Store) Extract(x ID, high, low int) ID {
	return s.intern(node{op: Extract, sort: Sort(high - low + 1), args: [3]ID{x, ID(low)}})
}

// Slice is Extract, but returns x itself for all of its bits.
func (s *Store) Slice(x ID, high, low int) ID {
	if high-low+1 == s.Width(x) {
		return x
	}
	return s.Extract(x, high, low)
}

// Extend widens x by extra bits; op is ZeroExtend or SignExtend.
func (s *Store) Extend(op Op, x ID, extra int) ID {
	return s.intern(node{op: op, sort: s.Sort(x) + Sort(extra), args: [3]ID{x}})
}

// With returns t over other arguments of the same sorts.
func (s *Store) With(t ID, args ...ID) ID {
	n := *s.nodes.At(t)
	copy(n.args[:], args)
	if n == *s.nodes.At(t) {
		return t
	}
	return s.intern(n)
}

// Over returns t over the images of its arguments, which keep their sorts.
func (s *Store) Over(t ID, image func(ID) ID) ID {
	var images [3]ID
	args := s.Args(t)
	for i, arg := range args {
		images[i] = image(arg)
	}
	return s.With(t, images[:len(args)]...)
}

func (n *node) hash() uint32 {
	h := (uint64(n.args[0]) | uint64(n.args[1])<<32) * 0x9e3779b97f4a7c15
	h = (h ^ h>>29 ^ uint64(n.args[2]) ^ uint64(n.sort)<<32 ^ uint64(n.op)<<56) * 0xbf58476d1ce4e5b9
	return uint32(h >> 32)
}

func (s *Store) intern(n node) ID {
	slot := s.slot(&n)
	if *slot != None {
		return *slot
	}
	t := s.nodes.Add(n)
	*slot = t
	if 2*s.nodes.Len() > len(s.slots) {
		s.rehash()
	}
	return t
}

// rehash doubles the slots. All nodes differ, so it compares none, which would miss the cache each time.
func (s *Store) rehash() {
	s.slots = make([]ID, 2*len(s.slots))
	mask := uint32(len(s.slots) - 1)
	for t := False; int(t) < s.nodes.Len(); t++ {
		i := s.nodes.At(t).hash() & mask
		for s.slots[i] != None {
			i = (i + 1) & mask
		}
		s.slots[i] = t
	}
}

// slot returns the place that holds n's ID, or the free one where it belongs.
func (s *Store) slot(n *node) *ID {
	mask := uint32(len(s.slots) - 1)
	for i := n.hash() & mask; ; i = (i + 1) & mask {
		if t := s.slots[i]; t == None || *s.nodes.At(t) == *n {
			return &s.slots[i]
		}
	}
}
