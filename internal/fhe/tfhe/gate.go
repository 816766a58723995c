package tfhe

import "slices"

// Op is a bootstrapped gate: a linear combination of its inputs, a blind rotation
// that looks the result up in a table, and a key switch. NOT is not among them,
// because it only negates a ciphertext.
type Op uint8

// The paper's gates read and give bits, which are ±1/8.
const (
	AND Op = iota
	OR
	XOR
	XNOR
	// MUX gives its second input if its first is 1, else its third.
	MUX
)

// The lean circuit's gates also pass other torus elements between them. A tally is
// 0 for "no difference", and 1/8 or 2/8 for "some difference". A half bit is ±1/16.
const (
	// Majority gives the bit that at least two of three bits have.
	Majority Op = MUX + 1 + iota
	// WideXOR gives the XOR of exactly WideXOR.Inputs() bits.
	WideXOR
	// Differ gives the tally of the bits x0, y0 and, if given, x1, y1: it is 0 if
	// x0 = y0 and x1 = y1.
	Differ
	// Tally joins up to three tallies into one.
	Tally
	// IsZero gives the bit that says that up to two tallies are 0.
	IsZero
	// Halve turns a bit into a half bit.
	Halve
	// MaskPair reads a half bit v and the bits x and y, and gives two shares: of
	// v AND y, and of v AND (x XOR y). A share plus the bit v is 1/2 for 1 and 0 for 0.
	MaskPair
	// Parity gives the XOR of the bits that its shares stand for. Each share comes
	// with its bit v, as another input.
	Parity
)

// Ops lists the gates.
func Ops() []Op {
	ops := make([]Op, len(definitions))
	for i := range ops {
		ops[i] = Op(i)
	}
	return ops
}

// MaxOutputs is the most outputs that a gate has.
const MaxOutputs = 2

// Combination is the linear step before a blind rotation: the sum of each input
// times its factor, plus a constant. An input that is left out counts as zero.
type Combination struct {
	Factors  []int32
	Constant int32
}

// Table holds what a rotation gives for a phase in each of the first four eighths of
// the torus. Since X^N = −1, a phase half a turn further gives the negation.
type Table [4]int32

// At returns the entry for a phase.
func (t Table) At(phase uint32) uint32 {
	entry := uint32(t[phase/Eighth%4])
	if int32(phase) < 0 {
		return -entry
	}
	return entry
}

type definition struct {
	name         string
	combinations []Combination
	table        Table
	margin       int32 // the least distance from a phase of valid inputs to a phase with another result
	offset       int32
	outputs      int
}

const (
	sixteenth = int32(Eighth / 2)
	eighth    = 2 * sixteenth
	quarter   = 4 * sixteenth

	// parityInputs is as many outputs of other gates as can be added within a margin
	// of 1/4, with room to spare under 2^−64. Doubling an input quadruples its variance.
	parityInputs  = 56
	wideXORInputs = parityInputs / 4
)

// sign gives the bit 1 for a phase in the first half of the torus.
var sign = Table{eighth, eighth, eighth, eighth}

func linear(constant int32, factors ...int32) []Combination {
	return []Combination{{factors, constant}}
}

var definitions = [...]definition{
	AND:  {"AND", linear(-eighth, 1, 1), sign, eighth, 0, 1},
	OR:   {"OR", linear(eighth, 1, 1), sign, eighth, 0, 1},
	XOR:  {"XOR", linear(quarter, 2, 2), sign, quarter, 0, 1},
	XNOR: {"XNOR", linear(-quarter, -2, -2), sign, quarter, 0, 1},
	// The two rotations are "first AND second" and "NOT first AND third".
	MUX: {"MUX", append(linear(-eighth, 1, 1, 0), linear(-eighth, -1, 0, 1)...), sign, eighth, eighth, 1},

	// The sum of three bits is ±1/8 or ±3/8, and its sign is their majority.
	Majority: {"Majority", linear(0, 1, 1, 1), sign, eighth, 0, 1},
	// A doubled bit is −1/4, plus 1/2 if it is 1. The constant takes all zeros to −1/4.
	WideXOR: {"WideXOR", linear((wideXORInputs-1)%4*quarter, slices.Repeat([]int32{2}, wideXORInputs)...), sign, quarter, 0, 1},
	// x0 − y0 + 2(x1 − y1) is 0 if both pairs agree, ±1/4 if the first does not, and
	// else 1/2. These give 0, 1/8 and 2/8: the table cannot give the last two one value.
	Differ: {"Differ", linear(eighth, 1, -1, 2, -2), Table{-eighth, -eighth, 0, 0}, eighth, eighth, 1},
	// Three tallies add up to at most 6/8, so their sum is 0 only if all are.
	Tally: {"Tally", linear(sixteenth, 1, 1, 1), Table{-eighth, 0, 0, 0}, sixteenth, eighth, 1},
	// Two tallies add up to at most 4/8, which gives the first entry's negation.
	IsZero: {"IsZero", linear(sixteenth, 1, 1), Table{eighth, -eighth, -eighth, -eighth}, sixteenth, 0, 1},
	Halve:  {"Halve", linear(0, 1), Table{sixteenth, sixteenth, sixteenth, sixteenth}, eighth, 0, 1},
	// The phase is in eighth number v + 2x + 4y. An even one gives 0, and an odd one
	// −1/4 or 1/4 as y is 0 or 1. A quarter turn further, x carries into y.
	MaskPair: {"MaskPair", linear(-4*eighth, 1, 1, 2), Table{0, -quarter, 0, -quarter}, sixteenth, eighth, 2},
	// The inputs add up to 0 or 1/2.
	Parity: {"Parity", linear(-quarter, slices.Repeat([]int32{1}, parityInputs)...), sign, quarter, 0, 1},
}

// String returns the gate's name.
func (op Op) String() string { return definitions[op].name }

// Combinations lists the gate's blind rotations. Their extracted samples are
// added, with Offset, and key-switched once for each output.
func (op Op) Combinations() []Combination { return definitions[op].combinations }

// Bootstraps is the number of blind rotations: two for MUX, else one.
func (op Op) Bootstraps() int { return len(op.Combinations()) }

// Table is what the gate's rotations look up.
func (op Op) Table() Table { return definitions[op].table }

// Offset is added to the body before the key switch.
func (op Op) Offset() uint32 { return uint32(definitions[op].offset) }

// Inputs is the most inputs that the gate reads.
func (op Op) Inputs() int { return len(op.Combinations()[0].Factors) }

// Outputs is the number of outputs. Each reads the table a quarter turn after the one
// before, which costs a key switch and no rotation.
func (op Op) Outputs() int { return definitions[op].outputs }

// Samples is the number of samples that are extracted from the gate's rotations.
func (op Op) Samples() int { return op.Bootstraps() * op.Outputs() }

// Margin is the noise, as a fraction of the torus, below which the gate is right.
func (op Op) Margin() float64 { return Distance(uint32(definitions[op].margin), 0) }

// Phase is the linear step on plain torus elements.
func (c Combination) Phase(inputs []uint32) uint32 {
	phase := uint32(c.Constant)
	for i, input := range inputs {
		phase += uint32(c.Factors[i]) * input
	}
	return phase
}

// Apply gives one of the gate's outputs on plain torus elements.
func (op Op) Apply(inputs []uint32, output int) uint32 {
	sum := op.Offset()
	for _, c := range op.Combinations() {
		sum += op.Table().At(c.Phase(inputs) + uint32(output)*uint32(quarter))
	}
	return sum
}
