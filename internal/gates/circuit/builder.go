package circuit

import (
	"slices"

	"example.org/velopir/internal/fhe/tfhe"
)

// Tag names the depth of a loop that the paper parallelises.
type Tag uint8

// The tags of the paper's Table 2. A set of them is their bitwise OR.
const (
	Outermost Tag = 1 << iota
	Mid
	Innermost
)

// Builder adds gates to a circuit. They run in the order in which they were
// added, except between the strands of a parallel Block.
type Builder struct {
	circuit  Circuit
	parallel Tag
	current  int32
	edges    [][2]int32
}

// NewBuilder starts a circuit in which blocks with the given tags are parallel.
func NewBuilder(parallel Tag) *Builder {
	return &Builder{circuit: Circuit{Values: 1, steps: []step{{gate: meeting}}}, parallel: parallel}
}

// Input adds a word of inputs. All inputs come before the first gate.
func (b *Builder) Input(bits int) []Wire {
	if len(b.circuit.Gates) > 0 {
		panic("circuit: input after a gate")
	}
	word := make([]Wire, bits)
	for i := range word {
		word[i] = b.addValues(1)
	}
	b.circuit.Inputs += bits
	return word
}

// AND adds the gate x AND y.
func (b *Builder) AND(x, y Wire) Wire { return b.Gate(tfhe.AND, x, y) }

// OR adds the gate x OR y.
func (b *Builder) OR(x, y Wire) Wire { return b.Gate(tfhe.OR, x, y) }

// XOR adds the gate x XOR y.
func (b *Builder) XOR(x, y Wire) Wire { return b.Gate(tfhe.XOR, x, y) }

// XNOR adds the gate x XNOR y.
func (b *Builder) XNOR(x, y Wire) Wire { return b.Gate(tfhe.XNOR, x, y) }

// MUX adds a gate that gives one if choice is 1, else zero.
func (b *Builder) MUX(choice, one, zero Wire) Wire { return b.Gate(tfhe.MUX, choice, one, zero) }

// MaskPair adds the gate tfhe.MaskPair, and returns both its outputs.
func (b *Builder) MaskPair(half, x, y Wire) (ofY, ofXOR Wire) {
	ofY = b.Gate(tfhe.MaskPair, half, x, y)
	return ofY, wireOf(ofY.Value() + 1)
}

// Gate adds any gate, and returns its first output. Inputs beyond those that it reads
// are dropped. Nothing is simplified, so that counts are the paper's.
func (b *Builder) Gate(op tfhe.Op, inputs ...Wire) Wire {
	out := b.addValues(op.Outputs())
	b.addStep(int32(len(b.circuit.Gates)), b.current)
	b.circuit.Gates = append(b.circuit.Gates, Gate{op, slices.Clone(inputs[:min(len(inputs), op.Inputs())]), out.Value()})
	return out
}

func (b *Builder) addValues(count int) (first Wire) {
	first = wireOf(b.circuit.Values)
	b.circuit.Values += count
	return first
}

// IsParallel reports whether blocks with the tag run side by side.
func (b *Builder) IsParallel(tag Tag) bool { return b.parallel&tag != 0 }

// Block is a loop whose rounds do not read each other's results. They run side
// by side if the tag is parallel, else in order.
func (b *Builder) Block(tag Tag, rounds int, round func(i int)) {
	if !b.IsParallel(tag) || rounds < 2 {
		for i := range rounds {
			round(i)
		}
		return
	}
	fork, ends := b.current, make([]int32, rounds)
	for i := range rounds {
		b.current = fork
		round(i)
		ends[i] = b.current
	}
	b.addStep(meeting, ends...)
}

// Shares is a Block on a limited number of threads, each of which runs a fixed
// share of the rounds in order, as under OpenMP's static schedule. Zero threads
// means no limit.
func (b *Builder) Shares(tag Tag, threads, rounds int, round func(i int)) {
	if threads <= 0 || threads > rounds {
		threads = rounds
	}
	b.Block(tag, threads, func(thread int) {
		for i := thread; i < rounds; i += threads {
			round(i)
		}
	})
}

// InOrder calls add with the tag's blocks running in order.
func (b *Builder) InOrder(tag Tag, add func()) {
	before := b.parallel
	b.parallel &^= tag
	add()
	b.parallel = before
}

func (b *Builder) addStep(gate int32, after ...int32) {
	b.current = int32(len(b.circuit.steps))
	b.circuit.steps = append(b.circuit.steps, step{gate: gate, waitsFor: int32(len(after))})
	for _, from := range after {
		b.edges = append(b.edges, [2]int32{from, b.current})
	}
}

// Build returns the circuit. The Builder must not be used afterwards.
func (b *Builder) Build(outputs ...Wire) *Circuit {
	c := b.circuit
	c.Outputs, c.successors = outputs, make([]int32, len(b.edges))
	for _, e := range b.edges {
		c.steps[e[0]].last++
	}
	var start int32
	for i := range c.steps {
		s := &c.steps[i]
		s.first, s.last, start = start, start, start+s.last
	}
	for _, e := range b.edges {
		s := &c.steps[e[0]]
		c.successors[s.last] = e[1]
		s.last++
	}
	return &c
}
