//go:build !linux

package main

import "os"

// awaitClosedPipe cannot tell here; a closed pipe ends the run at its next reply.
func awaitClosedPipe(*os.File) bool { return false }

func addressSpaceLeft() (bytes uint64, capped bool) { return 0, false }
