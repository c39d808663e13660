//go:build !linux

package outside

import "os/exec"

func confine(process *exec.Cmd) (kill func() error) {
	return func() error { return process.Process.Kill() }
}
