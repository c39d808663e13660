package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/bitcraig/bitcraig/internal/option"
)

// The heap is a few large arrays without pointers. Collecting it costs little, so it is done early.
const gcPercent = 20

// tuneMemory sets up the collector. Under a cap on the address space, which the
// runtime would meet with a crash, it also gives options a memory limit if they have none.
func tuneMemory(options *option.Set) {
	runtime.MemProfileRate = 0 // linking the CPU profiler turns it on, and its table takes a megabyte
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
