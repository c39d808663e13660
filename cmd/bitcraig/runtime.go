package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/bitcraig/bitcraig/internal/base/option"
)

// The heap is mostly arrays without pointers. Collecting it costs little, so it is done early:
// less so in a dialogue or a model check, whose many small queries leave far more garbage.
const (
	scriptGCPercent   = 20
	dialogueGCPercent = 60
)

// tuneMemory sets up the collector. Under a cap on the address space, which the
// runtime would meet with a crash, it also gives options a memory limit if they have none.
func tuneMemory(options *option.Set, gcPercent int) {
	runtime.MemProfileRate = 0 // linking the CPU profiler turns it on, and its table takes a megabyte
	if os.Getenv("GOGC") == "" {
		afterFirstCollection(func() { debug.SetGCPercent(gcPercent) })
	}
	if room, capped := addressSpaceLeft(); capped && options.MemoryLimit == 0 {
		// An array that doubles needs its old and its new place at once.
		options.MemoryLimit = max(int(room>>20)/3, 1)
	}
	if options.MemoryLimit > 0 {
		debug.SetMemoryLimit(int64(options.MemoryLimit) << 20)
	}
}

// shareCores returns the function that holds the runtime to as many cores as there are threads.
// A collector on a core of its own costs a lone thread more in signals than it saves.
func shareCores() func(threads int) {
	var (
		mutex       sync.Mutex
		isCollected bool
	)
	cores := runtime.GOMAXPROCS(0)
	wanted := cores
	afterFirstCollection(func() {
		mutex.Lock()
		defer mutex.Unlock()
		isCollected = true
		runtime.GOMAXPROCS(wanted)
	})
	return func(threads int) {
		mutex.Lock()
		defer mutex.Unlock()
		if wanted = min(threads, cores); isCollected {
			runtime.GOMAXPROCS(wanted)
		}
	}
}

// afterFirstCollection puts off a change to the runtime, which stops the world and touches
// dozens of pages. A small script ends within the first 4 MB, and pays for neither that nor a collection.
func afterFirstCollection(change func()) {
	runtime.AddCleanup(new(*byte), func(struct{}) { change() }, struct{}{})
}
