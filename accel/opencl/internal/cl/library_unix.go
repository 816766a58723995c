//go:build ((linux && !android) || (darwin && !ios)) && (amd64 || arm64) && !noopencl

package cl

import (
	"runtime"
	"sync"
	"syscall"

	"github.com/ebitengine/purego"
)

func openLibrary(path string) (uintptr, error) {
	if path == "" {
		path = "libOpenCL.so.1"
		if runtime.GOOS == "darwin" {
			path = "/System/Library/Frameworks/OpenCL.framework/OpenCL"
		}
	}
	return purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
}

func bind[F any](lib uintptr, name string, function *F) error {
	address, err := purego.Dlsym(lib, name)
	if err == nil {
		purego.RegisterFunc(function, address)
	}
	return err
}

// signalAction has room for any system's struct sigaction.
type signalAction [32]uint64

var (
	sigaction     func(signal int32, set, old *signalAction) int32
	bindSigaction = sync.OnceValue(func() error { return bind(purego.RTLD_DEFAULT, "sigaction", &sigaction) })
)

// SaveSignalHandlers returns a function that puts the present handlers back.
// Drivers and their compilers install their own, and Go needs its handlers to
// recover from a nil dereference and to deliver an interrupt.
func SaveSignalHandlers() (restore func()) {
	saved := map[syscall.Signal]*signalAction{}
	if bindSigaction() == nil {
		for _, signal := range []syscall.Signal{
			syscall.SIGSEGV, syscall.SIGBUS, syscall.SIGFPE, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGPIPE,
		} {
			if action := new(signalAction); sigaction(int32(signal), nil, action) == 0 {
				saved[signal] = action
			}
		}
	}
	return func() {
		for signal, action := range saved {
			sigaction(int32(signal), action, nil) // fails only for a signal that could not be saved
		}
	}
}
