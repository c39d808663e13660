package logic

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Gate extraction turns the members of a conjunction that compare bits of
// the same words into one comparison of words, as in Table 1 of Niemetz and
// Preiner, "Bit-Precise Interpolation in Bitwuzla", and with masks and bounds besides.

// maxMaskWidth is the width of the widest mask. A longer constant counts as one node, but nobody can read it.
const maxMaskWidth = 256

// A test says that a bit of x is set or, if y has a term, that it differs from a bit of y; or the opposite.
type test struct {
	x, y   leaf
	set    bool
	member lit
	price  float32 // this conjunction's share of the applications that the test needs
}

func compareTests(a, b test) int {
	return cmp.Or(cmp.Compare(a.x.term, b.x.term), cmp.Compare(a.y.term, b.y.term),
		cmp.Compare(a.offset(), b.offset()), cmp.Compare(a.x.bit, b.x.bit))
}

func (t test) offset() int {
	if t.y.term == term.None {
		return 0
	}
	return t.y.bit - t.x.bit
}

func sameWords(a, b test) bool {
	return a.x.term == b.x.term && a.y.term == b.y.term && a.offset() == b.offset()
}

// adjacent reports whether b continues the range that a is in.
func adjacent(a, b test) bool {
	return sameWords(a, b) && b.x.bit == a.x.bit+1 && (a.y.term == term.None || a.set == b.set)
}

type extractor struct {
	*network
	cone  *cone
	eager bool // price each test as if nothing else used its bits
}

func (n *network) extract(c *cone, eager bool) lit {
	e := extractor{n, c, eager}
	var tests []test
	return n.rebuild(c, func(v node, args []lit) lit {
		if n.kind(v) != andKind {
			return n.with(v, args)
		}
		members := args[:0]
		tests = tests[:0]
		for i, arg := range n.args(v) {
			if t, ok := e.asTest(arg); ok {
				tests = append(tests, t)
			} else {
				members = append(members, args[i])
			}
		}
		slices.SortFunc(tests, compareTests)
		var loose []test
		for group := range runs(tests, sameWords) {
			members, loose = e.compareWords(group, members, loose)
		}
		return n.and(e.concatenate(loose, members)...)
	})
}

func (e *extractor) asTest(l lit) (test, bool) {
	t := test{x: e.leafAt(l.Node()), set: !l.Inverted(), member: l, price: 1 + e.priceOf(l)}
	if e.kind(l.Node()) == xorKind {
		a, b := e.args(l.Node())[0], e.args(l.Node())[1]
		t.x, t.y = e.leafAt(a.Node()), e.leafAt(b.Node())
		if t.x.term == term.None || t.y.term == term.None {
			return t, false
		}
		if cmp.Or(cmp.Compare(e.store.Width(t.y.term), e.store.Width(t.x.term)), cmp.Compare(t.x.term, t.y.term), cmp.Compare(t.x.bit, t.y.bit)) > 0 {
			t.x, t.y = t.y, t.x
		}
		t.price += e.priceOf(l) * (e.priceOf(a) + e.priceOf(b))
	}
	return t, t.x.term != term.None && e.store.Width(t.x.term) > 1
}

// priceOf returns one user's share of the application that l itself is.
func (e *extractor) priceOf(l lit) float32 {
	if e.eager {
		return 1
	}
	return 1 / float32(e.cone.uses[l.Node()])
}

func priceOfAll(tests []test) (price float32) {
	for _, t := range tests {
		price += t.price
	}
	return price
}

// compareWords covers tests of the same words by ranges or by a mask, whichever is
// cheaper. It adds those comparisons to members, and the other tests to loose.
func (e *extractor) compareWords(tests []test, members []lit, loose []test) ([]lit, []test) {
	var byRanges float32
	for run := range runs(tests, adjacent) {
		byRanges += min(e.rangePrice(run), priceOfAll(run))
	}
	if len(tests) > 1 && e.maskPrice(tests[0]) < byRanges {
		return append(members, e.leaf(e.mask(tests), 0)), loose
	}
	for run := range runs(tests, adjacent) {
		if len(run) > 1 && e.rangePrice(run) <= priceOfAll(run) {
			members = append(members, e.compareRange(run))
		} else {
			loose = append(loose, run...)
		}
	}
	return members, loose
}

