package separate

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// InterpolateVerdict is Interpolate for the formulas of a check. If its proof has no mixed lemma, that proof serves as it is.
func InterpolateVerdict(ctx context.Context, v *theory.Verdict, written *tree.Tree, words Words) ([]term.ID, error) {
	env := v.Search.Env
	if interpolants, err := surviving(ctx, env, written); interpolants != nil || err != nil {
		return interpolants, err
	}
	if !v.Search.HasStoredProof() && v.HasLemmas() {
		return Interpolate(ctx, env, v.Abstraction, written, written.Parts, words)
	}
	if search, positions, err := place(ctx, v, written); err != nil {
		return nil, err
	} else if search != nil {
		return restored(ctx, v.Abstraction, search, positions, written, words, nil)
	}
	if !env.Opts.Core {
		return Interpolate(ctx, env, v.Abstraction, written, written.Parts, words)
	}
	core, err := v.Core(ctx)
	if err != nil {
		return nil, err
	}
	parts := make([][]term.ID, len(written.Parts))
	for _, c := range core {
		parts[written.PartOf[c.Position]] = append(parts[written.PartOf[c.Position]], c.Term)
	}
	return Interpolate(ctx, env, v.Abstraction, written, parts, words)
}

// place gives each lemma of the proof to a part that may have its symbols, and drops the other lemmas.
// It returns the positions at each part, or no search if a lemma is mixed.
func place(ctx context.Context, v *theory.Verdict, written *tree.Tree) (*stack.Search, [][]int, error) {
	if v.HasLemmas() {
		if _, err := v.Search.Refutation(ctx); err != nil {
			return nil, nil, err
		}
	}
	var unused []int
	positions, scopes := make([][]int, len(written.Parts)), make([]*scope, len(written.Parts))
	core := v.Search.Core()
	for position, f := range v.Search.Formulas {
		from, isLemma := v.Origin(position)
		if _, isUsed := slices.BinarySearch(core, position); isLemma && !isUsed {
			unused = append(unused, position)
			continue
		}
		part := -1
		for p := 0; p < len(scopes) && part < 0; p++ {
			if from >= 0 && int(written.PartOf[from]) != p {
				continue
			}
			if isLemma && scopes[p] == nil {
				scopes[p] = newScope(v.Search.Env.Store, written, p)
			}
			if !isLemma || scopes[p].admits(v.Restore(f)) {
				part = p
			}
		}
		if part < 0 {
			return nil, nil, nil
		}
		positions[part] = append(positions[part], position)
	}
	return v.Search.Without(unused), positions, nil
}

// A scope is the symbols that a part may have without changing what any cut shares.
type scope struct {
	store   *term.Store
	own     term.Walker
	cuts    []func(symbol term.ID) bool // those next to the part
	walker  term.Walker
	foreign table.Table[term.ID, bool]
}

func newScope(store *term.Store, written *tree.Tree, part int) *scope {
	s := &scope{store: store}
	for range s.own.Unseen(store, written.Parts[part]...) {
	}
	for _, v := range append(slices.Clip(written.Children[part]), part) {
		if v != written.Root() {
			s.cuts = append(s.cuts, written.Shared(v))
		}
	}
	return s
}

func (s *scope) admits(t term.ID) bool {
	for u := range s.walker.Unseen(s.store, t) {
		if s.store.Op(u) == term.Var {
			s.foreign.Set(u, !s.own.Seen(u) && !slices.ContainsFunc(s.cuts, func(isShared func(term.ID) bool) bool { return isShared(u) }))
		} else {
			s.foreign.Set(u, slices.ContainsFunc(s.store.Args(u), s.foreign.Get))
		}
	}
	return !s.foreign.Get(t)
}
