package mc

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/mc/arrays"
	"github.com/bitcraig/bitcraig/internal/mc/turns"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
)

const (
	// pendingEvents lets an engine with quick depths go on without waiting to be heard.
	pendingEvents = 64
	// Step cases so far beyond the depth that is ruled out are of no use yet, and get only this part of their share.
	usefulLead, leadingShare = 8, 0.125
)

// A race runs engines until the evidence of one holds. One that fails leaves the others running.
// Its fields and the terms of whole belong to the goroutine of run: the others send it events.
type race struct {
	Config
	options  option.Set
	whole    *system.System
	prepared transform.Step

	events  chan func()
	running int // goroutines that have yet to report their end
	safe    int // no run of up to so many steps is bad
	steps   *stepCases
	result  *Result
	failure error // the first
}

// An entrant is an engine in a race.
type entrant struct {
	member
	own  transform.Step // from the whole system to its copy of the prepared one
	seat *turns.Seat
}

// stepCases is an induction that takes its base cases from whoever rules out depths.
type stepCases struct {
	*entrant
	depth   int
	verdict system.Verdict // that waits for them
	bases   atomic.Int64   // the race's safe depth, for the engine's own goroutine
}

// after returns the depth to try next. A step case that holds at one depth holds at all later ones, and one that
// fails can cost as much. So it catches up with the base cases by doubling, which keeps the proof within twice its least depth.
func (s *stepCases) after(depth int) int { return max(depth+1, min(2*depth, int(s.bases.Load()))) }

func (r *race) run(ctx context.Context) (Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	members := r.members()
	if r.Turns == nil {
		r.Turns = turns.New(ctx, cmp.Or(r.Cores, len(members)), r.MemoryLimit)
	}
	r.events, r.safe = make(chan func(), pendingEvents), -1
	kinds := make([]engine, len(members))
	for i, m := range members {
		var err error
		if kinds[i], err = findEngine(m.name); err != nil && m.probe == nil {
			return Result{}, err
		}
	}
	for i, m := range members {
		r.enter(ctx, m, kinds[i], slices.ContainsFunc(kinds, func(e engine) bool { return e.bases }))
	}
	for r.result == nil && r.running > 0 {
		select {
		case event := <-r.events:
			event()
		case <-ctx.Done():
			return Result{}, ctx.Err()
		}
	}
	switch {
	case r.result != nil:
		return *r.result, nil
	case r.safe >= r.Bound && len(members) > 1: // and whoever failed was reported
		return Result{}, ErrBound
	}
	return Result{}, cmp.Or(ctx.Err(), r.failure, ErrBound)
}

// send has the goroutine of the race call event, unless the race is over.
func (r *race) send(ctx context.Context, event func()) {
	select {
	case r.events <- event:
	case <-ctx.Done():
	}
}

// spawn runs work in a goroutine on the seat, and then done in that of the race.
func (r *race) spawn(ctx context.Context, seat *turns.Seat, work func() error, done func(error)) {
	r.running++
	context.AfterFunc(ctx, seat.Leave) // the scheduler may outlive the race
	go func() {
		err := guarded(work)
		if err != nil && seat.Context.Err() != nil {
			err = context.Cause(seat)
		}
		seat.Leave()
		r.send(ctx, func() {
			r.running--
			done(err)
		})
	}()
}

func guarded(work func() error) (err error) {
	defer fault.Recover(&err)
	return work()
}

// enter starts a member on a copy of the system. A probe rules out no depth, and so is of no use under a bound.
func (r *race) enter(ctx context.Context, m member, kind engine, hasBases bool) {
	if m.probe != nil && (r.Bound != Unbounded || r.prepared.HasArrays()) || (kind.inducts || kind.prophesies) && r.Inductive {
		return
	}
	if r.Engines == nil && kind.isNeedless != nil && kind.isNeedless(r.whole, r.prepared.System) {
		return
	}
	own, tracked, err := r.copyFor(ctx, kind)
	if err != nil {
		r.fail(ctx, fmt.Errorf("%s: %w", m.name, err))
		return
	}
	e := &entrant{member: m, own: own, seat: r.Turns.Join(m.share)}
	after := func(depth int) int { return depth + 1 }
	if kind.steps != nil && hasBases && r.steps == nil {
		kind.start, r.steps = kind.steps, &stepCases{entrant: e}
		after = r.steps.after
	}
	var verdict system.Verdict
	search := func() (err error) {
		if m.probe != nil {
			verdict, err = m.probe(e.seat, e.own.System, r.options)
			return err
		}
		running := kind.startOn(e.own.System, r.Options, tracked)
		for depth := 0; depth <= r.Bound; depth = after(depth) {
			verdict, err = running.Deepen(e.seat, depth)
			if err = cmp.Or(err, e.seat.Err()); err != nil || verdict != nil {
				return err
			}
			r.send(ctx, func() { r.finishDepth(ctx, e, depth) })
		}
		return nil
	}
	r.spawn(ctx, e.seat, search, func(err error) {
		switch {
		case err != nil:
			r.fail(ctx, fmt.Errorf("%s: %w", m.name, err))
		case r.steps != nil && e == r.steps.entrant:
			r.steps.verdict = verdict
			r.paceSteps(ctx)
		case verdict != nil:
			r.judge(ctx, e, verdict)
		}
	})
}

// copyFor returns a system that an engine has to itself, and the addresses of the cells that it is to see from the start.
func (r *race) copyFor(ctx context.Context, kind engine) (own transform.Step, tracked []bv.Term, err error) {
	if own = r.prepared; kind.keepsArrays {
		if own, err = prepareWithArrays(ctx, r.whole, r.options); err != nil {
			return own, nil, err
		}
	}
	if own = own.Then(transform.Isolate(own.System)); kind.prophesies {
		foretold, indices := arrays.Prophesy(own.System)
		return own.Then(foretold), indices, nil
	}
	return own, nil, nil
}

// startOn hides arrays from an engine that knows only words, or that is to see the cells at some addresses.
func (e engine) startOn(s *system.System, options system.Options, tracked []bv.Term) system.Engine {
	if e.arrays && tracked == nil || !s.HasArrays() {
		return e.start(s, options)
	}
	return arrays.Abstract(s, options, tracked, func(words *system.System) system.Engine { return e.start(words, options) })
}

func (r *race) finishDepth(ctx context.Context, e *entrant, depth int) {
	if r.Progress != nil {
		r.Progress(e.name, depth)
	}
	if r.steps != nil && e == r.steps.entrant {
		r.steps.depth = depth + 1
	} else {
		r.safe = max(r.safe, depth)
	}
	r.paceSteps(ctx)
}

// paceSteps keeps the step cases near the base cases, and judges their verdict once those have caught up.
func (r *race) paceSteps(ctx context.Context) {
	s := r.steps
	if s == nil {
		return
	}
	s.bases.Store(int64(r.safe))
	induction, isProved := s.verdict.(system.Induction)
	switch {
	case isProved && induction.Depth-1 <= r.safe:
		verdict := s.verdict
		s.verdict = nil
		r.judge(ctx, s.entrant, verdict)
	case s.depth > r.safe+usefulLead:
		s.seat.SetShare(s.share * leadingShare)
	default:
		s.seat.SetShare(s.share)
	}
}

// fail records why an engine has dropped out. If it ran alone, that is the error of the race and no warning.
func (r *race) fail(ctx context.Context, err error) {
	if r.failure = cmp.Or(r.failure, err); r.Warn != nil && ctx.Err() == nil && len(r.members()) > 1 {
		r.Warn(err)
	}
}
