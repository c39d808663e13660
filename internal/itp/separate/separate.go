// Package separate reduces an interpolation query with arrays, functions or declared sorts to one over words.
//
// The lemmas that refute such a query may be mixed, as i = j -> a[i] = a[j] is if i is local to one
// side and j to the other. Here each part gets lemmas over its own terms only, and neighbours are
// linked by terms over the symbols of their cut, such as a[t], which splits that lemma in two. While
// the parts have a model that suits each of them, its conflicts as a whole show which links are missing.
// In the end the pure parts with their lemmas are unsatisfiable, and any proxy that two of them
// share stands for a shared term. So their interpolants, with the proxies restored, are the query's.
package separate

import (
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A query is pure parts, with the cuts between them.
type query struct {
	*theory.Abstraction
	env   *stack.Env
	store *term.Store
	tree  *tree.Tree
	parts [][]term.ID
	terms []term.ID // in the parts and in the meanings of their proxies
	cuts  []*cut    // by the node below
}

// Refute returns a refutation of words only, and its tree. That has the shape of written,
// which holds the formulas as they were given and so says which symbols are shared.
// The parts are those formulas, or enough of their conjuncts to be unsatisfiable in the theories.
func Refute(ctx context.Context, env *stack.Env, a *theory.Abstraction, written *tree.Tree, parts [][]term.ID) (*stack.Search, *tree.Tree, error) {
	defer env.Log.Time("separation")()
	q := &query{Abstraction: a, env: env, store: env.Store, tree: written, parts: make([][]term.ID, len(parts))}
	for v, part := range parts {
		for _, f := range part {
			q.parts[v] = append(q.parts[v], a.Abstract(f))
		}
	}
	a.Walk(new(term.Walker), func(t term.ID) { q.terms = append(q.terms, t) }, slices.Concat(q.parts...)...)
	for v := range written.Root() {
		q.cuts = append(q.cuts, newCut(q, v))
	}
	try := q.newAttempt()
	for {
		locals, err := try.settle(ctx)
		if err != nil {
			return nil, nil, err
		}
		if locals == nil {
			break
		}
		env.Log.Add("mixed models", 1)
		links := q.propose(locals)
		if len(links) == 0 {
			return nil, nil, q.whyStuck()
		}
		if links[0].kind == byDiff {
			try = try.withoutGuesses()
		}
		try.link(links)
	}
	try, err := q.minimize(ctx, try)
	if err != nil {
		return nil, nil, err
	}
	for _, l := range try.links {
		env.Log.Add("links by "+l.kind.String(), 1)
	}
	return withTree(try.search, try.positions, written)
}

// ErrUnnamed is the error of a query whose interpolant would need a quantifier.
var ErrUnnamed = errors.New("the interpolant must speak of a value of a declared sort that no shared term names")

// whyStuck explains a model that no link rules out. Any index has a constant, unless its sort is declared.
func (q *query) whyStuck() error {
	if s := q.store; slices.ContainsFunc(q.terms, func(t term.ID) bool { return s.IsArray(s.Sort(t)) && s.HasDeclared(s.Sort(t)) }) {
		return ErrUnnamed
	}
	return fault.Errorf("no shared term separates the lemmas of this query")
}
