package opencl

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
)

// unavailable skips the test, or fails it where OpenCL is required.
func unavailable(tb testing.TB, reason error) {
	tb.Helper()
	if os.Getenv("VELOPIR_REQUIRE_OPENCL") == "1" {
		tb.Fatalf("VELOPIR_REQUIRE_OPENCL is set, but: %v", reason)
	}
	tb.Skip(reason)
}

// bestDevice describes the device that New would choose.
func bestDevice(tb testing.TB) cl.Device {
	tb.Helper()
	if _, err := Devices(); err != nil {
		unavailable(tb, err)
	}
	found, _ := findDevices()
	info, err := choose(found, "")
	if err != nil {
		tb.Fatal(err)
	}
	return info
}

// sharedDevice is the device of the backend that users get. It must end the test without buffers.
func sharedDevice(tb testing.TB) *device {
	tb.Helper()
	bestDevice(tb)
	b, err := New("")
	if err != nil {
		tb.Fatal(err)
	}
	d := b.(*backend).device
	tb.Cleanup(func() {
		if used := d.usedBytes.Load(); used != 0 {
			tb.Errorf("%d bytes are left on the device", used)
		}
	})
	return d
}

// toy is the smallest shape that the kernels take. It is far too small to decrypt.
func toy() tfhe.Params {
	return tfhe.Params{
		Name: "toy", LWEDimension: 2, Shape: kernel.Shape{N: 512, K: 1, Levels: 1, BaseLog: 8},
		KeySwitchBaseLog: 2, KeySwitchLevels: 1, KeySwitchMultiples: 2,
	}
}

// short is the paper's set with a key of few steps. Its gates are quick and still decrypt.
func short() tfhe.Params {
	p := tfhe.Paper()
	p.Name, p.LWEDimension = "short", 12
	return p
}

const childVariable = "VELOPIR_TEST_CHILD"

func isChild() bool { return os.Getenv(childVariable) != "" }

// rerun runs this test in a new process, because a process loads OpenCL only once.
func rerun(t *testing.T, wrapper []string, environment ...string) string {
	t.Helper()
	words := slices.Concat(wrapper, []string{os.Args[0], "-test.v", "-test.run=^" + strings.ReplaceAll(t.Name(), "/", "$/^") + "$"})
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	command.Env = append(append(os.Environ(), childVariable+"=1"), environment...)
	output, err := command.CombinedOutput()
	if err != nil || !strings.Contains(string(output), "--- PASS: "+t.Name()) {
		t.Fatalf("%v\n%.4000s", err, output)
	}
	return string(output)
}

func expectError(tb testing.TB, err error, parts ...string) {
	tb.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			tb.Errorf("got %v, want an error with %q", err, part)
		}
	}
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
