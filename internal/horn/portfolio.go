package horn

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/horn/predicates"
	"github.com/bitcraig/bitcraig/internal/mc"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/invariant"
	"github.com/bitcraig/bitcraig/internal/program/linear"
	"github.com/bitcraig/bitcraig/internal/program/ranges"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A member is an engine on a view. Either may give up.
type member struct {
	name    string
	applies func(*program.Program) bool
	view    func(context.Context, *program.Program) (view, error)
	solve   func(*entrant, context.Context, *program.Program) (Result, error)
	share   float64       // of the time, or 0 for one whose own engines take turns
	delay   time.Duration // before it starts
}

// portfolio is what docs/horn.md describes. The shares compare with those of the model checker's engines, which have 17 on two cores.
var portfolio = []member{
	{"predicates", always, simplified, (*entrant).abstract, 10, 0},
	{"invariants", always, simplified, (*entrant).guess, 7, 0},
	{checker, hasNoFloats, simplified, (*entrant).check, 0, 0},
	{"unrolled", always, unrolled, (*entrant).abstract, 6, 0},
	{"cell-invariants", hasArrays, oneCell, (*entrant).guess, 6, headStart},
	{"cell-predicates", hasArrays, oneCell, (*entrant).abstract, 6, headStart},
}

// headStart lets the other engines give a model without a quantifier, if that is easy. It changes no verdict, so a clock may decide it.
const headStart = 500 * time.Millisecond

// checker is the member that runs the model checker.
const checker = "system"

func always(*program.Program) bool { return true }

func hasNoFloats(p *program.Program) bool { return !ranges.Applies(p) }

func hasArrays(p *program.Program) bool {
	return slices.ContainsFunc(p.Relations, func(r program.Relation) bool {
		return slices.ContainsFunc(r.Params, func(param term.ID) bool { return p.Store.IsArray(p.Store.Sort(param)) })
	})
}

// Engines returns the name of every engine.
func Engines() (names []string) {
	for _, m := range portfolio {
		names = append(names, m.name)
	}
	return names
}

// CheckEngine returns an error unless there is an engine of that name. Those of the model checker count.
func CheckEngine(name string) error {
	if slices.Contains(Engines(), name) {
		return nil
	}
	return mc.CheckEngine(name)
}

// checkers returns the engines of the model checker that are asked for by name.
func (c Config) checkers() (names []string) {
	for _, name := range c.Engines {
		if mc.CheckEngine(name) == nil {
			names = append(names, name)
		}
	}
	return names
}

func (c Config) has(m member) bool {
	return c.Engines == nil || slices.Contains(c.Engines, m.name) || m.name == checker && c.checkers() != nil
}

func (e *entrant) abstract(ctx context.Context, p *program.Program) (result Result, err error) {
	result.Engine = e.name
	result.Solution, result.Derivation, err = predicates.Solve(ctx, p, e.Options, nil, func(round int) { e.progress(e.name, round) })
	if errors.Is(err, predicates.ErrTooLarge) {
		return Result{}, ErrGaveUp
	}
	return result, err
}

func (e *entrant) guess(ctx context.Context, p *program.Program) (Result, error) {
	found := invariant.Solve(&meter.Meter{Context: ctx, Limit: math.MaxInt64 / 2}, p, &e.Options, nil)
	if found.Solution == nil {
		return Result{}, ErrGaveUp
	}
	return Result{Engine: e.name + ":" + found.Engine, Solution: found.Solution}, nil
}

func (e *entrant) check(ctx context.Context, p *program.Program) (Result, error) {
	if !p.IsLinear() {
		return Result{}, ErrGaveUp
	}
	s := linear.New(p)
	found, err := mc.Check(ctx, s.System, mc.Config{
		Engines: e.checkers(), Cores: e.cores, Turns: e.turns, Bound: mc.Unbounded, Inductive: true, Options: e.Options.Changes(),
		Progress: e.progress, Warn: e.warn,
	})
	switch {
	case err != nil:
		return Result{}, err
	case found.Trace != nil:
		return Result{Engine: found.Engine, Derivation: s.Derivation(found.Trace)}, nil
	}
	return Result{Engine: found.Engine, Solution: s.Solution(found.Certificate.Proof().Invariant)}, nil
}
