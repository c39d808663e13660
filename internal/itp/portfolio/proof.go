package portfolio

import (
	"context"
	"errors"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/interp"
)

var errMixed = fault.Errorf("the proof joins symbols from both sides of a cut")

func (j *job) useCore(core []decide.Conjunct) {
	parts := make([][]term.ID, len(j.tree.Parts))
	for _, c := range core {
		v := j.tree.PartOf[c.Position]
		parts[v] = append(parts[v], c.Term)
	}
	j.core = j.tree.With(parts)
}

// takeCuts reads all interpolants off one proof.
//
// Gates of popped levels and congruence lemmas hold whatever is asserted, so
// any part may own them. But they can join local symbols of two parts, which
// then show in an interpolant. That is errMixed.
func (j *job) takeCuts(ctx context.Context) error {
	if err := j.cutOnTheFly(ctx); !errors.Is(err, errUnexpected) {
		return err
	}
	return j.cutProof(ctx, j.search)
}

// cutSecondProof solves again with a solver that knows the parts, and so does not mix them.
func (j *job) cutSecondProof(ctx context.Context) error {
	j.env.Log.Add("second proofs", 1)
	config := decide.Config{Proof: true, Part: func(position int) int { return int(j.tree.PartOf[position]) }}
	return j.cutProof(ctx, j.env.NewSearch(j.search.Formulas, config))
}

func (j *job) system() interp.System {
	switch {
	case j.env.Opts.Algorithm == option.McMillan:
		return interp.McMillan
	case j.env.Opts.Algorithm == option.McMillanDual && !j.tree.Branches():
		return interp.McMillanDual
	}
	return interp.Pudlak
}

func (j *job) cutProof(ctx context.Context, s *stack.Search) error {
	r, err := s.Refutation(ctx)
	if err != nil {
		return err
	}
	if j.env.Opts.Core {
		j.useCore(r.Core())
	}
	part := func(owner int32) int32 { return j.tree.PartOf[r.Conjuncts[owner].Position] }
	replayed, err := j.replay(ctx, r.Proof, part)
	if err != nil {
		return err
	}
	refutation := (*interp.Refutation)(resolution.NewPartition(replayed, r.Meanings, len(j.tree.Parts), part))
	return j.importCuts(ctx, func(v int) (importer, error) {
		a := j.tree.Subtrees[v]
		cut, err := refutation.Cut(ctx, int(a.First), int(a.Last), j.system())
		return func() (aig.Lit, error) { return cut.Into(j.env.Circuit.Graph) }, err
	})
}

// An importer builds in the circuit a cut that was taken in a graph of its own.
type importer func() (aig.Lit, error)

// importCuts gives each cut its gates, unless the last few show how to answer all without.
func (j *job) importCuts(ctx context.Context, take func(v int) (importer, error)) error {
	j.gates = make([]aig.Lit, len(j.results))
	if first := len(j.results) - window; j.mayRepeat() {
		if err := j.importFrom(first-1, take); err != nil || j.repeatCover(ctx, first) {
			return err
		}
	}
	return j.importFrom(0, take)
}

// importFrom takes the cuts from first on in parallel, and imports them in order.
func (j *job) importFrom(first int, take func(v int) (importer, error)) error {
	cuts := make([]importer, len(j.results))
	spent := make([]time.Duration, len(j.results))
	// A few at a time, since each cut's graph also holds all its partial interpolants.
	for ; first < len(cuts); first += j.env.Opts.Threads {
		batch := indices(first, min(first+j.env.Opts.Threads, len(cuts)))
		if err := j.parallel(batch, func(v int) (err error) {
			start := time.Now()
			cuts[v], err = take(v)
			spent[v] = time.Since(start)
			return err
		}); err != nil {
			return err
		}
		for _, v := range batch {
			start := time.Now().Add(-spent[v])
			root, err := cuts[v]()
			if err != nil {
				return err
			}
			j.gates[v], cuts[v] = root, nil
			size, ok := j.inspect(j.gates[v], j.tree.Shared(v))
			if !ok {
				return errMixed
			}
			j.results[v] = Interpolant{Method: ByProof}
			j.record(v, "bit level", size, start)
		}
	}
	return nil
}

// inspect counts the gates under root, and checks that it reads shared symbols only.
func (j *job) inspect(root aig.Lit, shared func(term.ID) bool) (size int, ok bool) {
	var sources term.Walker
	for _, n := range j.env.Circuit.Graph.Cone(root) {
		if j.env.Circuit.Graph.IsAnd(n) {
			size++
			continue
		}
		source, _ := j.env.Circuit.Blaster.Source(n)
		for t := range sources.Unseen(j.env.Store, source) {
			if j.env.Store.Op(t) == term.Var && !shared(t) {
				return 0, false
			}
		}
	}
	return size, true
}
