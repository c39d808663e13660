package invariant

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/candidate/region"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Limits on the vocabulary of a place.
const (
	maxRelated = 40 // words of one width in linear equations
	maxPaired  = 16 // parameters of one width that are all compared
	maxSummed  = 6  // parameters of one width whose sums and differences are words too
	maxOpaque  = 6
	maxSides   = 12 // compound words that the program compares
	maxGuards  = 16 // conditions, each of which makes two areas
	// patience lets a bound be refuted by four values that no threshold is near.
	patience = 12
)

// hintedWords is the vocabulary of the hints alone.
func hintedWords(g *graph, p *place) *region.Vocabulary {
	return &region.Vocabulary{Store: g.Store, Literals: slices.Clone(p.hints)}
}

// simpleWords speaks of the parameters, and of the program's own atoms and their neighbours: i < n suggests i <= n.
func simpleWords(g *graph, p *place) *region.Vocabulary {
	s, n, v := g.Store, g.notes(p), hintedWords(g, p)
	v.Orders, v.Thresholds, v.Patience = g.survey.orders, g.survey.thresholds, patience
	for _, x := range p.params {
		if s.Width(x) > 1 {
			v.Words = append(v.Words, x)
		} else {
			v.Literals = append(v.Literals, s.Bit(x, 0), s.Not(s.Bit(x, 0)))
		}
	}
	for _, words := range byWidth(s, v.Words) {
		for i, x := range words[:min(len(words), maxPaired)] {
			for _, y := range words[:i] {
				v.Pairs = append(v.Pairs, [2]term.ID{y, x})
			}
		}
	}
	// An equation is best solved for a sum, and else for a word that changes.
	rank := func(x term.ID) int {
		switch u := g.survey.variables[x]; {
		case u.counts() && len(u.strides) == 1 && magnitude(s.Value(u.strides[0])).Is(1):
			return 1
		case u.moves() || g.changesAt(p, x):
			return 0
		}
		return 2
	}
	for _, words := range byWidth(s, append(slices.SortedStableFunc(slices.Values(v.Words), func(x, y term.ID) int { return rank(x) - rank(y) }), n.opaque...)) {
		v.Groups = append(v.Groups, words[:min(len(words), maxRelated)])
	}
	for _, atom := range n.atoms {
		v.Literals = append(v.Literals, atom, g.not(atom))
		if x, y := s.Arg(atom, 0), s.Arg(atom, 1); s.Op(atom) != term.Eq {
			v.Literals = append(v.Literals, s.Make(s.Op(atom), y, x), g.not(s.Make(s.Op(atom), y, x)))
		} else if s.Width(x) > 1 {
			v.Pairs = append(v.Pairs, [2]term.ID{x, y})
		}
		for _, side := range s.Args(atom) {
			if s.Op(side).Arity() > 0 && s.Width(side) > 1 {
				v.Measures = gather(v.Measures, maxSides, side)
			}
		}
	}
	v.Literals = append(v.Literals, n.goals...)
	return v
}

// exactWords has no bounds and no orders but the program's own, which leaves few facts that hold by chance.
func exactWords(g *graph, p *place) *region.Vocabulary {
	v := simpleWords(g, p)
	return &region.Vocabulary{Store: v.Store, Groups: v.Groups, Literals: v.Literals}
}

// flagsAndEquations is for states that may be anything else, as they are once an assumption has failed.
func flagsAndEquations(g *graph, p *place) *region.Vocabulary {
	v := exactWords(g, p)
	v.Literals = slices.DeleteFunc(v.Literals, func(t term.ID) bool { return g.size(t) > 0 && !slices.Contains(p.hints, t) })
	return v
}

// byWidth groups words, and keeps their order.
func byWidth(s *term.Store, words []term.ID) (groups [][]term.ID) {
	for _, x := range words {
		i := slices.IndexFunc(groups, func(group []term.ID) bool { return s.Width(group[0]) == s.Width(x) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], x)
	}
	return groups
}

func magnitude(v term.Value) term.Value {
	if v.Negative() {
		return v.Neg()
	}
	return v
}

// countedWords adds the total of the words that change, which a protocol tends to keep or to bound.
func countedWords(g *graph, p *place) *region.Vocabulary {
	s, v := g.Store, simpleWords(g, p)
	for _, words := range byWidth(s, slices.Clone(v.Words)) {
		counters := slices.DeleteFunc(slices.Clone(words), func(x term.ID) bool { return !g.survey.variables[x].moves() })
		if len(counters) < 3 { // a sum of two is among the derived words
			continue
		}
		total := counters[0]
		for _, x := range counters[1:] {
			total = s.Make(term.Add, total, x)
		}
		v.Measures = append(v.Measures, total)
		for _, x := range words[:min(len(words), maxPaired)] {
			v.Pairs = append(v.Pairs, [2]term.ID{x, total})
		}
	}
	return v
}

