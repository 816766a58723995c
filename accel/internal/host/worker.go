package host

import (
	"context"

	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// slabSlots is how many slots a worker allocates at a time.
const slabSlots = 256

// worker is the scratch space of one Bootstrap call.
type worker struct {
	Arithmetic
	params       tfhe.Params
	sum          tfhe.LWE // of a linear step
	shifts       []uint16 // by key row, then by rotation
	accumulators [][]uint32
	samples      [][]uint32
	outputs      [][]uint32
	slab         []uint32
}

func newWorker(p tfhe.Params, arithmetic Arithmetic) *worker {
	return &worker{
		Arithmetic: arithmetic, params: p,
		sum:          make(tfhe.LWE, p.LWELen()),
		shifts:       make([]uint16, p.LWELen()*maxSamples),
		accumulators: rows(p.TRLWELen()),
		samples:      rows(p.ExtractedDimension() + kernel.RowAlignment),
		outputs:      rows(Stride(p)),
	}
}

func rows(width int) [][]uint32 {
	words, list := kernel.Aligned[uint32](maxSamples*width), make([][]uint32, maxSamples)
	for i := range list {
		list[i] = words[i*width:][:width:width]
	}
	return list
}

// bootstrap keeps the key rows in the outer loop, so that the whole batch shares
// one pass over the keys.
func (w *worker) bootstrap(ctx context.Context, slots []tfhe.LWE, gates []scheduler.Gate, rotations int) error {
	p, r := w.params, 0
	for _, g := range gates {
		for _, c := range g.Op.Combinations() {
			w.combine(w.shifts[r:], rotations, slots, g, c)
			p.InitAccumulator(w.accumulators[r], g.Op.Table(), int(w.shifts[p.LWEDimension*rotations+r]))
			r++
		}
	}
	for i := range p.LWEDimension {
		if err := ctx.Err(); err != nil {
			return err
		}
		w.Rotate(i, w.accumulators[:rotations], w.shifts[i*rotations:][:rotations])
	}
	outputs := w.extract(gates)
	w.KeySwitch(outputs, w.samples[:len(outputs)])
	for _, g := range gates {
		for _, slot := range g.Out[:g.Op.Outputs()] {
			if slots[slot] == nil {
				slots[slot] = w.newSlot()
			}
			copy(slots[slot], outputs[0])
			outputs = outputs[1:]
		}
	}
	return nil
}

// combine does the linear step and the modulus switch.
func (w *worker) combine(shifts []uint16, stride int, slots []tfhe.LWE, g scheduler.Gate, c tfhe.Combination) {
	sum := w.sum
	clear(sum)
	sum[len(sum)-1] = uint32(c.Constant)
	for k, in := range g.In {
		factor := uint32(c.Factors[k] * in.Sign)
		for i, word := range slots[in.Slot] {
			sum[i] += factor * word
		}
	}
	for i, word := range sum {
		shifts[i*stride] = uint16(tfhe.SwitchModulus(word, w.params.N))
	}
}

// extract fills a sample for each of the gates' outputs. It returns the outputs as the
// key switch starts them, with only their bodies.
func (w *worker) extract(gates []scheduler.Gate) [][]uint32 {
	p, accumulators, count := w.params, w.accumulators, 0
	for _, g := range gates {
		for output := range g.Op.Outputs() {
			sample := w.samples[count]
			clear(sample)
			for _, acc := range accumulators[:g.Op.Bootstraps()] {
				p.AddExtracted(sample, acc, output)
			}
			clear(w.outputs[count])
			w.outputs[count][p.LWEDimension] = sample[p.ExtractedDimension()] + g.Op.Offset()
			count++
		}
		accumulators = accumulators[g.Op.Bootstraps():]
	}
	return w.outputs[:count]
}

func (w *worker) newSlot() tfhe.LWE {
	size := w.params.LWELen()
	if len(w.slab) == 0 {
		w.slab = make([]uint32, slabSlots*size)
	}
	slot := w.slab[:size:size]
	w.slab = w.slab[size:]
	return slot
}
