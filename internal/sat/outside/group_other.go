//go:build !linux

package outside

import "os/exec"

func setProcessGroup(process *exec.Cmd) (kill func() error) {
	return func() error { return process.Process.Kill() }
}
