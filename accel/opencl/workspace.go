package opencl

import (
	"context"
	"errors"
	"fmt"

	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// workspace keeps one run's ciphertexts on the device, from Begin to Read.
type workspace struct {
	clocks
	evaluator *evaluator
	maxSlots  int
	slots     buffer
	scratch   scratch
}

func (e *evaluator) Begin(inputs []tfhe.LWE, maxSlots int) (scheduler.Workspace, error) {
	p, ctx := e.params, context.Background()
	for i, ct := range inputs {
		if len(ct) != p.LWELen() {
			return nil, fmt.Errorf("input %d has %d words, but the %s parameters need %d", i, len(ct), p.Name, p.LWELen())
		}
	}
	w, fixed := &workspace{evaluator: e, maxSlots: maxSlots}, append([]tfhe.LWE{p.Trivial(true)}, inputs...)
	err := e.exclusively(ctx, func() error { return w.holdSlots(len(fixed)) })
	if err == nil {
		err = e.upload(ctx, w.slots, len(fixed), stride(p), func(row []uint32, i int) { copy(row, fixed[i]) }, w.write)
	}
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// holdSlots makes room for so many slots, and for as many again if that leaves
// memory for launches. Most circuits reuse slots, and need far fewer than maxSlots.
func (w *workspace) holdSlots(count int) error {
	e, size := w.evaluator, stride(w.evaluator.params)
	if count*size <= w.slots.words {
		return nil
	}
	room := min(e.freeBytes(), int64(e.info.MaxBuffer))/int64(size*cl.WordBytes) - int64(count)
	spare := max(0, min(int64(count), int64(w.maxSlots-count), room/2))
	grown, err := e.allocate("the ciphertexts", (count+int(spare))*size)
	if err != nil {
		return err
	}
	old := w.slots
	w.slots = grown
	if old.words > 0 {
		err = w.timeTransfer(func() error { return e.queue.Copy(grown.Buffer, old.Buffer, old.words) })
	}
	if cl.SpoilsContext(err) {
		err = errors.Join(err, e.drop()) // before the release below can hang
	}
	return errors.Join(err, e.release(&old))
}

func (w *workspace) write(to cl.Buffer, offset int, words []uint32) error {
	return w.timeTransfer(func() error { return w.evaluator.queue.Write(to, offset, words) })
}

func (w *workspace) Read(slots []int32) ([]tfhe.LWE, error) {
	e, copies := w.evaluator, make([]tfhe.LWE, len(slots))
	err := e.exclusively(context.Background(), func() error {
		return w.timeTransfer(func() error {
			for i, slot := range slots {
				copies[i] = make(tfhe.LWE, e.params.LWELen())
				if err := e.queue.Read(copies[i], w.slots.Buffer, int(slot)*stride(e.params)); err != nil {
					return err
				}
			}
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	return copies, nil
}

func (w *workspace) Close() error {
	return w.evaluator.explain(errors.Join(w.evaluator.release(&w.slots), w.releaseScratch()))
}