// Prices count applications, and include the gate that joins a comparison to the other members.
const (
	comparisonPrice = 2
	maskedPrice     = comparisonPrice + 1 // (= (bvand x mask) c)
	maskedPairPrice = maskedPrice + 1     // (= (bvand (bvxor x y) mask) c)
	unaffordable    = 1 << 30
)

func (e *extractor) maskPrice(t test) float32 {
	switch width := e.store.Width(t.x.term); {
	case width > maxMaskWidth:
	case t.y.term == term.None:
		return maskedPrice
	case t.offset() == 0 && e.store.Width(t.y.term) == width:
		return maskedPairPrice
	}
	return unaffordable
}

func (e *extractor) rangePrice(run []test) float32 {
	if len(run) == 1 {
		return unaffordable
	}
	price := float32(comparisonPrice)
	if _, isBound := e.prefixOrder(run); !isBound && len(run) < e.store.Width(run[0].x.term) {
		price++
	}
	if y := run[0].y.term; y != term.None && len(run) < e.store.Width(y) {
		price++
	}
	return price
}

// prefixOrder reports whether run fixes the top bits of a word to the lowest or highest values of an order.
func (e *extractor) prefixOrder(run []test) (order term.Op, ok bool) {
	top, width := run[len(run)-1], e.store.Width(run[0].x.term)
	if top.y.term != term.None || top.x.bit != width-1 || len(run) == width || width > maxMaskWidth ||
		slices.ContainsFunc(run[:len(run)-1], func(t test) bool { return t.set != run[0].set }) {
		return term.Invalid, false
	}
	if top.set == run[0].set {
		return term.ULt, true
	}
	return term.SLt, true
}

func (e *extractor) compareRange(run []test) lit {
	s, first := e.store, run[0]
	x := e.slice(first.x, len(run))
	if first.y.term != term.None {
		return e.leaf(s.Make(term.Eq, x, notIf(s, e.slice(first.y, len(run)), first.set)), 0)
	}
	value := term.FromBits(len(run), func(i int) bool { return run[i].set })
	order, isBound := e.prefixOrder(run)
	if !isBound {
		return e.leaf(s.Make(term.Eq, x, s.Const(value)), 0)
	}
	if !first.set {
		value = value.Add(term.Uint(1, len(run)))
	}
	bound := s.Const(value.Concat(term.Uint(0, first.x.bit)))
	return e.leaf(s.Make(order, first.x.term, bound), 0).NotIf(first.set)
}

// slice returns width bits of a word, from the bit low up.
func (n *network) slice(low leaf, width int) term.ID {
	return n.store.Slice(low.term, low.bit+width-1, low.bit)
}

func (e *extractor) mask(tests []test) term.ID {
	s, x := e.store, tests[0].x.term
	if y := tests[0].y.term; y != term.None {
		x = s.Make(term.BVXor, x, y)
	}
	var tested, set [maxMaskWidth]bool
	for _, t := range tests {
		tested[t.x.bit], set[t.x.bit] = true, t.set
	}
	constant := func(bits []bool) term.ID {
		return s.Const(term.FromBits(s.Width(x), func(i int) bool { return bits[i] }))
	}
	return s.Make(term.Eq, s.Make(term.BVAnd, x, constant(tested[:])), constant(set[:]))
}

// concatenate equates adjacent bits of a word with the concatenation of the unrelated bits that they equal.
func (e *extractor) concatenate(tests []test, members []lit) []lit {
	s := e.store
	isVector := func(t test) bool { return t.y.term != term.None && s.Width(t.y.term) > 0 }
	slices.SortStableFunc(tests, func(a, b test) int { return cmp.Or(cmp.Compare(a.x.term, b.x.term), cmp.Compare(a.x.bit, b.x.bit)) })
	for run := range runs(tests, func(a, b test) bool {
		return a.x.term == b.x.term && a.x.bit+1 == b.x.bit && isVector(a) && isVector(b)
	}) {
		if len(run) == 1 {
			members = append(members, run[0].member)
			continue
		}
		bit := func(t test) term.ID { return notIf(s, e.slice(t.y, 1), t.set) }
		other := bit(run[0])
		for _, t := range run[1:] {
			other = s.Make(term.Concat, bit(t), other)
		}
		members = append(members, e.leaf(s.Make(term.Eq, e.slice(run[0].x, len(run)), other), 0))
	}
	return members
}
