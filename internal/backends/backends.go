// Package backends opens a backend by the name that users give it.
package backends

import (
	"cmp"
	"fmt"

	"example.org/velopir/accel"
	"example.org/velopir/accel/cpu"
	"example.org/velopir/accel/lattigo"
	"example.org/velopir/accel/opencl"
	"example.org/velopir/internal/numeral"
)

// Open returns the named backend, or cpu for no name. The kernel chooses among
// cpu's and the device among gpu's; empty leaves the choice to the backend. What
// cannot be had is an error, never another backend.
func Open(name accel.Name, kernel, device string) (accel.Backend, error) {
	name = cmp.Or(name, accel.CPU)
	backend, err := open(name, kernel, device)
	if err != nil {
		return nil, err
	}
	if only := backend.Info().Kernel; name != accel.CPU && kernel != "" && kernel != only {
		return nil, fmt.Errorf("the %s backend has no kernel %q, only %s", name, kernel, only)
	}
	if name != accel.GPU && device != "" {
		return nil, fmt.Errorf("the %s backend has no device %q; only the gpu backend has devices", name, device)
	}
	return backend, nil
}

func open(name accel.Name, kernel, device string) (accel.Backend, error) {
	switch name {
	case accel.CPU:
		return cpu.New(kernel)
	case accel.Lattigo:
		return lattigo.New(), nil
	case accel.GPU:
		return opencl.New(device)
	default:
		return nil, fmt.Errorf("unknown backend %q; choose from %s", name, numeral.Join(accel.Names(), ", "))
	}
}
