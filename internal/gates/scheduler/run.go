package scheduler

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/circuit"
)

// Options shape a run. The zero value leaves the choices to the backend.
type Options struct {
	// Parallelism is the paper's n_p: workers on a CPU, gates in flight on a device.
	Parallelism int
	// Batch is the most gates that one worker bootstraps together.
	Batch int
	// Progress, if set, is told the bootstraps of each finished batch, one call at a time.
	Progress func(bootstraps int)
}

// Stats describes a finished run.
type Stats struct {
	Bootstraps     int           // those executed; a MUX is two
	Workers, Batch int           // as the backend planned them
	Busy           time.Duration // the time in Bootstrap, summed over the workers
	PeakSlots      int           // the most ciphertexts held at once, with the inputs
	Device         DeviceTime
}

// Run evaluates a circuit on encrypted inputs, under the circuit's schedule.
func Run(ctx context.Context, e Evaluator, c *circuit.Circuit, inputs []tfhe.LWE, options Options) (outputs []tfhe.LWE, stats Stats, err error) {
	if len(inputs) != c.Inputs {
		return nil, Stats{}, fmt.Errorf("the circuit takes %d inputs, not %d", c.Inputs, len(inputs))
	}
	if options.Parallelism < 0 || options.Batch < 0 {
		return nil, Stats{}, fmt.Errorf("n_p (%d) and batch (%d) must not be negative", options.Parallelism, options.Batch)
	}
	space, err := e.Begin(inputs, c.Values)
	if err != nil {
		return nil, Stats{}, err
	}
	defer func() { err = errors.Join(err, space.Close()) }()

	r := &run{space: space, slots: newSlots(c), progress: options.Progress}
	r.changed.L = &r.mutex
	r.stats.Workers, r.stats.Batch = e.Plan(options.Parallelism, options.Batch)
	r.queue = c.NewQueue(r.stats.Workers, r.stats.Batch)
	ctx, r.stop = context.WithCancel(ctx)
	defer r.stop()
	var workers sync.WaitGroup
	for range min(r.stats.Workers, len(c.Gates)) {
		workers.Go(func() { r.work(ctx) })
	}
	workers.Wait()
	if r.err != nil {
		return nil, Stats{}, r.err
	}
	outputs, err = r.readOutputs(c.Outputs)
	r.stats.PeakSlots, r.stats.Device = int(r.slots.used), space.DeviceTime()
	return outputs, r.stats, err
}

type run struct {
	space    Workspace
	progress func(int)
	stop     context.CancelFunc

	mutex   sync.Mutex // guards what follows
	changed sync.Cond
	queue   *circuit.Queue
	slots   *slots
	stats   Stats
	err     error
}

func (r *run) work(ctx context.Context) {
	var batch []Gate // reused, with each gate's operands
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer r.changed.Broadcast()
	for r.err == nil && !r.queue.Done() {
		gates := r.queue.Take()
		if len(gates) == 0 {
			r.changed.Wait()
			continue
		}
		r.changed.Signal() // the next worker takes what is left, and wakes another
		batch = slices.Grow(batch[:0], len(gates))[:len(gates)]
		for i, index := range gates {
			r.slots.place(&batch[i], index)
		}

		r.mutex.Unlock()
		start, err := time.Now(), ctx.Err()
		if err == nil {
			err = r.space.Bootstrap(ctx, batch)
		}
		took := time.Since(start)
		r.mutex.Lock()

		if err == nil {
			r.finish(gates, batch, took)
		} else if r.err == nil {
			r.err = err
			r.stop()
		}
	}
}

func (r *run) finish(gates []int32, batch []Gate, took time.Duration) {
	bootstraps := 0
	for i, index := range gates {
		r.slots.retire(index)
		bootstraps += batch[i].Op.Bootstraps()
	}
	r.queue.Finish(gates)
	r.stats.Bootstraps += bootstraps
	r.stats.Busy += took
	if r.progress != nil {
		r.progress(bootstraps)
	}
}

func (r *run) readOutputs(wires []circuit.Wire) ([]tfhe.LWE, error) {
	places := make([]int32, len(wires))
	for i, w := range wires {
		places[i] = r.slots.slotOf[w.Value()]
	}
	outputs, err := r.space.Read(places)
	for i, ct := range outputs {
		for j := range ct {
			ct[j] *= uint32(wires[i].Sign())
		}
	}
	return outputs, err
}
