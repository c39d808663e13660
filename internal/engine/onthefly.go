package engine

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/itp/onthefly"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/smt/cnf"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/interp"
)

// Expect announces the query that Interpolate will get after the next Check. Under the option
// interpolants-on-the-fly, that check then interpolates as it goes and keeps no proof.
// Any other query is still answered, at the cost of a second search.
func (e *Engine) Expect(q Query) { e.expected = &q }

// A flight is what a search holds in place of a proof when it interpolates on the fly.
type flight struct {
	tree         *tree
	backend      *sat.Solver
	tracer       *onthefly.Tracer
	interpolants *onthefly.Interpolants // once they were asked for
}

var errUnexpected = errors.New("the query divides a part of the expected one")

// decideAsExpected moves the search to a solver that interpolates on the fly, if a query is expected.
func (e *Engine) decideAsExpected(ctx context.Context, s *search, q *Query) (sat.Result, error) {
	if q == nil || !e.opts.OnTheFly || !e.opts.ProduceInterpolants {
		return s.decide(ctx)
	}
	t, err := newTree(e.store, s.formulas, *q)
	if err != nil {
		return sat.Unknown, err
	}
	// The assumptions are asserted like the rest, so all of them count as failed.
	assumptions := len(s.assumptions)
	*s = *e.searchOnTheFly(s.formulas, t)
	result, err := s.decide(ctx)
	s.failed = indices(0, assumptions)
	return result, err
}

// searchOnTheFly propagates definitions within each part only: without a proof, no other step could be traced back.
func (e *Engine) searchOnTheFly(formulas []term.ID, t *tree) *search {
	var s *search
	f := &flight{tree: t}
	s = e.freshSearch(formulas, decide.Config{
		Keep: func(symbol term.ID) bool { span := t.spans.Get(symbol); return span.First != span.Last-1 },
		Part: func(position int) int { return int(t.partOf[position]) },
		Backend: func(opts sat.Options) cnf.Backend {
			f.tracer = onthefly.NewTracer(len(t.Parts), func() int32 { return t.partOf[s.solver.Position()] })
			opts.Tracer = f.tracer
			f.backend = sat.New(opts)
			return f.backend
		},
	})
	s.flight = f
	return s
}

// proofBytes returns the memory that a search holds for interpolation.
func (s *search) proofBytes() int {
	if s.flight != nil && s.flight.tracer != nil {
		return s.flight.tracer.Bytes()
	}
	return s.solver.ProofBytes()
}

// land returns the interpolants of the flight, after ending a search that normal forms cut short.
func (s *search) land(ctx context.Context) (_ *onthefly.Interpolants, err error) {
	if failed := s.failed; !s.refuted {
		err = mustRefute(s.run(ctx, 0))
		s.failed = failed
	}
	f := s.flight
	if err == nil && f.interpolants == nil {
		f.interpolants, err = f.tracer.Conclude(f.backend.Conclusion())
	}
	return f.interpolants, err
}

// cutFlight answers the expected query, and any other that only joins or reorders its parts.
func (j *job) cutFlight(ctx context.Context) error {
	s := j.search
	if s.flight == nil {
		return errUnexpected
	}
	nodeOf := map[int32]int32{} // by expected part
	for position, part := range s.flight.tree.partOf {
		if v, known := nodeOf[part]; known && v != j.tree.partOf[position] {
			return errUnexpected
		}
		nodeOf[part] = j.tree.partOf[position]
	}
	interpolants, err := s.land(ctx)
	if err != nil {
		return err
	}
	j.stats.add("interpolants on the fly", int64(len(j.results)))
	return j.importCuts(func(v int) (interp.Interpolant, error) {
		a, inA := j.tree.subtrees[v], make([]bool, len(s.flight.tree.Parts))
		for part, u := range nodeOf {
			inA[part] = a.First <= u && u <= a.Last
		}
		return interpolants.Cut(ctx, inA)
	}, func(cut interp.Interpolant) func(proof.Var) aig.Lit {
		functions := s.solver.Functions(slices.Collect(maps.Values(cut.Variables)))
		return func(v proof.Var) aig.Lit { return functions[v] }
	})
}
