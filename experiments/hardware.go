package experiments

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/velopir/accel"
	"example.org/velopir/accel/cpu"
	"example.org/velopir/accel/opencl"
	"example.org/velopir/internal/backends"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/harness/machine"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// realGPU is the only type of device that runs without being asked for.
const realGPU = "GPU"

// hardware is the machine with the backends that have been opened on it.
type hardware struct {
	machine machine.Machine
	device  string // selects the device of the gpu series; empty if they are to be skipped
	opened  map[backendKey]accel.Backend
	gauge   gauge
}

type backendKey struct {
	name   accel.Name
	kernel string
}

func keyOf(c spec.Config) backendKey {
	if c.Backend != accel.CPU {
		return backendKey{name: c.Backend}
	}
	return backendKey{c.Backend, c.Kernel}
}

// listDevices is a variable so that tests can have a GPU.
var listDevices = opencl.Devices

func newHardware(options Options) *hardware {
	h := &hardware{machine: machine.Detect(), device: options.Device, opened: map[backendKey]accel.Backend{}}
	if backend, err := cpu.New(""); err == nil { // a bad VELOPIR_KERNEL is reported when it is used
		h.machine.Kernel = backend.Info().Kernel
	}
	if options.Elsewhere {
		const modestNode = 4 // cores
		h.machine.Cores, h.machine.MemoryBytes = min(h.machine.Cores, modestNode), 0
		return h
	}
	devices, _ := listDevices() // without OpenCL there is no GPU
	for _, d := range devices {
		if d.Type == realGPU {
			h.machine.GPUs, h.device = append(h.machine.GPUs, d.Name), cmp.Or(h.device, strconv.Itoa(d.Index))
		}
	}
	return h
}

func (h *hardware) hasKernel(name string) bool { return slices.Contains(cpu.Kernels(), name) }

func (h *hardware) oversubscribed(c spec.Config) bool {
	return c.Backend != accel.GPU && c.NP > h.machine.Cores
}

func (h *hardware) deviceUsed() bool { return h.opened[backendKey{name: accel.GPU}] != nil }

func (h *hardware) backend(c spec.Config) (accel.Backend, error) {
	key, device := keyOf(c), ""
	if key.name == accel.GPU {
		device = h.device
	}
	if h.opened[key] == nil {
		backend, err := backends.Open(key.name, key.kernel, device)
		if err != nil {
			return nil, err
		}
		h.opened[key] = backend
	}
	return h.opened[key], nil
}

// settle fills in the kernel, the device, n_p and the batch as the backend will have them.
func (h *hardware) settle(ctx context.Context, c *spec.Config) error {
	if !c.InLibrary() {
		return nil
	}
	backend, err := h.backend(*c)
	if err != nil {
		return err
	}
	info := backend.Info()
	// A driver chooses the name, and must not start a spreadsheet's formula with it.
	c.Kernel, c.Device, c.DeviceType = info.Kernel, strings.TrimLeft(strings.Join(strings.Fields(info.Device), " "), "=+-@ "), info.DeviceType
	_, isGate := spec.Gates[c.Op]
	switch {
	case c.Backend != accel.GPU:
		c.NP = cmp.Or(c.NP, h.machine.Cores)
	case isGate && c.Batch > 0 && c.Level != velopir.LevelNone: // a device's batch is its gates in flight
		c.NP = c.Batch
	case c.NP > 0:
		c.Batch = 0
	}
	workers := c.NP
	if c.Engine.Bootstraps() && (c.Batch == 0 || c.Backend == accel.GPU) {
		evaluator, err := h.gauge.evaluator(ctx, backend, *c)
		if err != nil {
			return err
		}
		workers, c.Batch = evaluator.Plan(c.NP, c.Batch)
		c.NP = cmp.Or(c.NP, workers*c.Batch)
	}
	if isGate && c.M == 0 {
		c.M = workers * c.Batch * batchesPerSample(*c)
	}
	return nil
}

// settleAsIfHere lets this processor stand in for a device or a kernel that only
// another machine may have.
func (h *hardware) settleAsIfHere(ctx context.Context, c *spec.Config) error {
	if c.Backend == accel.GPU {
		c.Backend, c.NP = accel.CPU, 0
	}
	if !h.hasKernel(c.Kernel) {
		c.Kernel = ""
	}
	return h.settle(ctx, c)
}

// batchesPerSample lets a vector kernel reach the pace that it has within a circuit.
// Its first batch finds none of the key in the cache, and can take half as long again.
func batchesPerSample(c spec.Config) int {
	const steadyGates = 16
	if c.Backend != accel.CPU || c.Kernel == kernel.Portable {
		return 1
	}
	return (steadyGates + c.Batch - 1) / c.Batch
}

func (h *hardware) notes() []string {
	if backend := h.opened[backendKey{name: accel.GPU}]; backend != nil && backend.Info().DeviceType != realGPU {
		return []string{fmt.Sprintf("The gpu backend runs on %s, an OpenCL device of type %s. Its times are not a GPU's.", backend.Info().Device, backend.Info().DeviceType)}
	}
	return nil
}
