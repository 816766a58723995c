package opencl

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"example.org/velopir/accel/cpu"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// checkSteps is the LWE dimension of the self-check.
const checkSteps = 8

// selfCheck runs a gate of each kind here and on the CPU.
func (d *device) selfCheck(p tfhe.Params) error {
	p.LWEDimension = checkSteps
	return d.compare(d.newEvaluator, p, tfhe.Ops()...)
}

type loader func(context.Context, *tfhe.EvaluationKey) (scheduler.Evaluator, error)

// compare takes arbitrary words for its key and inputs. They decrypt to nothing,
// but every backend must still turn them into the same bits.
func (d *device) compare(load loader, p tfhe.Params, ops ...tfhe.Op) error {
	ctx, random := context.Background(), rand.New(rand.NewPCG(1, 2))
	arbitrary := func(count int) tfhe.Seeded {
		s := tfhe.Seeded{Seed: tfhe.Seed{byte(random.Uint32())}, Bodies: make([]uint32, count)}
		for i := range s.Bodies {
			s.Bodies[i] = random.Uint32()
		}
		return s
	}
	key := &tfhe.EvaluationKey{Params: p, Bootstrap: arbitrary(p.LWEDimension * p.TRGSWBodyLen()), KeySwitch: arbitrary(p.KeySwitchRows())}
	inputs, gates := p.ExpandLWE(arbitrary(3)), make([]scheduler.Gate, len(ops))
	var outputOps []tfhe.Op
	for i, op := range ops {
		gates[i].Op = op
		for k := range op.Inputs() {
			gates[i].In = append(gates[i].In, scheduler.Operand{Slot: int32(1 + k%len(inputs)), Sign: int32(1 - k%2*2)})
		}
		for output := range op.Outputs() {
			gates[i].Out[output] = int32(1 + len(inputs) + len(outputOps))
			outputOps = append(outputOps, op)
		}
	}

	reference, err := cpu.New(cpu.Kernels()[0])
	if err != nil {
		return err
	}
	var outputs [2][]tfhe.LWE
	for i, load := range []loader{reference.Load, load} {
		e, err := load(ctx, key)
		if err != nil {
			return err
		}
		outputs[i], err = runOnce(ctx, e, inputs, gates)
		if err := errors.Join(err, e.Close()); err != nil {
			return err
		}
	}
	for i, op := range outputOps {
		if !slices.Equal(outputs[0][i], outputs[1][i]) {
			return d.explain(fmt.Errorf("refused, because its %s gate differs from the CPU's under the %s parameters; update its driver, or choose another device or the cpu backend", op, p.Name))
		}
	}
	return nil
}

// runOnce bootstraps gates that write the slots after the inputs, and reads those.
func runOnce(ctx context.Context, e scheduler.Evaluator, inputs []tfhe.LWE, gates []scheduler.Gate) (outputs []tfhe.LWE, err error) {
	var slots []int32
	for _, g := range gates {
		slots = append(slots, g.Out[:g.Op.Outputs()]...)
	}
	space, err := e.Begin(inputs, 1+len(inputs)+len(slots))
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, space.Close()) }()
	if err := space.Bootstrap(ctx, gates); err != nil {
		return nil, err
	}
	return space.Read(slots)
}
