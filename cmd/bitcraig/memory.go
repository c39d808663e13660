package main

import (
	"io"
	"os"
	"runtime/debug"

	"github.com/bitcraig/bitcraig/internal/option"
)

// The heap is a few large arrays without pointers. Collecting it costs little, so it is done early.
const gcPercent = 40

// tuneMemory sets up the collector. Under a cap on the address space, which the
// runtime would meet with a crash, it also gives options a memory limit if they have none.
func tuneMemory(options *option.Set) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	if room, capped := addressSpaceLeft(); capped && options.MemoryLimit == 0 {
		// An array that doubles needs its old and its new place at once.
		options.MemoryLimit = max(int(room>>20)/3, 1)
	}
	if options.MemoryLimit > 0 {
		debug.SetMemoryLimit(int64(options.MemoryLimit) << 20)
	}
}

// largeInput is the size from which huge pages repay the time that it takes to get them.
const largeInput = 64 << 10

// A sizingReader turns to huge pages once its input proves to be large.
type sizingReader struct {
	io.Reader
	size int
}

func (r *sizingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if r.size < largeInput {
		if r.size += n; r.size >= largeInput {
			useHugePages()
		}
	}
	return n, err
}
