package mc

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/mc/turns"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
)

// checkShare all but stops the engines while evidence is checked. They may still find some that is easier.
const checkShare = 20

// judge makes a verdict the result of the race, once its evidence holds for the whole system.
func (r *race) judge(ctx context.Context, e *entrant, verdict system.Verdict) {
	result, obligations, err := r.restore(ctx, e, verdict)
	var seats []*turns.Seat
	left, rejected := len(obligations)+1, false
	conclude := func(err error) {
		switch left--; {
		case rejected:
		case err != nil:
			rejected = true
			r.fail(ctx, fmt.Errorf("checking the evidence of %s: %w", e.name, err))
			for _, seat := range seats {
				seat.Leave()
			}
		case left == 0:
			r.result = &result
		}
	}
	for _, o := range obligations {
		seat := r.Turns.Join(checkShare)
		seats = append(seats, seat)
		r.spawn(ctx, seat, func() error { return o.discharge(seat, r.options) }, conclude)
	}
	conclude(err)
}

// restore maps a verdict back to the whole system. It simulates a trace, and returns what is left to check of a proof.
func (r *race) restore(ctx context.Context, e *entrant, verdict system.Verdict) (result Result, obligations []obligation, err error) {
	defer fault.Recover(&err)
	result.Engine = e.name
	back := e.own
	var proof transform.Proof
	switch v := verdict.(type) {
	case system.Trace:
		result.Trace, err = replay(ctx, r.whole, back.Trace(v))
		return result, nil, err
	case system.Invariant:
		proof.Invariant = v.Formula
	case system.Induction:
		proof = transform.Proof{Invariant: back.Terms.Bool(true), Induction: v, Compared: back.Symbols()}
	}
	result.Certificate = certify(r.whole, back.Proof(proof))
	obligations, err = result.Certificate.obligations()
	return result, obligations, err
}

// replay simulates s on the values of a trace, and on 0 where it has none, up to the first bad frame.
func replay(ctx context.Context, s *system.System, trace system.Trace) (run system.Trace, err error) {
	for k, now := range s.Simulate(trace) {
		if ctx.Err() != nil {
			break
		}
		run = append(run, map[bv.Term]bv.Term{})
		for _, v := range s.Variables() {
			run[k][v] = s.Term(now.Value(system.ID(v)))
		}
		if !now.Holds(system.ID(s.Constraint)) {
			return nil, fmt.Errorf("the constraint breaks in frame %d", k)
		} else if now.Holds(system.ID(s.Bad)) {
			return run, nil
		}
	}
	return nil, cmp.Or(ctx.Err(), errors.New("no bad state is reached"))
}
