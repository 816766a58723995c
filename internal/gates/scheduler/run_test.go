package scheduler

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"sync/atomic"
	"testing"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/internal/gates/circuit"
)

// clearBackend runs gates on ciphertexts of one noiseless word. Its slots have no
// lock, so the race detector sees any two gates that the scheduler fails to order.
type clearBackend struct {
	slots             []int32
	calls, running    atomic.Int32
	tooMany, tooLarge atomic.Bool
	options           Options
	failAt            int32
	closed            bool
}

var errDevice = errors.New("the device is gone")

func (b *clearBackend) Plan(parallelism, batch int) (int, int) { return parallelism, batch }
func (b *clearBackend) DeviceTime() DeviceTime                 { return DeviceTime{} }
func (b *clearBackend) Close() error                           { b.closed = true; return nil }

func (b *clearBackend) Begin(inputs []tfhe.LWE, maxSlots int) (Workspace, error) {
	b.slots = make([]int32, maxSlots)
	b.slots[0] = 1
	for i, ct := range inputs {
		b.slots[1+i] = int32(ct[0])
	}
	return b, nil
}

func (b *clearBackend) Bootstrap(_ context.Context, gates []Gate) error {
	b.tooMany.CompareAndSwap(false, int(b.running.Add(1)) > b.options.Parallelism)
	b.tooLarge.CompareAndSwap(false, len(gates) > b.options.Batch)
	defer b.running.Add(-1)
	if b.calls.Add(1) == b.failAt {
		return errDevice
	}
	for _, g := range gates { // a device may write any output before it reads any input
		b.slots[g.Out] = 0
	}
	runtime.Gosched()
	for _, g := range gates {
		read := func(i int) bool { return b.slots[g.In[i].Slot]*g.In[i].Sign > 0 }
		b.slots[g.Out] = int32(tfhe.Encode(g.Op.Apply(read(0), read(1), read(2))))
	}
	return nil
}

func (b *clearBackend) Read(slots []int32) (outputs []tfhe.LWE, _ error) {
	for _, slot := range slots {
		outputs = append(outputs, tfhe.LWE{uint32(b.slots[slot])})
	}
	return outputs, nil
}

func lookup(level circuit.Tag) *circuit.Circuit {
	return algorithm.Lookup{Mode: algorithm.Modes["intv"], Rows: 11, LocationBits: 3, ValueBits: 9, Selection: algorithm.FirstMatch}.Circuit(level)
}

func randomInputs(r *rand.Rand, c *circuit.Circuit) (bits []bool, inputs []tfhe.LWE) {
	for i := range c.Inputs {
		bits = append(bits, r.IntN(2) == 1)
		inputs = append(inputs, tfhe.LWE{tfhe.Encode(bits[i])})
	}
	return bits, inputs
}

func TestEveryScheduleGivesThePlainResult(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, level := range []circuit.Tag{algorithm.LevelNone, algorithm.LevelOutermost, algorithm.LevelOuterMid, algorithm.LevelAll} {
		c := lookup(level)
		for range 40 {
			reported := 0
			b := &clearBackend{options: Options{1 + r.IntN(9), 1 + r.IntN(9), func(bootstraps int) { reported += bootstraps }}}
			bits, inputs := randomInputs(r, c)
			outputs, stats, err := Run(t.Context(), b, c, inputs, b.options)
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
	c := lookup(algorithm.LevelAll)
	_, inputs := randomInputs(rand.New(rand.NewPCG(2, 2)), c)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, b := range map[error]*clearBackend{
		errDevice:        {options: Options{Parallelism: 4, Batch: 1}, failAt: 20},
		context.Canceled: {options: Options{Parallelism: 4, Batch: 1, Progress: func(int) { cancel() }}},
	} {
		runCtx := t.Context()
		if b.failAt == 0 {
			runCtx = ctx
		}
		if _, _, err := Run(runCtx, b, c, inputs, b.options); !errors.Is(err, want) || int(b.calls.Load()) == len(c.Gates) || b.running.Load() != 0 || !b.closed {
			t.Errorf("got %v after %d of %d gates, closed %v; want %v", err, b.calls.Load(), len(c.Gates), b.closed, want)
		}
	}
}
