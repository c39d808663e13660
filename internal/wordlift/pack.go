package wordlift

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/term"
)

// plainSize is the size of formulas that read better unpacked.
const plainSize = 4

// Pack returns an equivalent formula, no larger than t, in which tests of several words against
// constants are one test of the words together. That hides them from other passes, so it comes last.
func Pack(ctx context.Context, store *term.Store, t term.ID) term.ID {
	p := newPolisher(newMeter(ctx, unlimited), store, t)
	if size := p.size; size > plainSize {
		c := p.flat(p.read(t, 0))
		for _, eager := range []bool{false, true} {
			if packed := p.pack(c, eager); packed != c.root {
				p.offer(packed, true)
			}
		}
		if p.size < size {
			return p.best
		}
	}
	return t
}

// A pattern is what the members of one conjunction say about some bits of a word.
type pattern struct {
	word    term.ID
	tests   []test
	members []lit
	price   float32
}

type packer struct {
	extractor
	bits reader
}

func (n *network) pack(c *cone, eager bool) lit {
	p := packer{extractor{n, c, eager}, reader{network: n, splitWidth: maxMaskWidth}}
	return n.rebuild(c, func(v node, args []lit) lit {
		if n.kind(v) != andKind {
			return n.with(v, args)
		}
		var patterns []pattern
		members := args[:0]
		for i, arg := range n.args(v) {
			if found, ok := p.asPattern(arg); ok {
				patterns = append(patterns, found)
			} else {
				members = append(members, args[i])
			}
		}
		return n.and(p.packAll(mergePatterns(patterns), members)...)
	})
}

// asPattern recognises a leaf that fixes some bits of one word.
func (p *packer) asPattern(l lit) (pattern, bool) {
	s, at := p.store, p.leafAt(l.Node())
	found, cube, cost := pattern{members: []lit{l}}, []lit{l}, 1
	if at.term == term.None {
		return found, false
	}
	if args := s.Args(at.term); s.Op(at.term).Compares() && (s.Op(args[0]) == term.Const || s.Op(args[1]) == term.Const) {
		cube[0], cost = p.bits.read(at.term).NotIf(l.Inverted()), min(smallSize(s, at.term), 2)
	}
	for i := 0; i < len(cube); i++ {
		if p.isConjunction(cube[i]) {
			cube = append(cube, p.args(cube[i].Node())...)
			continue
		}
		bit := p.leafAt(cube[i].Node())
		if s.Width(bit.term) < 2 || s.Width(bit.term) > maxMaskWidth/2 || found.word != term.None && found.word != bit.term || len(cube) > 2*maxMaskWidth {
			return found, false
		}
		found.word, found.tests = bit.term, append(found.tests, test{x: bit, set: !cube[i].Inverted()})
	}
	found.price = 1 + float32(cost)*p.priceOf(l)
	return found, true
}

// mergePatterns leaves one pattern for each word, with its tests in order.
func mergePatterns(patterns []pattern) (merged []pattern) {
	slices.SortStableFunc(patterns, func(a, b pattern) int { return int(a.word) - int(b.word) })
	for run := range runs(patterns, func(a, b pattern) bool { return a.word == b.word }) {
		all := run[0]
		for _, more := range run[1:] {
			all.tests, all.members, all.price = append(all.tests, more.tests...), append(all.members, more.members...), all.price+more.price
		}
		slices.SortFunc(all.tests, compareTests)
		all.tests = slices.Compact(all.tests)
		merged = append(merged, all)
	}
	return merged
}

// packAll adds to members the patterns, packed in groups that fit a mask where that is cheaper.
func (p *packer) packAll(patterns []pattern, members []lit) []lit {
	for len(patterns) > 0 {
		count, width := 0, 0
		for ; count < len(patterns) && width+p.store.Width(patterns[count].word) <= maxMaskWidth; count++ {
			width += p.store.Width(patterns[count].word)
		}
		group := patterns[:count]
		var whole []pattern
		for _, one := range group {
			if len(one.tests) == p.store.Width(one.word) {
				whole = append(whole, one)
			}
		}
		packed, gain := p.combine(group)
		if alone, gainAlone := p.combine(whole); gainAlone >= gain {
			packed, gain, group = alone, gainAlone, whole
		}
		for _, one := range patterns[:count] {
			if gain <= 0 || !slices.ContainsFunc(group, func(other pattern) bool { return other.word == one.word }) {
				members = append(members, one.members...)
			}
		}
		if patterns = patterns[count:]; gain > 0 {
			members = append(members, packed)
		}
	}
	return members
}

// combine returns one test for all patterns, and the applications that it saves. Words
// in which the same bits must be clear are joined by bvor, and others by concat.
func (p *packer) combine(patterns []pattern) (lit, float32) {
	if len(patterns) < 2 || slices.ContainsFunc(patterns, pattern.contradictory) {
		return 0, 0
	}
	s, first := p.store, patterns[0]
	alike := !slices.ContainsFunc(patterns, func(other pattern) bool {
		return s.Width(other.word) != s.Width(first.word) ||
			!slices.EqualFunc(first.tests, other.tests, func(a, b test) bool { return a.x.bit == b.x.bit && !a.set && !b.set })
	})
	word, tests, gain := first.word, slices.Clone(first.tests), first.price
	for _, next := range patterns[1:] {
		if gain += next.price - 1; alike {
			word = s.Make(term.BVOr, word, next.word)
			continue
		}
		for i := range tests {
			tests[i].x.bit += s.Width(next.word)
		}
		word, tests = s.Make(term.Concat, word, next.word), slices.Concat(next.tests, tests)
	}
	for i := range tests {
		tests[i].x.term = word
	}
	isRange := tests[len(tests)-1].x.bit-tests[0].x.bit == len(tests)-1
	if isRange && len(tests) > 1 {
		return p.compareRange(tests), gain - p.rangePrice(tests)
	}
	return p.leaf(p.mask(tests), 0), gain - p.maskPrice(tests[0])
}

func (p pattern) contradictory() bool {
	return len(slices.CompactFunc(slices.Clone(p.tests), func(a, b test) bool { return a.x == b.x })) < len(p.tests)
}
