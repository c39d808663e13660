package engine

import (
	"context"
	"errors"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/interp"
)

var errMixed = errors.New("internal fault: the proof joins symbols from both sides of a cut")

func (j *job) useCore(core []decide.Conjunct) {
	parts := make([][]term.ID, len(j.tree.Parts))
	for _, c := range core {
		v := j.tree.partOf[c.Position]
		parts[v] = append(parts[v], c.Term)
	}
	j.core = j.tree.with(parts)
}

// takeCuts reads all interpolants off one proof.
//
// Gates of popped levels and congruence lemmas hold whatever is asserted, so
// any part may own them. But they can join local symbols of two parts, which
// then show in an interpolant. That is errMixed.
func (j *job) takeCuts(ctx context.Context) error {
	if err := j.cutFlight(ctx); !errors.Is(err, errUnexpected) {
		return err
	}
	return j.cutProof(ctx, j.search)
}

// cutSecondProof solves again with a solver that knows the parts, and so does not mix them.
func (j *job) cutSecondProof(ctx context.Context) error {
	j.stats.add("second proofs", 1)
	config := decide.Config{Proof: true, Part: func(position int) int { return int(j.tree.partOf[position]) }}
	return j.cutProof(ctx, j.freshSearch(j.search.formulas, config))
}

func (j *job) system() interp.System {
	switch {
	case j.opts.Algorithm == option.McMillan:
		return interp.McMillan
	case j.opts.Algorithm == option.McMillanDual && !j.tree.branches():
		return interp.McMillanDual
	}
	return interp.Pudlak
}

func (j *job) cutProof(ctx context.Context, s *search) error {
	r, err := s.refutation(ctx)
	if err != nil {
		return err
	}
	if j.opts.Core {
		j.useCore(r.Core())
	}
	part := func(owner int32) int32 { return j.tree.partOf[r.Conjuncts[owner].Position] }
	replayed, err := j.replay(ctx, r.Proof, part)
	if err != nil {
		return err
	}
	partition := interp.NewPartition(replayed, part)
	return j.importCuts(
		func(v int) (interp.Interpolant, error) { return partition.Cut(ctx, j.tree.subtrees[v], j.system()) },
		func(interp.Interpolant) func(proof.Var) aig.Lit {
			return func(v proof.Var) aig.Lit { return r.Meanings[v] }
		})
}

// importCuts takes each cut, and builds it in the circuit over the meanings of its variables.
func (j *job) importCuts(take func(v int) (interp.Interpolant, error), meanings func(interp.Interpolant) func(proof.Var) aig.Lit) error {
	j.gates = make([]aig.Lit, len(j.results))
	cuts := make([]interp.Interpolant, len(j.results))
	spent := make([]time.Duration, len(j.results))
	// A few at a time, since each cut's graph also holds all its partial interpolants.
	for first := 0; first < len(cuts); first += j.opts.Threads {
		batch := indices(first, min(first+j.opts.Threads, len(cuts)))
		if err := j.parallel(batch, func(v int) (err error) {
			start := time.Now()
			cuts[v], err = take(v)
			spent[v] = time.Since(start)
			return err
		}); err != nil {
			return err
		}
		for _, v := range batch {
			start, cut := time.Now().Add(-spent[v]), cuts[v]
			meaning := meanings(cut)
			j.gates[v] = j.circuit.Graph.Import(cut.Graph, cut.Root, func(n aig.Node) aig.Lit { return meaning(cut.Variables[n]) })
			cuts[v] = interp.Interpolant{}
			size, ok := j.inspect(j.gates[v], j.tree.shared(v))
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
	for _, n := range j.circuit.Graph.Cone(root) {
		if j.circuit.Graph.IsAnd(n) {
			size++
			continue
		}
		source, _ := j.circuit.Blaster.Source(n)
		for t := range sources.Unseen(j.store, source) {
			if j.store.Op(t) == term.Var && !shared(t) {
				return 0, false
			}
		}
	}
	return size, true
}
