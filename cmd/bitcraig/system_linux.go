package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"

	"golang.org/x/sys/unix"
)

// awaitClosedPipe returns true once nobody reads from out, and false if it is no pipe.
// Without it, the solver of a client that died would run on until its next reply.
func awaitClosedPipe(out *os.File) bool {
	if info, err := out.Stat(); err != nil || info.Mode()&os.ModeNamedPipe == 0 {
		return false
	}
	for fds := []unix.PollFd{{Fd: int32(out.Fd())}}; ; {
		if _, err := unix.Poll(fds, -1); !errors.Is(err, unix.EINTR) {
			return err == nil && fds[0].Revents&unix.POLLERR != 0
		}
	}
}

// addressSpaceLeft returns how many more bytes the process may map, if there is a cap.
func addressSpaceLeft() (bytes uint64, capped bool) {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &limit) != nil || limit.Cur > math.MaxInt64 {
		return 0, false
	}
	status, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return 0, false
	}
	var pages uint64
	_, err = fmt.Sscan(string(status), &pages)
	return limit.Cur - min(pages*uint64(os.Getpagesize()), limit.Cur), err == nil
}

// useHugePages asks for huge pages under the heap, where they are given only on
// request: faults on small ones take a quarter of a short run. The runtime has no
// switch for this, so a block is allocated, advised and freed, and the heap grows into its place.
func useHugePages() {
	mode, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if err != nil || !strings.Contains(string(mode), "[madvise]") {
		return
	}
	_ = unix.Madvise(make([]byte, 256<<20), unix.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
