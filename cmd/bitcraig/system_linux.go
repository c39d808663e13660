package main

import (
	"errors"
	"fmt"
	"math"
	"os"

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
