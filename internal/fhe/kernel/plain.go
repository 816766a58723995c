package kernel

// BytePlanes is the number of plaintexts in a polynomial of words: one in each byte.
const BytePlanes = 4

// AddPlainProduct adds to the Multiplier's running sum a plaintext times a TRLWE
// ciphertext, given by its spectrum. The plaintext's coefficients are one byte of
// each word, read as signed; plane 0 is the least significant.
func (m *Multiplier) AddPlainProduct(words []uint32, plane int, spectrum []float64) {
	m.multiplyRow(m.sums, m.work, words[:m.N], spectrum[:len(m.sums)], m.roots, uint32(24-8*plane), 24, m.K+1, &m.ahead)
}

// TakeSum writes the running sum into a TRLWE ciphertext, and starts a new one. It
// must come before any other product, since they all use the same sum.
func (m *Multiplier) TakeSum(dst []uint32) {
	clear(dst)
	m.addSums(dst, dst)
}
