package engine

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/certify"
	"github.com/bitcraig/bitcraig/internal/cnf"
	"github.com/bitcraig/bitcraig/internal/decide"
	"github.com/bitcraig/bitcraig/internal/sat"
)

// Record makes every check go into files, unless that is nil. It comes before the first check.
func (e *Engine) Record(files *certify.Files) { e.files = files }

// witnessed adds to the configuration of the solver for checks what the files need.
func (e *Engine) witnessed(config decide.Config) decide.Config {
	if e.files != nil {
		config.Lasting = e.files.Incremental()
		config.Backend = func(opts sat.Options) cnf.Backend {
			return e.files.Follow(opts, func(opts sat.Options) cnf.Backend { return sat.New(opts) })
		}
	}
	return config
}

// decideCheck leaves the answer to the SAT solver if someone is to see its work.
func (e *Engine) decideCheck(ctx context.Context, s *search) (sat.Result, error) {
	if e.files != nil {
		return e.files.Check(func() (sat.Result, error) { return s.run(ctx, 0) })
	}
	return s.decide(ctx)
}
