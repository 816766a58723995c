// Package circuit holds Boolean circuits together with their schedule: which
// gates may run side by side. One circuit is run encrypted, run on plain bits,
// counted and simulated.
package circuit

import (
	"sort"

	"example.org/velopir/internal/fhe/tfhe"
)

// Wire is a value or its negation. Value 0 is the constant 1, the inputs come
// next, and then the outputs of each gate in turn.
type Wire int32

// The constants.
const (
	True  Wire = 0
	False Wire = 1
)

func wireOf(value int) Wire { return Wire(value << 1) }

// Not returns the negated wire, which costs no bootstrap.
func (w Wire) Not() Wire { return w ^ 1 }

// Value returns the number of the value that the wire carries.
func (w Wire) Value() int { return int(w >> 1) }

// Sign is −1 if the wire carries the value's negation, else 1.
func (w Wire) Sign() int32 { return 1 - 2*int32(w&1) }

// Gate is one bootstrapped gate.
type Gate struct {
	Op  tfhe.Op
	In  []Wire
	Out int // the value of its first output
}

// Circuit is immutable and safe to share.
type Circuit struct {
	Inputs  int
	Values  int    // the constant, the inputs and the gates' outputs
	Gates   []Gate // each after those that it reads
	Outputs []Wire

	steps      []step
	successors []int32
}

// step is a node of the schedule: a gate, or the point where strands meet.
// Step 0 is the start.
type step struct {
	gate        int32 // the constant meeting if the step is no gate
	waitsFor    int32
	first, last int32 // its range of successors
}

const meeting = -1

// gateOf returns the gate that computes a value.
func (c *Circuit) gateOf(value int) Gate {
	next := sort.Search(len(c.Gates), func(i int) bool { return c.Gates[i].Out > value })
	return c.Gates[next-1]
}

// Bootstraps counts the blind rotations: two for a MUX and one for another gate.
func (c *Circuit) Bootstraps() (count int) {
	for _, g := range c.Gates {
		count += g.Op.Bootstraps()
	}
	return count
}

// Evaluate runs the circuit on plain bits.
func (c *Circuit) Evaluate(inputs []bool) []bool {
	outputs := make([]bool, len(c.Outputs))
	for i, phase := range c.Phases(inputs) {
		outputs[i] = int32(phase) > 0
	}
	return outputs
}

// Phases gives what the outputs' ciphertexts hold, without their noise.
func (c *Circuit) Phases(inputs []bool) []uint32 {
	values := append(make([]uint32, 0, c.Values), tfhe.Encode(true))
	for _, bit := range inputs[:c.Inputs] {
		values = append(values, tfhe.Encode(bit))
	}
	var phases []uint32
	read := func(wires []Wire) []uint32 {
		phases = phases[:0]
		for _, w := range wires {
			phases = append(phases, uint32(w.Sign())*values[w.Value()])
		}
		return phases
	}
	for _, g := range c.Gates {
		in := read(g.In)
		for output := range g.Op.Outputs() {
			values = append(values, g.Op.Apply(in, output))
		}
	}
	return read(c.Outputs)
}
