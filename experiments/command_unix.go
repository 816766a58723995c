//go:build unix

package experiments

import (
	"errors"
	"os/exec"
	"syscall"
)

// runWithChildren runs a command in a process group of its own, so that what it starts
// is stopped with it and cannot disturb the next sample.
func runWithChildren(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	err := cmd.Run()
	if errors.Is(err, exec.ErrWaitDelay) { // it has ended, and a child still holds its output
		_ = cmd.Cancel()
	}
	return err
}
