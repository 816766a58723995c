// Package host is what the backends in the host's memory share: the slots, the
// linear step and sample extraction. Each brings its own Arithmetic.
package host

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// Arithmetic is one worker's way through the two expensive steps.
type Arithmetic interface {
	// Rotate does step i of each blind rotation: by shifts[r] for accumulators[r].
	Rotate(i int, accumulators [][]uint32, shifts []uint16)
	// KeySwitch subtracts from each output the key rows that its sample's mask selects.
	KeySwitch(outputs, samples [][]uint32)
}

// Stride is the words of an LWE ciphertext with its padding.
func Stride(p tfhe.Params) int {
	return (p.LWELen() + kernel.RowAlignment - 1) / kernel.RowAlignment * kernel.RowAlignment
}

// maxSamples keeps a worker's accumulators and samples within a second-level cache.
// A larger batch is done in parts.
const maxSamples = 64

// NewEvaluator returns an evaluator whose workers each get an Arithmetic of their own.
func NewEvaluator(p tfhe.Params, defaultBatch int, newArithmetic func() Arithmetic) scheduler.Evaluator {
	return &evaluator{params: p, defaultBatch: defaultBatch, newArithmetic: newArithmetic}
}

type evaluator struct {
	params        tfhe.Params
	defaultBatch  int
	newArithmetic func() Arithmetic

	mutex sync.Mutex
	idle  []*worker
}

func (e *evaluator) Plan(parallelism, batch int) (workers, gates int) {
	return cmp.Or(parallelism, runtime.GOMAXPROCS(0)), cmp.Or(batch, e.defaultBatch)
}

func (e *evaluator) Begin(inputs []tfhe.LWE, maxSlots int) (scheduler.Workspace, error) {
	w := &workspace{evaluator: e, slots: make([]tfhe.LWE, maxSlots)}
	w.slots[0] = e.params.Trivial(true)
	for i, ct := range inputs {
		if len(ct) != e.params.LWELen() {
			return nil, fmt.Errorf("input %d has %d words, but the %s parameters need %d", i, len(ct), e.params.Name, e.params.LWELen())
		}
		w.slots[1+i] = ct
	}
	return w, nil
}

func (e *evaluator) Close() error { return nil }

func (e *evaluator) hire() *worker {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if last := len(e.idle) - 1; last >= 0 {
		w := e.idle[last]
		e.idle = e.idle[:last]
		return w
	}
	return newWorker(e.params, e.newArithmetic())
}

func (e *evaluator) dismiss(w *worker) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.idle = append(e.idle, w)
}

type workspace struct {
	evaluator *evaluator
	slots     []tfhe.LWE
}

func (s *workspace) Bootstrap(ctx context.Context, gates []scheduler.Gate) error {
	w := s.evaluator.hire()
	defer s.evaluator.dismiss(w)
	for len(gates) > 0 {
		count, rotations, samples := 0, 0, 0
		for count < len(gates) && samples+gates[count].Op.Samples() <= maxSamples {
			rotations += gates[count].Op.Bootstraps()
			samples += gates[count].Op.Samples()
			count++
		}
		if err := w.bootstrap(ctx, s.slots, gates[:count], rotations); err != nil {
			return err
		}
		gates = gates[count:]
	}
	return nil
}

func (s *workspace) Read(slots []int32) ([]tfhe.LWE, error) {
	copies := make([]tfhe.LWE, len(slots))
	for i, slot := range slots {
		copies[i] = append(tfhe.LWE(nil), s.slots[slot]...)
	}
	return copies, nil
}

func (s *workspace) DeviceTime() scheduler.DeviceTime { return scheduler.DeviceTime{} }

func (s *workspace) Close() error { return nil }
