// Package separate reduces an interpolation query with arrays, functions or declared sorts to one over words.
//
// The lemmas that refute such a query may be mixed, as i = j -> a[i] = a[j] is if i is local to one
// side and j to the other. Here each part gets lemmas over its own terms only, and neighbours are
// linked by terms over the symbols of their cut, such as a[t], which splits that lemma in two. While
// the parts have a model that suits each of them, its conflicts as a whole show which links are missing.
// In the end the pure parts with their lemmas are unsatisfiable, and any proxy that two of them
// share stands for a shared term. So their interpolants, with the proxies restored, are the query's.
//
// Where that would take many links or a count of stores, frames.go proves a fact about all cells instead.
package separate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/project"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Words returns the interpolants of a tree over words, which divides the formulas that a search has refuted.
// It may return the fallback instead: short interpolants of the query as it was written, or nil.
type Words func(ctx context.Context, search *stack.Search, words *tree.Tree, fallback []term.ID) ([]term.ID, error)

// A query is pure parts, with the cuts between them.
type query struct {
	*theory.Abstraction
	env   *stack.Env
	store *term.Store
	tree  *tree.Tree
	parts [][]term.ID
	terms []term.ID // in the parts and in the meanings of their proxies
	cuts  []*cut    // by the node below
	// global is a symbol that counts as shared at every cut, or None.
	global term.ID

	// What the rounds have seen, for the choice of such a symbol.
	reads     [][][2]term.ID // by part: arrays and indices
	isRead    map[reading]bool
	crossings map[term.ID]int // by index
}

// Interpolate returns the interpolants of written, which holds the formulas as they were given and so says which symbols
// are shared. The parts are those formulas, or enough of their conjuncts to be unsatisfiable in the theories.
// It may call words more than once, and its answer comes from the last call.
func Interpolate(ctx context.Context, env *stack.Env, a *theory.Abstraction, written *tree.Tree, parts [][]term.ID, words Words) ([]term.ID, error) {
	q := newQuery(env, a, written, parts, term.None)
	try := q.newAttempt()
	stalled, err := try.refute(ctx, remedies, (*attempt).isStalled)
	if stalled != nil {
		if interpolants, err := stalled.byFrames(ctx, words); interpolants != nil || err != nil {
			return interpolants, err
		}
		_, err = try.refute(ctx, remedies, nil)
	}
	if err == nil {
		try, err = q.minimize(ctx, try)
	}
	if err != nil {
		return nil, err
	}
	return try.interpolate(ctx, words, bySubstitution(ctx, env, written))
}

// shortCut is the size of an interpolant, on average, that a cover of the bits seldom beats. It is five or six atoms about cells.
const shortCut = 24

// bySubstitution returns the strongest or the weakest interpolants of a small query, stores and all, if they are short.
// Links would lose them: over words, a read behind stores needs a case for each.
func bySubstitution(ctx context.Context, env *stack.Env, written *tree.Tree) []term.ID {
	if !env.Opts.Subst || env.Opts.Effort == 0 || !env.Store.SizeIsAtMost(itp.SmallPart, slices.Concat(written.Parts...)) {
		return nil
	}
	exact := project.ByDefinitions(ctx, env.Store, written.Problem)
	if itp.TotalSize(env.Store, exact) > shortCut*len(exact) {
		return nil
	}
	return exact
}

// Refute is for a caller who wants the proof and no short answer. It returns formulas over words that are unsatisfiable,
// and their positions at each node of written. It returns none once it has taken budget ticks.
func Refute(ctx context.Context, env *stack.Env, a *theory.Abstraction, written *tree.Tree, budget int64) ([]term.ID, [][]int, error) {
	try := newQuery(env, a, written, written.Parts, term.None).newAttempt()
	stalled, err := try.refute(ctx, remedies, func(try *attempt, _ *round) bool { return try.ticks > budget })
	if stalled != nil || err != nil {
		return nil, nil, err
	}
	return try.search.Formulas, try.positions, nil
}

func newQuery(env *stack.Env, a *theory.Abstraction, written *tree.Tree, parts [][]term.ID, global term.ID) *query {
	q := &query{Abstraction: a, env: env, store: env.Store, tree: written, parts: make([][]term.ID, len(parts)), global: global}
	q.reads, q.isRead, q.crossings = make([][][2]term.ID, len(parts)), map[reading]bool{}, map[term.ID]int{}
	for v, part := range parts {
		q.parts[v] = table.Map(part, a.Abstract)
	}
	q.terms = q.termsOf(slices.Concat(q.parts...)...)
	for v := range written.Root() {
		q.cuts = append(q.cuts, newCut(q, v))
	}
	return q
}

func (q *query) termsOf(roots ...term.ID) (terms []term.ID) {
	q.Walk(new(term.Walker), func(t term.ID) { terms = append(terms, t) }, roots...)
	return terms
}

// refute adds links until the parts are refuted. If stops says so first, it returns that round, and a later call goes on.
func (try *attempt) refute(ctx context.Context, remedies []remedy, stops func(*attempt, *round) bool) (stalled *round, err error) {
	defer try.env.Log.Time("separation")()
	for stalled == nil {
		locals, err := try.settle(ctx)
		if locals == nil || err != nil {
			return nil, err
		}
		try.env.Log.Add("mixed models", 1)
		r := try.propose(locals, remedies)
		if try.rounds++; stops != nil && stops(try, r) {
			stalled = r
		} else if len(r.links) == 0 {
			return nil, r.whyStuck()
		}
		if len(r.links) > 0 && r.links[0].kind == byDiff {
			*try = *try.withoutGuesses()
		}
		try.link(r.links)
	}
	return stalled, nil
}

// interpolate follows the refutation.
func (try *attempt) interpolate(ctx context.Context, words Words, fallback []term.ID) ([]term.ID, error) {
	for _, l := range try.links {
		try.env.Log.Add("links by "+l.kind.String(), 1)
	}
	return restored(ctx, try.Abstraction, try.search, try.positions, try.tree, words, fallback)
}

// restored interpolates the formulas of a search, at their positions in a tree of the shape of written, and puts back the proxies.
func restored(ctx context.Context, a *theory.Abstraction, search *stack.Search, positions [][]int, written *tree.Tree, words Words, fallback []term.ID) ([]term.ID, error) {
	root := written.Root()
	t, err := tree.New(search.Env.Store, search.Formulas, tree.Query{Parts: positions[:root], Parents: written.Parent[:root]})
	if err != nil {
		return nil, err
	}
	interpolants, err := words(ctx, search, t, fallback)
	return table.Map(interpolants, a.Restore), err
}

// The errors of a query whose interpolant would need a quantifier.
var (
	ErrUnnamed   = errors.New("the interpolant must speak of a value of a declared sort that no shared term names")
	ErrManyCells = errors.New("no short interpolant was found: it would list too many cells one by one")
)

// whyStuck explains a model that no link rules out. Any index has a constant, unless its sort is declared.
func (r *round) whyStuck() error {
	switch s := r.store; {
	case r.hasListedEnough && !r.env.Opts.Diff:
		return fmt.Errorf("%w, and the option interpolants-diff is off", ErrManyCells)
	case r.hasListedEnough:
		return ErrManyCells
	case slices.ContainsFunc(r.terms, func(t term.ID) bool { return s.IsArray(s.Sort(t)) && s.HasDeclared(s.Sort(t)) }):
		return ErrUnnamed
	}
	return fault.Errorf("no shared term separates the lemmas of this query")
}
