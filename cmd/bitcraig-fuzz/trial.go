package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/sexp"
	"github.com/bitcraig/bitcraig/smtlib"
)

// A solver returns the text of the replies to a script, one for each command.
type solver func(ctx context.Context, script string, limit time.Duration) (string, error)

// limitsPerScript is how many time limits pass before a script, with its ten or so checks and queries, counts as hung.
const limitsPerScript = 200

var errHang = errors.New("the solver ignores its time limit")

// bitcraig runs a script as the command would, but in this process.
func bitcraig(ctx context.Context, script string, limit time.Duration) (string, error) {
	var replies strings.Builder
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer fault.Recover(&err)
		config := smtlib.Config{Options: map[string]string{"time-limit-per": fmt.Sprint(limit.Milliseconds())}}
		err = smtlib.Run(ctx, strings.NewReader(script), &replies, config)
	}()
	hang := time.NewTimer(limitsPerScript * limit)
	defer hang.Stop()
	select {
	case <-hang.C:
		return "", errHang
	case err := <-done:
		if err != nil && !errors.Is(err, smtlib.ErrFailed) && ctx.Err() == nil {
			return "", &failure{"crash " + numbers.ReplaceAllString(err.Error(), "N"), err.Error()}
		}
		return replies.String(), ctx.Err()
	}
}

// A court puts scripts to a solver, and its replies to z3.
type court struct {
	solve solver
	judge *z3
	limit time.Duration // of each check or query

	solving, judging time.Duration
}

// An outcome says what a script came to, if nothing was wrong.
type outcome struct {
	*hearing
	confirmed bool
	methods   map[string]int // interpolants
	racers    map[string]int // checks
}

// try returns a *failure for a wrong reply.
func (c *court) try(ctx context.Context, script []sexpr) (o outcome, err error) {
	start := time.Now()
	text, err := c.solve(ctx, "(set-option :print-success true)\n"+format(script)+"(get-info :all-statistics)", c.limit)
	if c.solving += time.Since(start); err != nil {
		return o, err
	}
	replies, err := sexp.Parse(text)
	if err != nil || len(replies) < 2 {
		return o, &failure{"unreadable replies", text}
	}
	if o.hearing, err = hear(script, replies[1:len(replies)-1]); err != nil {
		return o, err
	}
	statistics := replies[len(replies)-1]
	o.methods, o.racers = countsIn(statistics, ":interpolants-by-"), countsIn(statistics, ":checks-by-")
	start = time.Now()
	o.confirmed, err = o.judge(ctx, c.judge)
	c.judging += time.Since(start)
	return o, err
}

// countsIn returns the counters whose names have a prefix, by the rest of their names.
func countsIn(statistics sexpr, prefix string) map[string]int {
	counts := map[string]int{}
	for i, key := range statistics.List {
		if name, ok := strings.CutPrefix(key.Atom, prefix); ok {
			counts[strings.ReplaceAll(name, "-", " ")], _ = strconv.Atoi(strings.Trim(statistics.At(i+1).Atom, `"`))
		}
	}
	return counts
}

// shrink returns a small script that fails in the same way as the given one, and how it does.
func (c *court) shrink(ctx context.Context, script []sexpr, f *failure) ([]sexpr, *failure) {
	script = shrink(script, func(candidate []sexpr) bool {
		_, err := c.try(ctx, candidate)
		same, ok := errors.AsType[*failure](err)
		if ok = ok && same.kind == f.kind; ok {
			f = same
		}
		return ok
	})
	return script, f
}
