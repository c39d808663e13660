package separate

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A fact about all cells needs no quantifier if it holds by itself wherever some arrays agree, and those differ in few cells.
// It is then said of these cells alone: the ones that shared terms name, and else a @diff for each store between
// the arrays. That count is read off the formulas, and no solver has to prove it (Hoenicke and Schindler).

// A bound says that two arrays differ in at most so many cells.
type bound struct {
	array, other term.ID
	cells        int
}

// An instantiation rewrites the facts of one tree. Its terms have no proxies.
type instantiation struct {
	*query
	index      term.ID
	prover     prover
	simplifier *rewrite.Simplifier
	ctx        context.Context
}

// withoutIndex returns interpolants in which the index does not occur, or nil. Each fact flows towards the
// part that reads the cell, and holds for all indices. So at the cuts above that part, it is the negation that does.
func (q *query) withoutIndex(ctx context.Context, facts []term.ID, index term.ID, reader int) ([]term.ID, error) {
	s := q.store
	n := &instantiation{query: q, index: index, prover: newProver(s, q.env), simplifier: rewrite.NewSimplifier(s, q.env.Opts.RewriteLevel), ctx: ctx}
	results, known := make([]term.ID, len(facts)), make([][]bound, len(q.parts))
	flow := func(v, from, to int, fact term.ID) term.ID {
		formula, bounds := n.instantiate(q.cuts[v], fact, q.newCounter(q.parts[from], known[from]))
		known[to] = append(known[to], bounds...)
		return formula
	}
	above := q.cutsBetween(q.tree.Root(), reader)
	isAbove := make([]bool, len(facts))
	for _, c := range above {
		isAbove[c.node] = true
	}
	for v, fact := range facts {
		if isAbove[v] {
			continue
		}
		if results[v] = flow(v, v, q.tree.Parent[v], fact); results[v] == term.None {
			return nil, context.Cause(ctx)
		}
	}
	for _, c := range above {
		negation := flow(c.node, q.tree.Parent[c.node], c.node, s.Not(facts[c.node]))
		if negation == term.None {
			return nil, context.Cause(ctx)
		}
		results[c.node] = s.Not(negation)
	}
	return results, nil
}

// instantiate returns a formula that is equivalent to the fact at all indices together with the bounds, or None.
func (n *instantiation) instantiate(c *cut, fact term.ID, counter *counter) (formula term.ID, bounds []bound) {
	s := n.store
	if !slices.Contains(s.Symbols(fact), n.index) {
		return fact, nil
	}
	arrays, named := n.survey(fact)
	unnamed := term.True
	for _, t := range named {
		unnamed = s.And(unnamed, s.Not(s.Make(term.Eq, n.index, t)))
	}
	elsewhere := s.And(fact, unnamed)
	var claims, diffs []term.ID
	for i, array := range arrays {
		for _, other := range slices.Concat(arrays[:i], counter.constants(c)) {
			if s.Sort(other) != s.Sort(array) {
				continue
			}
			agree := s.Make(term.Eq, n.cell(array, n.index), n.cell(other, n.index))
			patched, exceptions := other, named
			if n.refutes(elsewhere, s.Not(agree)) {
				for _, t := range named {
					patched = s.Make(term.Write, patched, t, n.cell(array, t))
				}
			} else if cells, isKnown := counter.distance(other, array); isKnown && n.env.Opts.Diff {
				exceptions = make([]term.ID, cells)
				for k := range exceptions {
					exceptions[k] = s.Make(term.Diff, patched, array)
					patched = s.Make(term.Write, patched, exceptions[k], n.cell(array, exceptions[k]))
				}
				diffs = append(diffs, exceptions...)
			} else {
				continue
			}
			claims, bounds = append(claims, s.Make(term.Eq, array, patched)), append(bounds, bound{array, other, len(exceptions)})
			unnamed = s.And(unnamed, agree)
			break
		}
	}
	// At every other index the arrays agree. There the fact must follow from its instances, of which one @diff is as good as any.
	instances, given := n.at(fact, named...), term.True
	if len(diffs) > 0 {
		given = n.at(fact, s.Symbol("diff", s.Sort(n.index)))
	} else if len(named) == 0 && !n.refutes(unnamed, s.Not(fact)) {
		instances = n.at(fact, s.Nth(s.Sort(n.index), 0)) // for what it says of other things than the cell
	}
	if !n.refutes(given, unnamed, s.Not(fact)) && !n.refutes(given, instances, unnamed, s.Not(fact)) {
		return term.None, nil
	}
	return s.And(s.And(claims...), instances, n.at(fact, diffs...)), bounds
}

// survey returns the arrays that a fact reads at the index, and the terms that it compares the index with.
func (n *instantiation) survey(fact term.ID) (arrays, named []term.ID) {
	s, hasIndex := n.store, map[term.ID]bool{n.index: true}
	for t := range s.Walk(fact) {
		args := s.Args(t)
		hasIndex[t] = hasIndex[t] || slices.ContainsFunc(args, func(arg term.ID) bool { return hasIndex[arg] })
		switch at := slices.Index(args, n.index); {
		case at < 0 || len(args) != 2 || hasIndex[args[1-at]]:
		case s.Op(t) == term.Select:
			arrays = append(arrays, args[0])
		case s.Op(t) == term.Eq:
			named = append(named, args[1-at])
		}
	}
	slices.Sort(arrays)
	slices.Sort(named)
	return arrays, slices.Compact(named)
}

func (n *instantiation) cell(array, index term.ID) term.ID {
	return n.simplifier.Simplify(n.store.Make(term.Select, array, index))
}

// at returns the conjunction of the instances of a fact.
func (n *instantiation) at(fact term.ID, indices ...term.ID) term.ID {
	all := term.True
	for _, t := range indices {
		all = n.store.And(all, n.simplifier.Simplify(n.store.Replaced(fact, n.index, t)))
	}
	return all
}

func (n *instantiation) refutes(formulas ...term.ID) bool {
	return n.prover.refutes(n.ctx, n.store.And(formulas...))
}
