package main

import (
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
