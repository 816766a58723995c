package opencl

import (
	"context"
	"sync"

	"example.org/velopir/accel"
	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// backend is a device that is opened again whenever its context has been dropped.
// A server keeps its backend and its sessions for long, so both must outlive a context.
type backend struct {
	info   accel.Info
	open   func() (*device, error)
	device *device // guarded by driverMutex
}

func (b *backend) Info() accel.Info { return b.info }

// working returns the device, with a context that has not been dropped.
func (b *backend) working() (*device, error) {
	driverMutex.Lock()
	defer driverMutex.Unlock()
	if b.device == nil || b.device.dropped.Load() {
		defer cl.SaveSignalHandlers()()
		d, err := b.open()
		if err != nil {
			return nil, err
		}
		b.device = d
	}
	return b.device, nil
}

func (b *backend) Load(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error) {
	k := &keptKey{backend: b, key: key}
	if _, err := k.loaded(ctx); err != nil {
		return nil, err
	}
	return k, nil
}

// keptKey keeps a key in the host's memory too, to load it again into a new context.
type keptKey struct {
	planner
	backend *backend
	key     *tfhe.EvaluationKey

	mutex     sync.Mutex // guards what follows
	device    *device
	evaluator scheduler.Evaluator
}

func (k *keptKey) loaded(ctx context.Context) (scheduler.Evaluator, error) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.device != nil && !k.device.dropped.Load() {
		return k.evaluator, nil
	}
	d, err := k.backend.working()
	if err != nil {
		return nil, err
	}
	e, err := d.Load(ctx, k.key)
	if err != nil {
		return nil, err
	}
	k.device, k.evaluator = d, e // the old evaluator's buffers went with its context
	return e, nil
}

func (k *keptKey) Begin(inputs []tfhe.LWE, maxSlots int) (scheduler.Workspace, error) {
	e, err := k.loaded(context.Background())
	if err != nil {
		return nil, err
	}
	return e.Begin(inputs, maxSlots)
}

func (k *keptKey) Close() error { return k.evaluator.Close() }
