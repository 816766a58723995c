package tfhe

import "math/bits"

// SwitchModulus rounds a torus element to a power of X, in [0, 2N).
func SwitchModulus(x uint32, n int) int {
	drop := 32 - bits.Len(uint(n))
	return int((x + 1<<(drop-1)) >> drop)
}

// InitAccumulator sets acc to the noiseless X^−body·T, where coefficient j of T is
// the table's entry for the phase j/2N.
func (p Params) InitAccumulator(acc []uint32, table Table, body int) {
	clear(acc[:p.K*p.N])
	step := uint32(1) << 31 / uint32(p.N)
	for j := range p.N {
		acc[p.K*p.N+j] = table.At(uint32(j+body) * step)
	}
}

// AddExtracted adds to sample, of kN+1 words, the LWE ciphertext under the ring key
// of one of a gate's outputs. A quarter turn is N/2 coefficients, so the first output
// is acc's constant coefficient and the second its middle one.
func (p Params) AddExtracted(sample, acc []uint32, output int) {
	degree := output * p.N / 2
	for part := range p.K {
		to, from := sample[part*p.N:][:p.N], acc[part*p.N:][:p.N]
		for j := range degree + 1 {
			to[j] += from[degree-j]
		}
		for j := degree + 1; j < len(from); j++ {
			to[j] -= from[len(from)+degree-j]
		}
	}
	sample[p.K*p.N] += acc[p.K*p.N+degree]
}
