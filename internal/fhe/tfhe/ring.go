package tfhe

import (
	"slices"

	"example.org/velopir/internal/fhe/kernel"
)

// ringKey multiplies masks by the ring key. It is an external product with a
// noiseless TRGSW of the key, whose two 16-bit digits cover all 32 bits.
type ringKey struct {
	*kernel.Multiplier
	spectrum      []float64
	zero, product []uint32
}

func (k *SecretKey) ringKey() *ringKey {
	shape := kernel.Shape{N: k.Params.N, K: k.Params.K, Levels: 2, BaseLog: 16}
	m, err := kernel.Fastest().NewMultiplier(shape)
	if err != nil { // only the portable kernel takes the tiny degrees that tests use
		portable, _ := kernel.ByName(kernel.Portable)
		m, err = portable.NewMultiplier(shape)
		if err != nil {
			panic(err)
		}
	}
	trgsw := make([]uint32, shape.TRGSWLen())
	for i, bit := range k.Ring {
		body := i/shape.N*2*shape.TRLWELen() + shape.K*shape.N + i%shape.N
		trgsw[body], trgsw[body+shape.TRLWELen()] = bit<<16, bit
	}
	r := &ringKey{m, kernel.Aligned[float64](len(trgsw)), make([]uint32, shape.TRLWELen()), make([]uint32, shape.TRLWELen())}
	m.Transform(r.spectrum, trgsw)
	return r
}

// timesMask returns Σ a_i·s_i, valid until the next call. It ignores the body.
func (r *ringKey) timesMask(trlwe []uint32) []uint32 {
	r.Select(r.product, r.zero, trlwe, r.spectrum)
	return r.product[r.K*r.N:]
}

// AppendTRLWE adds to s an encryption of each constant polynomial. Their masks are
// numbered on from the rows that s has, so none is used twice.
func (k *SecretKey) AppendTRLWE(s Seeded, constants []uint32, random *Random) Seeded {
	p := k.Params
	masks, key, trlwe := s.Seed.masks(), k.ringKey(), make([]uint32, p.TRLWELen())
	s.Bodies = slices.Grow(s.Bodies, len(constants)*p.N)
	for _, constant := range constants {
		start := len(s.Bodies)
		masks.fill(trlwe[:p.K*p.N], start/p.N)
		for _, v := range key.timesMask(trlwe) {
			s.Bodies = append(s.Bodies, v+random.noise(p.RingSigma))
		}
		s.Bodies[start] += constant
	}
	return s
}

// EncryptTRGSW encrypts each bit as a TRGSW ciphertext: encryptions of zero, to which
// the bit is added at the weight of each digit. The usual form adds it to a mask. Here
// the body takes the bit times the key instead, so that the masks remain the seed's.
func (k *SecretKey) EncryptTRGSW(bits []uint32, random *Random) Seeded {
	p := k.Params
	s := k.AppendTRLWE(Seeded{Seed: random.seed()}, make([]uint32, len(bits)*p.Rows()), random)
	for row := range len(bits) * p.Rows() {
		body := s.Bodies[row*p.N:][:p.N]
		part, level := row%p.Rows()/p.Levels, row%p.Levels
		message := bits[row/p.Rows()] << (32 - (level+1)*p.BaseLog)
		if part == p.K {
			body[0] += message
			continue
		}
		for j, keyBit := range k.Ring[part*p.N:][:p.N] {
			body[j] -= message * keyBit
		}
	}
	return s
}

// ExpandTRGSW writes ciphertext number index of s into trgsw.
func (p Params) ExpandTRGSW(trgsw []uint32, s Seeded, index int) {
	p.ExpandTRLWE(trgsw[:p.TRGSWLen()], s, index*p.Rows())
}

// ExpandTRLWE fills trlwes with the rows of s from number first on.
func (p Params) ExpandTRLWE(trlwes []uint32, s Seeded, first int) {
	masks, row := s.Seed.masks(), first
	for trlwe := range slices.Chunk(trlwes, p.TRLWELen()) {
		masks.fill(trlwe[:p.K*p.N], row)
		copy(trlwe[p.K*p.N:], s.Bodies[row*p.N:][:p.N])
		row++
	}
}

// RingPhases returns the noisy messages of consecutive TRLWE ciphertexts.
func (k *SecretKey) RingPhases(trlwes []uint32) []uint32 {
	p, key := k.Params, k.ringKey()
	phases := make([]uint32, 0, len(trlwes)/(p.K+1))
	for ; len(trlwes) > 0; trlwes = trlwes[p.TRLWELen():] {
		for j, v := range key.timesMask(trlwes) {
			phases = append(phases, trlwes[p.K*p.N+j]-v)
		}
	}
	return phases
}
