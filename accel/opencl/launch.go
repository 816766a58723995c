package opencl

import (
	"cmp"
	"context"
	"errors"
	"time"

	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/gates/scheduler"
)

// The words of the kernels' Rotation and Switch.
const (
	rotationWords = 7
	switchWords   = 4
)

// scratch is what a launch needs besides the slots and the keys.
type scratch struct{ rotations, switches, samples buffer }

func (w *workspace) releaseScratch() error {
	return w.evaluator.release(&w.scratch.rotations, &w.scratch.switches, &w.scratch.samples)
}

func (w *workspace) Bootstrap(ctx context.Context, gates []scheduler.Gate) error {
	slots := 0
	for _, g := range gates {
		slots = max(slots, int(g.Out)+1)
	}
	for len(gates) > 0 {
		if err := w.evaluator.exclusively(ctx, func() error {
			count, err := w.fit(gates, slots)
			if err != nil {
				return err
			}
			next := gates[:count]
			gates = gates[count:]
			return w.launch(next)
		}); err != nil {
			return err
		}
	}
	return nil
}

// fit returns how many gates the pace and the memory allow in the next launch,
// and makes room for them.
func (w *workspace) fit(gates []scheduler.Gate, slots int) (int, error) {
	e, s := w.evaluator, &w.scratch
	if slots*stride(e.params) > w.slots.words { // the slots come first: a launch can shrink
		if err := cmp.Or(w.releaseScratch(), w.holdSlots(slots)); err != nil {
			return 0, err
		}
	}
	for limit := e.pace.limit; ; {
		count, rotations := 1, gates[0].Op.Bootstraps()
		for ; count < len(gates) && rotations+gates[count].Op.Bootstraps() <= limit; count++ {
			rotations += gates[count].Op.Bootstraps()
		}
		err := cmp.Or(
			e.reserve(&s.samples, "the extracted samples", rotations*sampleWords(e.params)),
			e.reserve(&s.rotations, "the list of rotations", rotations*rotationWords),
			e.reserve(&s.switches, "the list of gates", count*switchWords),
		)
		if !exhausted(err) || count == 1 {
			return count, err
		}
		if releaseErr := w.releaseScratch(); releaseErr != nil {
			return 0, errors.Join(err, releaseErr)
		}
		limit = rotations / 2
	}
}

// launch runs a work-group for each rotation, and then one for each key switch.
func (w *workspace) launch(gates []scheduler.Gate) error {
	e, s, start := w.evaluator, &w.scratch, time.Now()
	rotations, switches := describe(gates)
	if err := cmp.Or(w.write(s.rotations.Buffer, 0, rotations), w.write(s.switches.Buffer, 0, switches)); err != nil {
		return err
	}
	groups := len(rotations) / rotationWords
	if err := w.run(e.rotate, groups, s.samples.Buffer, w.slots.Buffer, s.rotations.Buffer, e.bootstrapKey.Buffer, e.roots.Buffer); err != nil {
		return err
	}
	if err := w.run(e.keySwitch, len(gates), w.slots.Buffer, s.samples.Buffer, s.switches.Buffer, e.switchKey.Buffer); err != nil {
		return err
	}
	e.pace.observe(groups, time.Since(start))
	return nil
}

func (w *workspace) run(k groupKernel, groups int, buffers ...cl.Buffer) error {
	p := w.evaluator.params
	took, err := w.evaluator.queue.Run(k.Kernel, groups, k.items, buffers, uint32(p.LWEDimension), uint32(stride(p)))
	w.kernels.Add(int64(took))
	return err
}

// describe lays gates out as the kernels' Rotation and Switch.
func describe(gates []scheduler.Gate) (rotations, switches []uint32) {
	for _, g := range gates {
		switches = append(switches, uint32(len(rotations)/rotationWords), uint32(g.Op.Bootstraps()), g.Op.Offset(), uint32(g.Out))
		for _, c := range g.Op.Combinations() {
			for _, in := range g.In {
				rotations = append(rotations, uint32(in.Slot))
			}
			for i, in := range g.In {
				rotations = append(rotations, uint32(c.Factors[i]*in.Sign))
			}
			rotations = append(rotations, uint32(c.Constant))
		}
	}
	return rotations, switches
}
