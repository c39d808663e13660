package separate

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/itp"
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
	return Interpolate(ctx, env, v.Abstraction, written, written.Distribute(core), words)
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
	positions, scopes := make([][]int, len(written.Parts)), make([]func(term.ID) bool, len(written.Parts))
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
				scopes[p] = scope(v.Search.Env.Store, written, p)
			}
			if !isLemma || scopes[p](v.Restore(f)) {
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

// scope returns the test for terms that a part may have without changing what any cut shares.
func scope(s *term.Store, written *tree.Tree, part int) (admits func(term.ID) bool) {
	sources := []func(symbol term.ID) bool{itp.Symbols(s.Symbols(written.Parts[part]...)).Has}
	for _, v := range append(slices.Clip(written.Children[part]), part) {
		if v != written.Root() {
			sources = append(sources, written.Shared(v))
		}
	}
	isForeign := func(t term.ID) bool {
		return s.Op(t) == term.Var && !slices.ContainsFunc(sources, func(has func(term.ID) bool) bool { return has(t) })
	}
	var foreign term.Finder
	return func(t term.ID) bool { return !foreign.Finds(s, t, isForeign) }
}
