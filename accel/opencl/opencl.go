// Package opencl bootstraps whole gates on an OpenCL 1.2 device, with an exact
// integer transform, so that its ciphertexts are those of package cpu. The
// OpenCL library is loaded when it is first needed: nothing here needs cgo.
package opencl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"example.org/velopir/accel"
	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
)

// Device is one OpenCL device.
type Device struct {
	Index    int // its place in Devices, and a selector for New
	Name     string
	Platform string
	Type     string // GPU, CPU, accelerator or other
}

// driverMutex guards backends, each backend's device, and the signal handlers while a driver starts.
var (
	driverMutex sync.Mutex
	backends    = map[cl.ID]*backend{}
)

// Devices lists the devices of every platform. Where there is none, the error
// says why and what to install.
func Devices() ([]Device, error) {
	driverMutex.Lock()
	defer driverMutex.Unlock()
	defer cl.SaveSignalHandlers()()
	found, err := findDevices()
	if len(found) == 0 {
		return nil, err
	}
	devices := make([]Device, len(found))
	for i, d := range found {
		devices[i] = Device{i, d.Name, d.Platform, typeName(d)}
	}
	return devices, nil
}

// New opens the device with the given index or with the given text in its name
// or its platform's. Without a selector it takes the best GPU, or where there is
// no GPU the best other device; Info tells which it is. It compiles the kernels,
// and refuses a device whose gates differ from the CPU's. A device stays open for
// the life of the process, and holds buffers only while keys are loaded. After a
// failure that may leave it hanging, its next use opens it again.
func New(selector string) (accel.Backend, error) {
	b, err := findBackend(selector)
	if err != nil {
		return nil, err
	}
	if _, err := b.working(); err != nil {
		return nil, err
	}
	return b, nil
}

// findBackend returns the same backend for the same device, which it does not yet open.
func findBackend(selector string) (*backend, error) {
	driverMutex.Lock()
	defer driverMutex.Unlock()
	defer cl.SaveSignalHandlers()()
	found, findErr := findDevices()
	if len(found) == 0 {
		return nil, findErr
	}
	info, err := choose(found, selector)
	if err != nil {
		return nil, errors.Join(err, findErr)
	}
	if backends[info.ID] == nil {
		backends[info.ID] = &backend{
			info: infoOf(info),
			open: func() (*device, error) { return open(info, kernelSources, tfhe.Sets()) },
		}
	}
	return backends[info.ID], nil
}

// findDevices returns an error if there is no device, or if a driver failed.
func findDevices() ([]cl.Device, error) {
	found, err := cl.Devices()
	if len(found) == 0 && err == nil {
		err = errors.New("no OpenCL device; install the GPU's OpenCL driver (or pocl-opencl-icd, to run the kernels on the CPU), or use the cpu backend")
	}
	return found, err
}

// typeName tries CPU first, because a simulator claims to be of every type.
func typeName(d cl.Device) string {
	switch {
	case d.Type&cl.TypeCPU != 0:
		return "CPU"
	case d.Type&cl.TypeGPU != 0:
		return "GPU"
	case d.Type&cl.TypeAccelerator != 0:
		return "accelerator"
	default:
		return "other"
	}
}

// firstModelNumber tells a part of a name, such as 4060, from an index.
const firstModelNumber = 100

func choose(devices []cl.Device, selector string) (cl.Device, error) {
	var (
		matches []cl.Device
		choices []string
	)
	index, err := strconv.Atoi(selector)
	byIndex := err == nil && index < firstModelNumber
	for i, d := range devices {
		if byIndex && i == index || !byIndex && strings.Contains(strings.ToLower(d.Name+"\n"+d.Platform), strings.ToLower(selector)) {
			matches = append(matches, d)
		}
		choices = append(choices, fmt.Sprintf("%d: %s (%s)", i, d.Name, typeName(d)))
	}
	if len(matches) == 0 {
		return cl.Device{}, fmt.Errorf("no OpenCL device %q; choose from %s", selector, strings.Join(choices, ", "))
	}
	return slices.MaxFunc(matches, func(a, b cl.Device) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.ComputeUnits*a.MHz, b.ComputeUnits*b.MHz))
	}), nil
}

// rank prefers a GPU, and then one with memory of its own.
func rank(d cl.Device) int {
	kind := 2 * slices.Index([]string{"other", "CPU", "accelerator", "GPU"}, typeName(d))
	if d.SharesHostMemory {
		return kind
	}
	return kind + 1
}
