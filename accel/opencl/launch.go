package opencl

import (
	"context"
	"errors"
	"slices"
	"time"

	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/gates/scheduler"
)

// scratch is what a launch needs besides the slots and the keys.
type scratch struct{ rotations, switches, samples buffer }

func (w *workspace) releaseScratch() error {
	return w.evaluator.release(&w.scratch.rotations, &w.scratch.switches, &w.scratch.samples)
}

func (w *workspace) Bootstrap(ctx context.Context, gates []scheduler.Gate) error {
	slots := 0
	for _, g := range gates {
		slots = max(slots, int(slices.Max(g.Out[:]))+1)
	}
	for len(gates) > 0 {
		if err := w.evaluator.exclusively(ctx, func() error {
			next, err := w.fit(gates, slots)
			if err != nil {
				return err
			}
			gates = gates[next.gates:]
			return w.launch(next)
		}); err != nil {
			return err
		}
	}
	return nil
}

// fit describes as many of the gates as the pace and the memory allow in the next
// launch, and makes room for them.
func (w *workspace) fit(gates []scheduler.Gate, slots int) (description, error) {
	e, s := w.evaluator, &w.scratch
	// The slots get memory before the scratch buffers do, because only a launch can shrink.
	if slots*stride(e.params) > w.slots.words {
		if err := errors.Join(w.releaseScratch(), w.holdSlots(slots)); err != nil {
			return description{}, err
		}
	}
	for limit := e.pace.limit; ; {
		next := describe(gates, limit)
		err := e.reserve(
			need{&s.samples, "the extracted samples", next.samples * sampleWords(e.params)},
			need{&s.rotations, "the list of rotations", len(next.rotationList)},
			need{&s.switches, "the list of key switches", len(next.switchList)},
		)
		if !exhausted(err) || cl.SpoilsContext(err) || next.gates == 1 {
			return next, err
		}
		if releaseErr := w.releaseScratch(); releaseErr != nil {
			return description{}, errors.Join(err, releaseErr)
		}
		limit = next.rotations / 2
	}
}

// launch runs a work-group for each rotation, and then one for each key switch.
func (w *workspace) launch(d description) error {
	e, s, start := w.evaluator, &w.scratch, time.Now()
	if err := w.write(s.rotations.Buffer, 0, d.rotationList); err != nil {
		return err
	}
	if err := w.write(s.switches.Buffer, 0, d.switchList); err != nil {
		return err
	}
	if err := w.run(e.rotate, d.rotations, s.samples.Buffer, w.slots.Buffer, s.rotations.Buffer, e.bootstrapKey.Buffer, e.roots.Buffer); err != nil {
		return err
	}
	if err := w.run(e.keySwitch, d.switches, w.slots.Buffer, s.samples.Buffer, s.switches.Buffer, e.switchKey.Buffer); err != nil {
		return err
	}
	e.pace.observe(d.rotations, time.Since(start))
	return nil
}

func (w *workspace) run(k groupKernel, groups int, buffers ...cl.Buffer) error {
	p := w.evaluator.params
	return w.timeKernel(func() (time.Duration, error) {
		return w.evaluator.queue.Run(k.Kernel, groups, k.items, buffers, uint32(p.LWEDimension), uint32(stride(p)))
	})
}