// derivedWords adds words that the program does not have: sums and differences, and what ties a sum to a count.
func derivedWords(g *graph, p *place) *region.Vocabulary {
	s, v := g.Store, countedWords(g, p)
	params := slices.Clone(v.Words)
	compare := func(derived term.ID, others []term.ID) {
		symbols := s.Symbols(derived)
		for _, x := range others {
			if s.Width(x) == s.Width(derived) && !slices.Contains(symbols, x) {
				v.Pairs = append(v.Pairs, [2]term.ID{derived, x})
			}
		}
	}
	for _, side := range slices.Concat(v.Measures, g.notes(p).opaque) {
		compare(side, params[:min(len(params), maxPaired)])
	}
	for _, words := range byWidth(s, params) {
		if len(words) > maxSummed {
			words = slices.DeleteFunc(words, func(x term.ID) bool { return !g.survey.variables[x].moves() })
		}
		words = words[:min(len(words), maxSummed)]
		for i, x := range words {
			for _, y := range words[:i] {
				for _, derived := range []term.ID{s.Make(term.Add, y, x), s.Make(term.Sub, y, x), s.Make(term.Sub, x, y)} {
					v.Measures = append(v.Measures, derived)
					compare(derived, words)
				}
			}
		}
	}
	for _, x := range params[:min(len(params), maxPaired)] {
		if g.survey.variables[x].counts() {
			g.speakOfCounter(v, p, x, params)
		}
	}
	return v
}

// speakOfCounter adds what the number of turns that counter i has counted says of the other parameters.
func (g *graph) speakOfCounter(v *region.Vocabulary, p *place, i term.ID, params []term.ID) {
	s, strides := g.Store, g.survey.variables[i].strides
	stride := s.Value(strides[0])
	count, unit := g.progress(p, i, stride.Negative()), magnitude(stride)
	if len(strides) == 1 && !unit.And(unit.Sub(term.Uint(1, unit.Width()))).Is(0) {
		v.Literals = append(v.Literals, region.Is(s, s.Make(term.URem, count, s.Const(unit)), unit.Xor(unit)))
	}
	for _, atom := range g.notes(p).atoms { // the last turn may pass the limit by a stride
		if k := slices.Index(s.Args(atom), i); k >= 0 && !unit.Is(1) && s.Op(s.Arg(atom, 1-k)) != term.Const {
			v.Pairs = append(v.Pairs, [2]term.ID{i, g.rewriter.Rewrite(s.Make(term.Add, s.Arg(atom, 1-k), strides[0]))})
		}
	}
	for _, x := range params[:min(len(params), maxPaired)] {
		sum, width := g.survey.variables[x], s.Width(x)
		if x == i || !sum.moves() {
			continue
		}
		turns := s.Resize(term.ZeroExtend, count, width)
		falls := len(sum.summands) == 0 && !slices.ContainsFunc(sum.strides, func(t term.ID) bool { return !s.Value(t).Negative() })
		gain := g.progress(p, x, falls || len(sum.summands) > 0 && s.Op(sum.summands[0].term) == term.Neg)
		for _, factor := range g.factors(sum, width) {
			left, k := gain, s.Value(factor)
			if d := unit.Resize(width); k.URem(d).Is(0) {
				k = k.UDiv(d)
			} else {
				left = s.Make(term.Mul, gain, s.Const(d))
			}
			most := g.rewriter.Rewrite(s.Make(term.Mul, turns, s.Const(k)))
			if v.Pairs = append(v.Pairs, [2]term.ID{left, most}); len(v.Orders) > 1 && !falls {
				v.Pairs = append(v.Pairs, [2]term.ID{s.Make(term.Neg, most), left})
			}
			if !k.Is(1) {
				lead := s.Make(term.Sub, left, most)
				if s.Op(turns) == term.Neg {
					lead = s.Make(term.Add, left, s.Make(term.Mul, s.Arg(turns, 0), s.Const(k)))
				}
				v.Measures = append(v.Measures, lead)
			}
		}
		// A sum to which a parameter is added is a product, or a square if that is the counter.
		for _, u := range sum.summands[:min(len(sum.summands), maxStrides)] {
			for _, y := range params {
				isAdded := slices.ContainsFunc(s.Symbols(u.term), func(z term.ID) bool { return g.survey.variables[z] == g.survey.variables[y] })
				if isAdded && y != x && s.Width(y) == width {
					k := slices.IndexFunc(v.Groups, func(group []term.ID) bool { return s.Width(group[0]) == width })
					v.Groups[k] = gather(v.Groups[k], maxRelated, s.Make(term.Mul, turns, y))
				}
			}
		}
	}
}

// progress returns how far a parameter has risen or fallen since its place was entered.
func (g *graph) progress(p *place, x term.ID, falls bool) term.ID {
	switch origin := g.origin(p, x); {
	case origin == term.None && falls:
		return g.Store.Make(term.Neg, x)
	case origin == term.None:
		return x
	case falls:
		return g.rewriter.Rewrite(g.Store.Make(term.Sub, origin, x))
	default:
		return g.rewriter.Rewrite(g.Store.Make(term.Sub, x, origin))
	}
}

// assumption is the one guard of a place that has one.
func assumption(_ *graph, p *place) []term.ID {
	if p.assumed == term.None {
		return nil
	}
	return []term.ID{p.assumed}
}

// conditions returns as guards both sides of the flags and atoms of a place, and of the orders around an equation.
func conditions(g *graph, p *place) (guards []term.ID) {
	s := g.Store
	var tests []term.ID
	for _, x := range p.params {
		if s.Width(x) <= 1 {
			tests = gather(tests, maxGuards/2, s.Bit(x, 0))
		}
	}
	tests = gather(tests, maxGuards, g.notes(p).atoms...)
	for _, t := range tests {
		if args := s.Args(t); s.Op(t) == term.Eq && s.Op(args[1]) != term.Const {
			for _, o := range g.survey.orders {
				tests = gather(tests, maxGuards+4, s.Make(o.Strict, args[0], args[1]), s.Make(o.Strict, args[1], args[0]))
			}
		}
	}
	for _, t := range tests {
		guards = gather(guards, 2*len(tests), t, g.not(t))
	}
	return guards
}
