//go:build !(((linux && !android) || (darwin && !ios) || windows) && (amd64 || arm64)) || noopencl

package cl

import (
	"errors"
	"fmt"
)

func openLibrary(string) (uintptr, error) {
	return 0, fmt.Errorf("this build cannot load OpenCL (%w); build for Linux, macOS or Windows on amd64 or arm64 without the noopencl tag, or use the cpu backend", errors.ErrUnsupported)
}

func bind[F any](uintptr, string, *F) error { return errors.ErrUnsupported }

// SaveSignalHandlers has nothing to save where no driver is loaded.
func SaveSignalHandlers() (restore func()) { return func() {} }
