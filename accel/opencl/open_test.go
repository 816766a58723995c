package opencl

import (
	"path/filepath"
	"strings"
	"testing"

	"example.org/velopir/accel/internal/backendtest"
	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
)

func TestChoose(t *testing.T) {
	devices := []cl.Device{
		{Name: "cpu-avx512", Platform: "Portable Computing Language", Type: cl.TypeCPU, ComputeUnits: 256, MHz: 4000},
		{Name: "Iris Xe", Type: cl.TypeGPU, ComputeUnits: 96, MHz: 1400, SharesHostMemory: true},
		{Name: "GeForce RTX 3050", Type: cl.TypeGPU, ComputeUnits: 20, MHz: 1700},
		{Name: "GeForce RTX 4060 Ti", Type: cl.TypeGPU, ComputeUnits: 34, MHz: 2500},
		{Name: "Simulator", Type: cl.TypeCPU | cl.TypeGPU | cl.TypeAccelerator, ComputeUnits: 1000, MHz: 1000},
	}
	for selector, want := range map[string]int{"": 3, "0": 0, "1": 1, "iris": 1, "RTX": 3, "3050": 2, "portable": 0} {
		if got, err := choose(devices, selector); err != nil || got != devices[want] {
			t.Errorf("%q chose %q, %v; want %q", selector, got.Name, err, devices[want].Name)
		}
	}
	if got, err := choose(devices[:1], ""); err != nil || typeName(got) != "CPU" {
		t.Errorf("got %+v, %v; want the only device, as a CPU", got, err)
	}
	for _, selector := range []string{"5", "-1", "radeon"} {
		_, err := choose(devices, selector)
		expectError(t, err, selector, "3: GeForce RTX 4060 Ti (GPU), 4: Simulator (CPU)")
	}
}

func TestUsable(t *testing.T) {
	good := bestDevice(t)
	must(t, usable(good))
	for want, spoil := range map[string]func(*cl.Device){
		"OpenCL 1.2 is needed": func(d *cl.Device) { d.Version = "OpenCL 1.1 Mesa" },
		"not available":        func(d *cl.Device) { d.Available = false },
		"no compiler":          func(d *cl.Device) { d.Compiler = false },
		"byte order":           func(d *cl.Device) { d.LittleEndian = !d.LittleEndian },
		"local memory":         func(d *cl.Device) { d.LocalMemory = 16 << 10 },
	} {
		info := good
		spoil(&info)
		_, err := open(info, kernelSources, tfhe.Sets())
		expectError(t, err, want, info.Name)
	}
}

func TestNewOpensAListedDevice(t *testing.T) {
	d := sharedDevice(t)
	devices, err := Devices()
	must(t, err)
	for _, listed := range devices {
		if info := d.Info(); listed.Name == info.Device && listed.Type == info.DeviceType && info.Backend == "gpu" {
			if again, err := New(listed.Name); err != nil || again.(*backend).device != d {
				t.Errorf("got another backend by name, or %v", err)
			}
			return
		}
	}
	t.Errorf("%+v is not among %+v", d.Info(), devices)
}

func expectNoBackend(t *testing.T, parts ...string) {
	t.Helper()
	_, err := Devices()
	expectError(t, err, parts...)
	backend, err := New("")
	expectError(t, err, parts...)
	if backend != nil {
		t.Errorf("got the backend %+v", backend.Info())
	}
}

func TestNoLibrary(t *testing.T) {
	if isChild() {
		expectNoBackend(t, "OpenCL", "use the cpu backend")
	} else {
		rerun(t, nil, cl.LibraryVariable+"="+filepath.Join(t.TempDir(), "absent"))
	}
}

func TestBuildFailureShowsTheLog(t *testing.T) {
	_, err := open(bestDevice(t), mutate("const uint body", "no_such_type body", 0), []tfhe.Params{toy()})
	expectError(t, err, "blind_rotate", "CL_BUILD_PROGRAM_FAILURE", "no_such_type")
}

func TestSelfCheckRefusesAWrongDevice(t *testing.T) {
	// Only the lowest bit of a MUX is wrong, which no decryption would show.
	wrong := kernelSources
	wrong.keySwitch = strings.Replace(wrong.keySwitch, "+ gate->body", "+ gate->body + gate->samples - 1", 1)
	_, err := open(bestDevice(t), wrong, []tfhe.Params{tfhe.Paper()})
	expectError(t, err, "refused", "MUX gate differs from the CPU's")
}

func TestUnknownParameters(t *testing.T) {
	_, err := sharedDevice(t).Load(t.Context(), backendtest.NewKeys(toy(), "toy").Evaluation)
	expectError(t, err, "no kernels for the toy parameters")
}
