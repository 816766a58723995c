package opencl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// uploadWords is about how much goes to the device at a time.
const uploadWords = 1 << 20

// evaluator is a key on the device.
type evaluator struct {
	planner
	*device
	*program
	params                         tfhe.Params
	roots, bootstrapKey, switchKey buffer
	pace                           pace // belongs to whoever has the device's turn
}

func (d *device) Load(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error) {
	e, err := d.newEvaluator(ctx, key)
	if err != nil {
		return nil, err
	}
	// Some drivers move a buffer to the device only at its first use. One gate makes them
	// do that now, outside any timed query, and gives the pace its first time.
	if _, err := runOnce(ctx, e, nil, []scheduler.Gate{{Op: tfhe.AND, Out: [tfhe.MaxOutputs]int32{1}}}); err != nil {
		return nil, errors.Join(err, e.Close())
	}
	return e, nil
}

func (d *device) newEvaluator(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error) {
	p := key.Params
	e := &evaluator{device: d, program: d.programs[shapeOf(p)], params: p, pace: newPace()}
	if e.program == nil {
		return nil, fmt.Errorf("the gpu backend has no kernels for the %s parameters", p.Name)
	}
	transforms := newTransforms(p)
	roots := rootTable(transforms)
	err := d.exclusively(ctx, func() error {
		if err := d.reserve(
			need{&e.bootstrapKey, "the bootstrapping key", p.LWEDimension * len(primes) * p.TRGSWLen()},
			need{&e.switchKey, "the key-switching key", p.KeySwitchRows() * stride(p)},
			need{&e.roots, "the roots of unity", len(roots)},
		); err != nil {
			return err
		}
		return d.queue.Write(e.roots.Buffer, 0, roots)
	})
	if err == nil {
		err = e.uploadSteps(ctx, transforms, func(trgsw []uint32, i int) { p.ExpandTRGSW(trgsw, key.Bootstrap, i) })
	}
	if err == nil {
		rows := make([]uint32, e.switchKey.words)
		key.ExpandKeySwitch(rows, stride(p))
		err = e.exclusively(ctx, func() error { return e.queue.Write(e.switchKey.Buffer, 0, rows) })
	}
	if err != nil {
		return nil, errors.Join(err, e.Close())
	}
	return e, nil
}

func rootTable(transforms []transform) (words []uint32) {
	for _, t := range transforms {
		for _, root := range slices.Concat(t.forward, t.backward) {
			words = append(words, uint32(root.factor), uint32(root.quotient))
		}
	}
	return words
}

// uploadSteps transforms the TRGSW ciphertexts that expand writes, and sends them.
func (e *evaluator) uploadSteps(ctx context.Context, transforms []transform, expand func(trgsw []uint32, index int)) error {
	p := e.params
	trgsw, points := make([]uint32, p.TRGSWLen()), make([]int32, p.N)
	return e.upload(ctx, e.bootstrapKey, p.LWEDimension, len(primes)*len(trgsw), func(step []uint32, i int) {
		expand(trgsw, i)
		for k, t := range transforms {
			for start := 0; start < len(trgsw); start += p.N {
				t.spectrum(points, trgsw[start:][:p.N])
				interleave(step[k*len(trgsw)+start:], points)
			}
		}
	}, e.queue.Write)
}

// interleave stores the first vector of every leaf, then the second, which is the
// order in which a work-group reads them.
func interleave(words []uint32, points []int32) {
	const vector = 4
	size := len(points) / leaves
	for leaf := range leaves {
		for j, x := range points[leaf*size:][:size] {
			words[(j/vector*leaves+leaf)*vector+j%vector] = uint32(x)
		}
	}
}

// upload sends rows of the given width, which fill writes, a few at a time.
func (d *device) upload(ctx context.Context, to buffer, rows, width int, fill func(row []uint32, index int), write func(cl.Buffer, int, []uint32) error) error {
	most := min(rows, max(1, uploadWords/width))
	words := make([]uint32, most*width)
	for first := 0; first < rows; first += most {
		count := min(most, rows-first)
		for i := range count {
			fill(words[i*width:][:width], first+i)
		}
		if err := d.exclusively(ctx, func() error { return write(to.Buffer, first*width, words[:count*width]) }); err != nil {
			return err
		}
	}
	return nil
}

type planner struct{}

// Plan has one caller feed the device. The gates in flight are n_p, whatever the
// batch: a gate has a work-group to itself, so there is nothing to batch within one.
func (planner) Plan(parallelism, batch int) (workers, gates int) {
	return 1, cmp.Or(parallelism, batch, maxRotations)
}

func (e *evaluator) Close() error {
	return e.explain(e.release(&e.roots, &e.bootstrapKey, &e.switchKey))
}
