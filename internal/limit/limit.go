// Package limit turns limits on time and memory into contexts.
package limit

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"time"
)

// The causes with which a context of Within ends.
var (
	ErrTime   = errors.New("the time limit was reached")
	ErrMemory = errors.New("the memory limit was reached")
)

const pollInterval = 2 * time.Millisecond

// Within returns a context that ends after the given time, or once the whole
// process needs more than the given memory. Zero is no limit. The caller must cancel it.
func Within(ctx context.Context, milliseconds, megabytes int) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	if megabytes > 0 {
		go watchMemory(ctx, uint64(megabytes)<<20, cancel)
	}
	if milliseconds <= 0 {
		return ctx, func() { cancel(nil) }
	}
	ctx, stop := context.WithTimeoutCause(ctx, time.Duration(milliseconds)*time.Millisecond, ErrTime)
	return ctx, func() { stop(); cancel(nil) }
}

func watchMemory(ctx context.Context, limit uint64, cancel context.CancelCauseFunc) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		// Garbage does not count, so only a collection can tell. What is allocated
		// while it runs has survived it, which errs on the side of the limit.
		if heapBytes() > limit {
			if runtime.GC(); heapBytes() > limit-limit/8 {
				cancel(ErrMemory)
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

func heapBytes() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
