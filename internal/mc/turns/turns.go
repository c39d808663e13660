// Package turns shares a few cores among more goroutines, in given proportions.
//
// Each goroutine gets its time slices through a Seat: a context whose Err method blocks while
// other goroutines have the cores. Every search calls Err regularly anyway, so none has to know
// how to suspend itself. One that does not call it merely runs beside the others.
package turns

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// quantum is long against the refill of a cache, and short against what a user notices.
const quantum = 20 * time.Millisecond

// A Scheduler gives each turn to the seats that have had least for their share.
// That is the stride scheduling of Waldspurger and Weihl.
type Scheduler struct {
	ctx    context.Context
	cores  int
	mu     sync.Mutex
	seats  []*Seat
	memory memory
}

// A Seat is the context of one goroutine.
type Seat struct {
	context.Context
	cancel    context.CancelCauseFunc
	scheduler *Scheduler
	waiting   atomic.Bool
	called    *sync.Cond

	share  float64
	used   float64 // turns, over the share
	growth int64   // of the heap in its turns alone
}

// New returns a scheduler that works until ctx ends. Near a limit of so many
// megabytes, unless that is 0, it ends the seat that takes most, and spares the others.
func New(ctx context.Context, cores, megabytes int) *Scheduler {
	s := &Scheduler{ctx: ctx, cores: cores, memory: memory{limit: int64(megabytes) << 20, measure: heapBytes}}
	go func() {
		ticker := time.NewTicker(quantum)
		defer ticker.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
				s.tick()
			}
		}
	}()
	return s
}

// Join returns a new seat, whose holder must Leave it.
func (s *Scheduler) Join(share float64) *Seat {
	s.mu.Lock()
	defer s.mu.Unlock()
	seat := &Seat{scheduler: s, share: share, called: sync.NewCond(&s.mu)}
	seat.Context, seat.cancel = context.WithCancelCause(s.ctx)
	context.AfterFunc(seat.Context, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		seat.called.Broadcast()
	})
	if len(s.seats) > 0 {
		seat.used = s.seats[0].used
	}
	s.seats = append(s.seats, seat)
	s.assign()
	return seat
}

func (s *Scheduler) tick() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.memory.watch(s.seats) {
		for _, seat := range s.seats {
			if !seat.waiting.Load() {
				seat.used += 1 / seat.share
			}
		}
		s.assign()
	}
}

func (s *Scheduler) assign() {
	slices.SortStableFunc(s.seats, func(a, b *Seat) int { return cmp.Or(cmp.Compare(a.used, b.used), cmp.Compare(b.share, a.share)) })
	cores := s.cores
	if s.memory.scarce {
		cores = 1
	}
	for i, seat := range s.seats {
		if seat.waiting.Store(i >= cores); i < cores {
			seat.called.Broadcast()
		}
	}
	// A share beyond a whole core must not pile up as credit against a later seat.
	if len(s.seats) > cores {
		for _, seat := range s.seats[:cores] {
			seat.used = max(seat.used, s.seats[cores].used-1)
		}
	}
}

// Err waits for the turn of the seat, and then is that of any context.
func (seat *Seat) Err() error {
	if seat.waiting.Load() {
		seat.called.L.Lock()
		defer seat.called.L.Unlock()
		for seat.waiting.Load() && seat.Context.Err() == nil {
			seat.called.Wait()
		}
	}
	return seat.Context.Err()
}

// SetShare changes the share of the seat.
func (seat *Seat) SetShare(share float64) {
	seat.called.L.Lock()
	defer seat.called.L.Unlock()
	seat.share = share
}

// Leave ends the seat, and hands its turn on.
func (seat *Seat) Leave() {
	s := seat.scheduler
	s.mu.Lock()
	defer s.mu.Unlock()
	seat.cancel(nil)
	s.seats = slices.DeleteFunc(s.seats, func(other *Seat) bool { return other == seat })
	s.assign()
}
