package scheduler_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"sync/atomic"
	"testing"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/internal/gates/scheduler"
)

// clearBackend runs gates on ciphertexts of one noiseless word. Its slots have no
// lock, so the race detector sees any two gates that the scheduler fails to order.
type clearBackend struct {
	slots             []int32
	calls, running    atomic.Int32
	tooMany, tooLarge atomic.Bool
	options           scheduler.Options
	failAt            int32
	closed            bool
}

var errDevice = errors.New("the device is gone")

func (b *clearBackend) Plan(parallelism, batch int) (int, int) { return parallelism, batch }
func (b *clearBackend) DeviceTime() scheduler.DeviceTime       { return scheduler.DeviceTime{} }
func (b *clearBackend) Close() error                           { b.closed = true; return nil }

func (b *clearBackend) Begin(inputs []tfhe.LWE, maxSlots int) (scheduler.Workspace, error) {
	b.slots = make([]int32, maxSlots)
	b.slots[0] = int32(tfhe.Encode(true))
	for i, ct := range inputs {
		b.slots[1+i] = int32(ct[0])
	}
	return b, nil
}

func (b *clearBackend) Bootstrap(_ context.Context, gates []scheduler.Gate) error {
	b.tooMany.CompareAndSwap(false, int(b.running.Add(1)) > b.options.Parallelism)
	b.tooLarge.CompareAndSwap(false, len(gates) > b.options.Batch)
	defer b.running.Add(-1)
	if b.calls.Add(1) == b.failAt {
		return errDevice
	}
	for _, g := range gates { // a device may write any output before it reads any input
		for _, slot := range g.Out[:g.Op.Outputs()] {
			b.slots[slot] = 0
		}
	}
	runtime.Gosched()
	for _, g := range gates {
		var inputs []uint32
		for _, in := range g.In {
			inputs = append(inputs, uint32(b.slots[in.Slot]*in.Sign))
		}
		for output, slot := range g.Out[:g.Op.Outputs()] {
			b.slots[slot] = int32(g.Op.Apply(inputs, output))
		}
	}
	return nil
}

func (b *clearBackend) Read(slots []int32) (outputs []tfhe.LWE, _ error) {
	for _, slot := range slots {
		outputs = append(outputs, tfhe.LWE{uint32(b.slots[slot])})
	}
	return outputs, nil
}

func lookup(t *testing.T, name engine.Circuit, level circuit.Tag) *circuit.Circuit {
	t.Helper()
	variant, err := algorithm.NewVariant(name, 4)
	if err != nil {
		t.Fatal(err)
	}
	return algorithm.Lookup{Mode: algorithm.Modes[engine.IntV], Rows: 11, LocationBits: 3, ValueBits: 9, Selection: algorithm.FirstMatch, Variant: variant}.Circuit(level)
}

func randomInputs(r *rand.Rand, c *circuit.Circuit) (bits []bool, inputs []tfhe.LWE) {
	for i := range c.Inputs {
		bits = append(bits, r.IntN(2) == 1)
		inputs = append(inputs, tfhe.LWE{tfhe.Encode(bits[i])})
	}
	return bits, inputs
}

func TestEveryScheduleGivesThePlainResult(t *testing.T) {
	for _, name := range engine.Circuits() {
		t.Run(string(name), func(t *testing.T) { testEverySchedule(t, name) })
	}
}

func testEverySchedule(t *testing.T, name engine.Circuit) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	for _, level := range []circuit.Tag{algorithm.LevelNone, algorithm.LevelOutermost, algorithm.LevelOuterMid, algorithm.LevelAll} {
		c := lookup(t, name, level)
		for range 40 {
			reported := 0
			b := &clearBackend{options: scheduler.Options{1 + r.IntN(9), 1 + r.IntN(9), func(bootstraps int) { reported += bootstraps }}}
			bits, inputs := randomInputs(r, c)
			outputs, stats, err := scheduler.Run(t.Context(), b, c, inputs, b.options)
			if err != nil {
				t.Fatal(err)
			}
			for i, want := range c.Evaluate(bits) {
				if outputs[i][0] != tfhe.Encode(want) {
					t.Fatalf("level %b, %+v: output %d is wrong", level, stats, i)
				}
			}
			if stats.Bootstraps != c.Bootstraps() || reported != c.Bootstraps() || b.tooMany.Load() || b.tooLarge.Load() || !b.closed {
				t.Fatalf("level %b: %+v, %d of %d reported; too many workers %v, too large a batch %v, closed %v",
					level, stats, reported, c.Bootstraps(), b.tooMany.Load(), b.tooLarge.Load(), b.closed)
			}
			if held := stats.PeakSlots - c.Inputs; held > len(c.Gates)/2 {
				t.Fatalf("level %b held the outputs of %d of %d gates at once", level, held, len(c.Gates))
			}
		}
	}
}

func TestFailureAndCancelStopEveryWorker(t *testing.T) {
	c := lookup(t, engine.CircuitPaper, algorithm.LevelAll)
	_, inputs := randomInputs(rand.New(rand.NewPCG(2, 2)), c)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, b := range map[error]*clearBackend{
		errDevice:        {options: scheduler.Options{Parallelism: 4, Batch: 1}, failAt: 20},
		context.Canceled: {options: scheduler.Options{Parallelism: 4, Batch: 1, Progress: func(int) { cancel() }}},
	} {
		runCtx := t.Context()
		if b.failAt == 0 {
			runCtx = ctx
		}
		if _, _, err := scheduler.Run(runCtx, b, c, inputs, b.options); !errors.Is(err, want) || int(b.calls.Load()) == len(c.Gates) || b.running.Load() != 0 || !b.closed {
			t.Errorf("got %v after %d of %d gates, closed %v; want %v", err, b.calls.Load(), len(c.Gates), b.closed, want)
		}
	}
}
