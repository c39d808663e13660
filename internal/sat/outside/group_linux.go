package outside

import (
	"os/exec"
	"syscall"
)

// setProcessGroup gives the process a group of its own, so that kill also ends what it starts. It dies with us.
func setProcessGroup(process *exec.Cmd) (kill func() error) {
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	return func() error { return syscall.Kill(-process.Process.Pid, syscall.SIGKILL) }
}
