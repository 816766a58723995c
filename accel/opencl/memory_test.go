package opencl

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"testing"
	"time"

	"example.org/velopir/accel/internal/backendtest"
	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// leaveFree makes the device seem to have so many bytes left, for this test.
func leaveFree(t *testing.T, d *device, bytes int) {
	t.Helper()
	info := d.info
	t.Cleanup(func() { d.info = info })
	d.info.GlobalMemory = uint64(d.usedBytes.Load()) + uint64(bytes)
}

func TestTooLittleMemoryForTheKeys(t *testing.T) {
	d, key := sharedDevice(t), backendtest.SharedKeys(tfhe.Paper()).Evaluation
	leaveFree(t, d, 64<<20)
	_, err := d.Load(t.Context(), key)
	expectError(t, err, "too little memory for the key-switching key", "40.0 MiB needed", "the cpu backend")
	d.info.GlobalMemory, d.info.MaxBuffer = 1<<30, 32<<20
	_, err = d.Load(t.Context(), key)
	expectError(t, err, "too little memory for the bootstrapping key", "32.0 MiB allowed")
}

func TestTheDriversOwnRefusalGetsTheRemedy(t *testing.T) {
	d := &device{}
	expectError(t, d.explain(fmt.Errorf("clCreateBuffer: %w", cl.Status(-4))), "CL_MEM_OBJECT_ALLOCATION_FAILURE (-4)", "smaller table")
}

func TestLaunchesShrinkToFitTheMemory(t *testing.T) {
	const gates = 9
	d, keys := sharedDevice(t), backendtest.SharedKeys(short())
	e := keys.Load(t, d)
	c, bits := backendtest.Independent(tfhe.MUX, gates)
	slots, sample := (1+4*gates)*stride(short())*cl.WordBytes, sampleWords(short())*cl.WordBytes

	leaveFree(t, d, slots+5*sample)
	if !reflect.DeepEqual(keys.Run(t, e, c, bits, scheduler.Options{}), onCPU(t, keys, c, bits)) {
		t.Error("the ciphertexts differ from the CPU's")
	}
	for free, want := range map[int]string{slots + sample: "the extracted samples", slots / 2: "the ciphertexts"} {
		leaveFree(t, d, free)
		_, _, err := scheduler.Run(t.Context(), e, c, keys.Encrypt(bits), scheduler.Options{})
		expectError(t, err, "too little memory for "+want)
	}
}

func TestCancelledLoadReleasesMemory(t *testing.T) {
	d, key := sharedDevice(t), backendtest.SharedKeys(short()).Evaluation
	for polls := 0; ; polls++ {
		e, err := d.Load(backendtest.EndsAfter(t.Context(), polls), key)
		if err == nil && polls > 2 {
			must(t, e.Close())
			return
		}
		if used := d.usedBytes.Load(); !errors.Is(err, context.Canceled) || used != 0 {
			t.Fatalf("after %d polls: got %v with %d bytes in use", polls, err, used)
		}
	}
}

func TestCancelStopsBetweenLaunches(t *testing.T) {
	d, keys := sharedDevice(t), backendtest.SharedKeys(short())
	e := keys.Load(t, d)
	loaded, gates := d.usedBytes.Load(), make([]scheduler.Gate, maxRotations+1)
	for i := range gates {
		gates[i].Out[0] = int32(1 + i)
	}
	e.(*evaluator).pace.limit = 1
	if _, err := runOnce(backendtest.EndsAfter(t.Context(), 1), e, nil, gates); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation after the first launch", err)
	}
	if used := d.usedBytes.Load(); used != loaded {
		t.Errorf("%d bytes in use, want the keys' %d", used, loaded)
	}
}

func TestCancelDoesNotWaitForAnotherRun(t *testing.T) {
	d := &device{turn: make(chan struct{}, 1)}
	d.turn <- struct{}{}
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if err := d.exclusively(ctx, nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
