package stack

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/outside"
	"github.com/bitcraig/bitcraig/internal/smt/certify"
	"github.com/bitcraig/bitcraig/internal/smt/cnf"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
)

// An external holds those outside who see the SAT problem of each check: proof files, an outside solver, or both.
// The solvers that only help with an answer stay ours, and unseen.
type external struct {
	files *certify.Files
	stop  context.CancelCauseFunc // of the check at hand
}

// Record makes every check go into files, unless that is nil. It comes before the first check.
func (k *Stack) Record(files *certify.Files) { k.external.files = files }

// IsRecorded reports whether checks go into files.
func (k *Stack) IsRecorded() bool { return k.external.files != nil }

func (k *Stack) isExternal() bool { return k.IsRecorded() || k.opts.SATCommand != "" }

// withExternal connects the solver for checks to the proof files and the outside solver.
func (k *Stack) withExternal(config decide.Config) decide.Config {
	command := k.opts.SATCommand
	build := func(opts sat.Options) cnf.Backend {
		if command == "" {
			return sat.New(opts)
		}
		return outside.New(command, opts.Tracer, func(err error) { k.external.stop(err) })
	}
	if config.Backend = build; k.external.files != nil {
		config.Lasting = k.external.files.Incremental()
		config.Backend = func(opts sat.Options) cnf.Backend { return k.external.files.Follow(opts, build) }
	}
	return config
}

// decideExternally leaves the answer to the SAT solver, since a racer could show nothing for its own.
func (k *Stack) decideExternally(ctx context.Context, s *Search) (sat.Result, error) {
	if k.external.files == nil {
		// A program starts afresh anyway, so it is spared dead gates, and assumptions for the levels.
		s.Solver = k.env.solverFor(k.assertions, k.withExternal(decide.Config{Proof: s.traced}))
	}
	var failure error
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	k.external.stop = func(err error) {
		failure = err
		cancel(err)
	}
	check := func() (sat.Result, error) {
		result, err := s.Run(ctx, 0)
		if failure != nil {
			return sat.Unknown, failure // which says more than a limit that came first
		}
		return result, err
	}
	if k.external.files != nil {
		return k.external.files.Check(check)
	}
	return check()
}
