package portfolio

import (
	"context"
	"errors"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/interp"
)

// Gates of popped levels and congruence lemmas hold whatever is asserted, so any part may
// own them. But they can join local symbols of two parts, which then show in an interpolant.
var errMixed = fault.Errorf("the proof joins symbols from both sides of a cut")

// searchByParts follows errMixed with a solver that knows the parts, and so does not mix them. It may take for ever, since it
// cannot equate the products of different parts. So the query counts as one without a proof unless that comes about as soon as the first.
func (j *job) searchByParts(ctx context.Context) {
	j.search = j.env.NewSearch(j.formulas, decide.Config{Proof: true, Part: func(position int) int { return int(j.tree.PartOf[position]) }})
	if j.best == nil {
		j.env.Log.Add("second proofs", 1)
		_, _ = j.search.Run(ctx, 2*j.solved+1) // cutting meets an error again
	}
	j.hasProof, j.cutter, j.draft = j.search.HasProof(), nil, nil
}

var (
	cutting  = step{name: "cutting", run: func(j *job, ctx context.Context, _ int64) (outcome, error) { return won, j.cutFrom(ctx, 0) }}
	choosing = step{name: "choosing", run: (*job).choose}
)

// choose ends the draft. It replaces the other answer unless that is smaller.
func (j *job) choose(context.Context, int64) (outcome, error) {
	if j.best != nil && j.size(j.best) < j.size(j.draft) {
		return lost, nil
	}
	j.best, j.outcomes[beforeProof] = j.draft, lost
	return won, nil
}

// A cutter takes cut v in a graph of its own, and returns the function that builds it in the circuit.
type cutter func(v int) (func() (aig.Lit, error), error)

// newCutter reads the interpolants off a search that has made them on the fly, or else off its proof.
func (j *job) newCutter(ctx context.Context) (cutter, error) {
	if take, err := j.cutOnTheFly(ctx); !errors.Is(err, errUnexpected) {
		return take, err
	}
	return j.cutProof(ctx)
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

func (j *job) cutProof(ctx context.Context) (cutter, error) {
	r, err := j.search.Refutation(ctx)
	if err != nil {
		return nil, err
	}
	if j.env.Opts.Core {
		j.core = j.tree.With(j.tree.Distribute(r.Core()))
	}
	part := func(owner int32) int32 { return j.tree.PartOf[r.Conjuncts[owner].Position] }
	replayed, err := j.replay(ctx, r.Proof, part)
	if err != nil {
		return nil, err
	}
	refutation := (*interp.Refutation)(resolution.NewPartition(replayed, r.Meanings, len(j.tree.Parts), part))
	return func(v int) (func() (aig.Lit, error), error) {
		a := j.tree.Subtrees[v]
		cut, err := refutation.Cut(ctx, int(a.First), int(a.Last), j.system())
		return func() (aig.Lit, error) { return cut.Into(j.env.Circuit.Graph) }, err
	}, nil
}

// cutFrom starts a draft with the gates of the cuts from first on. It takes them in parallel, and imports them in order.
func (j *job) cutFrom(ctx context.Context, first int) (err error) {
	if j.cutter == nil {
		if j.cutter, err = j.newCutter(ctx); err != nil {
			return err
		}
	}
	j.draft, j.gates = make([]Interpolant, j.tree.Root()), make([]aig.Lit, j.tree.Root())
	cuts := make([]func() (aig.Lit, error), len(j.draft))
	spent := make([]time.Duration, len(j.draft))
	// A few at a time, since each cut's graph also holds all its partial interpolants.
	for ; first < len(cuts); first += j.env.Opts.Threads {
		batch := table.Range(first, min(first+j.env.Opts.Threads, len(cuts)))
		if err := j.parallel(batch, func(v int) (err error) {
			start := time.Now()
			cuts[v], err = j.cutter(v)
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
			j.draft[v] = Interpolant{Method: ByProof}
			j.draft[v].record("bit level", size, start)
		}
	}
	return nil
}

// inspect counts the gates under root, and checks that it reads shared symbols only.
func (j *job) inspect(root aig.Lit, shared func(term.ID) bool) (size int, ok bool) {
	s, c := j.env.Store, j.env.Circuit
	var sources []term.ID
	for _, n := range c.Graph.Cone(root) {
		if c.Graph.IsAnd(n) {
			size++
		} else {
			source, _ := c.Blaster.Source(n)
			sources = append(sources, source)
		}
	}
	return size, s.IsOver(shared, sources...)
}
