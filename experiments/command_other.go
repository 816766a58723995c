//go:build !unix

package experiments

import "os/exec"

// runWithChildren can stop only the command itself here, and not what it starts.
func runWithChildren(cmd *exec.Cmd) error { return cmd.Run() }
