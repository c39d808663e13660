package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/sexp"
	"github.com/bitcraig/bitcraig/internal/horn"
	"github.com/bitcraig/bitcraig/internal/host"
)

// hornPatience is how many times the limit of a check a Horn problem gets, which is many checks.
const hornPatience = 10

// runHorn judges so many Horn problems from a seed on. Each goes to one engine, or to the portfolio.
func runHorn(ctx context.Context, out io.Writer, seed uint64, count int, limit time.Duration) error {
	verdicts, failed := map[string]int{}, 0
	engines := append(horn.Engines(), "")
	tried := 0
	for ; tried < count && ctx.Err() == nil; tried, seed = tried+1, seed+1 {
		p, engine := generateHorn(seed), engines[seed%uint64(len(engines))]
		verdict, err := p.try(ctx, engine, limit)
		if verdicts[verdict]++; err != nil && ctx.Err() == nil {
			failed++
			p, err = p.shrink(err, func(smaller hornProblem) error {
				_, err := smaller.try(ctx, engine, limit)
				return err
			})
			fmt.Fprintf(out, "; seed %d, engine %q: %s\n%s\n", seed, engine, strings.ReplaceAll(err.Error(), "\n", "\n; "), format(p.script()))
		}
	}
	fmt.Fprintf(out, "%d Horn problems: %d failed\n", tried, failed)
	for _, verdict := range slices.Sorted(maps.Keys(verdicts)) {
		fmt.Fprintf(out, "%8d %s\n", verdicts[verdict], verdict)
	}
	if failed > 0 {
		return fmt.Errorf("%d Horn problems failed", failed)
	}
	return ctx.Err()
}

// try returns the verdict with its engine, and an error for a wrong reply or for evidence that the solver itself rejected.
func (p hornProblem) try(ctx context.Context, engine string, limit time.Duration) (verdict string, _ error) {
	var warning error
	h := host.New()
	h.SolveClauses = func(ctx context.Context, p *horn.Problem, c horn.Config) (horn.Result, error) {
		if c.Warn = func(err error) { warning = err }; engine != "" {
			c.Engines = []string{engine}
		}
		result, err := horn.Solve(ctx, p, c)
		verdict = " by " + result.Engine
		return result, err
	}
	text, err := bitcraig(h.Attach(ctx), format(p.script()), hornPatience*limit)
	if err != nil {
		return "failed", err
	}
	switch replies, err := sexp.Parse(text); {
	case err != nil || warning != nil || len(replies) == 0:
		return "failed", errors.Join(errors.New("the replies are "+text), err, warning)
	case replies[0].Atom == "unknown":
		return "unknown", nil
	default:
		return replies[0].Atom + verdict, p.judge(replies)
	}
}

// shrink drops the clauses without which the problem still fails.
func (p hornProblem) shrink(err error, try func(hornProblem) error) (hornProblem, error) {
	for i := range slices.Backward(p.clauses) {
		smaller := hornProblem{p.relations, slices.Delete(slices.Clone(p.clauses), i, i+1)}
		if still := try(smaller); still != nil {
			p, err = smaller, still
		}
	}
	return p, err
}
