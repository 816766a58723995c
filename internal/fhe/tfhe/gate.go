package tfhe

import "math/bits"

// Op is a bootstrapped gate. NOT is none: it only negates a ciphertext.
type Op uint8

// The gates. MUX returns its second input if its first is 1, else its third.
const (
	AND Op = iota
	OR
	XOR
	XNOR
	MUX
)

// String returns the gate's name.
func (op Op) String() string { return [...]string{"AND", "OR", "XOR", "XNOR", "MUX"}[op] }

// Apply is the gate on plain bits. Only MUX reads c.
func (op Op) Apply(a, b, c bool) bool {
	return [...]bool{a && b, a || b, a != b, a == b, a && b || !a && c}[op]
}

// Combination is the linear step before a blind rotation: the sum of each input
// times its factor, plus a constant.
type Combination struct {
	Factors  [3]int32
	Constant int32
}

const eighth = int32(Eighth)

var combinations = [...][]Combination{
	AND:  {{[3]int32{1, 1, 0}, -eighth}},
	OR:   {{[3]int32{1, 1, 0}, eighth}},
	XOR:  {{[3]int32{2, 2, 0}, 2 * eighth}},
	XNOR: {{[3]int32{-2, -2, 0}, -2 * eighth}},
	MUX:  {{[3]int32{1, 1, 0}, -eighth}, {[3]int32{-1, 0, 1}, -eighth}},
}

// Combinations lists the gate's blind rotations. Their extracted samples are
// added, with Offset, and key-switched once.
func (op Op) Combinations() []Combination { return combinations[op] }

// Bootstraps is the number of blind rotations: two for MUX, else one.
func (op Op) Bootstraps() int { return len(combinations[op]) }

// Offset is added to the body before the key switch.
func (op Op) Offset() uint32 { return uint32(op.Bootstraps()-1) * Eighth }

// Inputs is the number of inputs.
func (op Op) Inputs() int { return 1 + op.Bootstraps() }

// SwitchModulus rounds a torus element to a power of X, in [0, 2N).
func SwitchModulus(x uint32, n int) int {
	drop := 32 - bits.Len(uint(n))
	return int((x + 1<<(drop-1)) >> drop)
}

// InitAccumulator sets acc to the noiseless X^−body·(1 + X + … + X^(N−1))/8.
func (p Params) InitAccumulator(acc []uint32, body int) {
	clear(acc[:p.K*p.N])
	for j := range p.N {
		acc[p.K*p.N+j] = Encode((j+body)&p.N == 0)
	}
}

// AddExtracted adds to sample, of kN+1 words, the LWE ciphertext of acc's
// constant coefficient under the ring key.
func (p Params) AddExtracted(sample, acc []uint32) {
	for part := range p.K {
		to, from := sample[part*p.N:][:p.N], acc[part*p.N:][:p.N]
		to[0] += from[0]
		for j := 1; j < len(from); j++ {
			to[j] -= from[len(from)-j]
		}
	}
	sample[p.K*p.N] += acc[p.K*p.N]
}
