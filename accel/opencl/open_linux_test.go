package opencl

import (
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"testing"
	"time"

	"example.org/velopir/accel/internal/backendtest"
	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/gates/scheduler"
)

func TestNoDevice(t *testing.T) {
	if isChild() {
		expectNoBackend(t, "no OpenCL device", "pocl-opencl-icd")
		return
	}
	bestDevice(t)
	rerun(t, nil, "OCL_ICD_VENDORS="+t.TempDir(), "OCL_ICD_FILENAMES=", cl.LibraryVariable+"=")
}

func TestLibraryThatIsNotOpenCL(t *testing.T) {
	if isChild() {
		expectNoBackend(t, "incomplete", "clGetPlatformIDs")
		return
	}
	bestDevice(t)
	rerun(t, nil, cl.LibraryVariable+"=libm.so.6")
}

func TestSignalsSurviveTheDriver(t *testing.T) {
	keys := backendtest.SharedKeys(short())
	c, bits := backendtest.EveryGate()
	keys.Run(t, keys.Load(t, sharedDevice(t)), c, bits, scheduler.Options{})

	dereference := func(p *int) (_ int, recovered bool) {
		defer func() { _, recovered = recover().(runtime.Error) }()
		return *p, false
	}
	for range 2 { // a foreign handler may work only once
		if _, recovered := dereference(nil); !recovered {
			t.Error("a nil dereference did not panic")
		}
	}

	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	must(t, syscall.Kill(os.Getpid(), syscall.SIGINT))
	select {
	case <-interrupts:
	case <-time.After(time.Minute):
		t.Error("the interrupt did not arrive")
	}
}
