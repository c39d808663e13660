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

const (
	// pollInterval is short enough that the heap grows by a few megabytes at most between two looks.
	pollInterval = 2 * time.Millisecond
	// headroom is the share of the memory limit that a collection must leave free: an eighth.
	headroom = 8
)

// Within returns a context that ends after the given time, or once the whole
// process needs more than the given memory. Zero is no limit. The caller must cancel it.
func Within(ctx context.Context, milliseconds, megabytes int) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	if megabytes > 0 {
		go watchMemory(ctx, megabytes, cancel)
	}
	if milliseconds <= 0 {
		return ctx, func() { cancel(nil) }
	}
	ctx, stop := context.WithTimeoutCause(ctx, time.Duration(milliseconds)*time.Millisecond, ErrTime)
	return ctx, func() { stop(); cancel(nil) }
}

func watchMemory(ctx context.Context, megabytes int, cancel context.CancelCauseFunc) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		if err := CheckMemory(megabytes); err != nil {
			cancel(err)
			return
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

// CheckMemory returns ErrMemory if the process needs more than the given memory. Zero is no limit.
func CheckMemory(megabytes int) error {
	limit := uint64(megabytes) << 20
	if limit == 0 || HeapBytes() <= limit {
		return nil
	}
	// Garbage does not count. If there is little of it, though, going on would mean collecting all the time.
	if runtime.GC(); HeapBytes() <= limit-limit/headroom {
		return nil
	}
	return ErrMemory
}

// HeapBytes returns the size of the heap, with its garbage.
func HeapBytes() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
