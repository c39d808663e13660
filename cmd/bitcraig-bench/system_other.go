//go:build !unix

package main

import (
	"math"
	"os"
	"os/exec"
)

// killWithChildren leaves it at killing the solver itself.
func killWithChildren(*exec.Cmd) {}

// peakMegabytes is not known here.
func peakMegabytes(*os.ProcessState) float64 { return math.NaN() }
