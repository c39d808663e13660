package engine

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/certify"
	"github.com/bitcraig/bitcraig/internal/sat/outside"
	"github.com/bitcraig/bitcraig/internal/smt/cnf"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
)

// A witness is whoever sees the SAT problem of each check: proof files, an outside solver, or both.
// The solvers that only help with an answer stay ours, and unseen.
type witness struct {
	files *certify.Files
	stop  context.CancelCauseFunc // of the check at hand
}

// Record makes every check go into files, unless that is nil. It comes before the first check.
func (e *Engine) Record(files *certify.Files) { e.files = files }

// witnessed adds to the configuration of the solver for checks what a witness needs.
func (e *Engine) witnessed(config decide.Config) decide.Config {
	command := e.opts.SATCommand
	build := func(opts sat.Options) cnf.Backend {
		if command == "" {
			return sat.New(opts)
		}
		return outside.New(command, opts.Tracer, func(err error) { e.stop(err) })
	}
	if config.Backend = build; e.files != nil {
		config.Lasting = e.files.Incremental()
		config.Backend = func(opts sat.Options) cnf.Backend { return e.files.Follow(opts, build) }
	}
	return config
}

// decideCheck leaves the answer to the SAT solver if there is a witness.
func (e *Engine) decideCheck(ctx context.Context, s *search) (sat.Result, error) {
	expected := e.expected
	switch e.expected = nil; {
	case e.files == nil && e.opts.SATCommand == "":
		return e.decideAsExpected(ctx, s, expected)
	case e.files == nil:
		// A program starts afresh anyway, so it is spared dead gates, and assumptions for the levels.
		s.solver = e.solverFor(e.assertions, e.witnessed(decide.Config{Proof: s.traced}))
	}
	var failure error
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	e.stop = func(err error) {
		failure = err
		cancel(err)
	}
	check := func() (sat.Result, error) {
		result, err := s.run(ctx, 0)
		if failure != nil {
			return sat.Unknown, failure // which says more than a limit that came first
		}
		return result, err
	}
	if e.files != nil {
		return e.files.Check(check)
	}
	return check()
}
