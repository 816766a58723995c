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
	shifts       []uint16 // by key row, then by rotation
	accumulators [][]uint32
	samples      [][]uint32
	outputs      [][]uint32
	slab         []uint32
}

func newWorker(p tfhe.Params, arithmetic Arithmetic) *worker {
	return &worker{
		Arithmetic: arithmetic, params: p,
		shifts:       make([]uint16, p.LWELen()*maxRotations),
		accumulators: rows(p.TRLWELen()),
		samples:      rows(p.ExtractedDimension() + kernel.RowAlignment),
		outputs:      rows(Stride(p)),
	}
}

func rows(width int) [][]uint32 {
	words, list := kernel.Aligned[uint32](maxRotations*width), make([][]uint32, maxRotations)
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
			p.InitAccumulator(w.accumulators[r], int(w.shifts[p.LWEDimension*rotations+r]))
			r++
		}
	}
	for i := range p.LWEDimension {
		if err := ctx.Err(); err != nil {
			return err
		}
		w.Rotate(i, w.accumulators[:rotations], w.shifts[i*rotations:][:rotations])
	}
	accumulators := w.accumulators
	for i, g := range gates {
		clear(w.samples[i])
		for range g.Op.Bootstraps() {
			p.AddExtracted(w.samples[i], accumulators[0])
			accumulators = accumulators[1:]
		}
		clear(w.outputs[i])
		w.outputs[i][p.LWEDimension] = w.samples[i][p.ExtractedDimension()] + g.Op.Offset()
	}
	w.KeySwitch(w.outputs[:len(gates)], w.samples[:len(gates)])
	for i, g := range gates {
		if slots[g.Out] == nil {
			slots[g.Out] = w.newSlot()
		}
		copy(slots[g.Out], w.outputs[i])
	}
	return nil
}

// combine does the linear step and the modulus switch.
func (w *worker) combine(shifts []uint16, stride int, slots []tfhe.LWE, g scheduler.Gate, c tfhe.Combination) {
	x, y, z := slots[g.In[0].Slot], slots[g.In[1].Slot], slots[g.In[2].Slot]
	fx, fy, fz := uint32(c.Factors[0]*g.In[0].Sign), uint32(c.Factors[1]*g.In[1].Sign), uint32(c.Factors[2]*g.In[2].Sign)
	for i := range x {
		sum := fx*x[i] + fy*y[i] + fz*z[i]
		if i == len(x)-1 {
			sum += uint32(c.Constant)
		}
		shifts[i*stride] = uint16(tfhe.SwitchModulus(sum, w.params.N))
	}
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
