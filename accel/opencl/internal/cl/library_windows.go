//go:build (amd64 || arm64) && !noopencl

package cl

import (
	"fmt"

	"github.com/ebitengine/purego"
	"golang.org/x/sys/windows"
)

func openLibrary(path string) (uintptr, error) {
	var search uintptr
	if path == "" { // never a file of that name in the working directory
		path, search = "OpenCL.dll", windows.LOAD_LIBRARY_SEARCH_SYSTEM32
	}
	lib, err := windows.LoadLibraryEx(path, 0, search)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", path, err)
	}
	return uintptr(lib), nil
}

func bind[F any](lib uintptr, name string, function *F) error {
	address, err := windows.GetProcAddress(windows.Handle(lib), name)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	purego.RegisterFunc(function, address)
	return nil
}

// SaveSignalHandlers has nothing to save on Windows.
func SaveSignalHandlers() (restore func()) { return func() {} }
