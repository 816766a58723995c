// Package circuit holds Boolean circuits together with their schedule: which
// gates may run side by side. One circuit is run encrypted, run on plain bits,
// counted and simulated.
package circuit

import "example.org/velopir/internal/fhe/tfhe"

// Wire is a value or its negation. Value 0 is the constant 1, the inputs come
// next, and then the output of each gate in turn.
type Wire int32

// The constants.
const (
	True  Wire = 0
	False Wire = 1
)

// Not returns the negated wire, which costs no bootstrap.
func (w Wire) Not() Wire { return w ^ 1 }

// Value returns the number of the value that the wire carries.
func (w Wire) Value() int { return int(w >> 1) }

// Negated reports whether the wire carries the value's negation.
func (w Wire) Negated() bool { return w&1 == 1 }

// Gate is one bootstrapped gate. Unused inputs are True.
type Gate struct {
	Op tfhe.Op
	In [3]Wire
}

// Circuit is immutable and safe to share.
type Circuit struct {
	Inputs  int
	Gates   []Gate // each after those that it reads
	Outputs []Wire

	steps      []step
	successors []int32
}

// step is a node of the schedule: a gate, or the point where strands meet.
// Step 0 is the start.
type step struct {
	gate        int32 // meeting for none
	waitsFor    int32
	first, last int32 // its range of successors
}

const meeting = -1

// ValueOf returns the number of the value that a gate computes.
func (c *Circuit) ValueOf(gate int) int { return 1 + c.Inputs + gate }

// Bootstraps counts the blind rotations: two for a MUX and one for another gate.
func (c *Circuit) Bootstraps() (count int) {
	for _, g := range c.Gates {
		count += g.Op.Bootstraps()
	}
	return count
}

// Evaluate runs the circuit on plain bits.
func (c *Circuit) Evaluate(inputs []bool) []bool {
	values := append(append(make([]bool, 0, c.ValueOf(len(c.Gates))), true), inputs[:c.Inputs]...)
	read := func(w Wire) bool { return values[w.Value()] != w.Negated() }
	for _, g := range c.Gates {
		values = append(values, g.Op.Apply(read(g.In[0]), read(g.In[1]), read(g.In[2])))
	}
	outputs := make([]bool, len(c.Outputs))
	for i, w := range c.Outputs {
		outputs[i] = read(w)
	}
	return outputs
}
