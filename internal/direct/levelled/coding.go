package levelled

import (
	"math"

	"example.org/velopir/internal/fhe/tfhe"
)

// The greatest query and reply, for which the failure rate must hold.
const (
	MaxQueryBits   = 64
	MaxReplyBlocks = 1 << 12
)

const maxFailureLog2 = -64

// Variance bounds the noise of a reply after a path of the given depth. A leaf has no
// noise. A CMux passes on the noise of the input that it selects and adds its own, which
// is largest when the query's bit is 1. tfhe.Params.CMuxVariance gives that, and its source.
func Variance(p tfhe.Params, depth int) float64 { return float64(depth) * p.CMuxVariance(1) }

// FailureLog2 is log2 of the chance that any coefficient of the greatest reply to the
// greatest query decrypts wrongly, if each carries the given bits.
//
//  1. Messages lie 2^−bits apart, so rounding is right while the noise is below half that.
//  2. The noise is taken to be Gaussian, with the variance of the longest path.
//  3. The chance that any coefficient fails is at most the sum of their chances.
func FailureLog2(p tfhe.Params, bits int) float64 {
	return tfhe.TailLog2(math.Ldexp(0.5, -bits), Variance(p, MaxQueryBits)) + math.Log2(float64(MaxReplyBlocks*p.N))
}

// CoefficientBits is the most that a coefficient can carry at a failure rate under
// 2^−64 per query. It is at most 8, because a leaf stores one byte for each coefficient,
// and at most BaseLog, because a CMux of two leaves reads only their first digit.
func CoefficientBits(p tfhe.Params) int {
	bits := min(8, p.BaseLog)
	for bits > 1 && FailureLog2(p, bits) >= maxFailureLog2 {
		bits--
	}
	return bits
}

// BlockBytes is what one TRLWE ciphertext of a reply carries.
func BlockBytes(p tfhe.Params) int { return p.N * CoefficientBits(p) / 8 }

// spread cuts the bytes into groups of so many bits, the most significant first. It puts
// each group at the top of a byte of its own, which becomes the top byte of a coefficient.
func spread(bytes string, bits int) string {
	if bits == 8 {
		return bytes
	}
	tops := make([]byte, (8*len(bytes)+bits-1)/bits)
	for i := range tops {
		at := i * bits / 8
		window := uint16(bytes[at]) << 8
		if at+1 < len(bytes) {
			window |= uint16(bytes[at+1])
		}
		tops[i] = byte(window<<(i*bits%8)>>(16-bits)) << (8 - bits)
	}
	return string(tops)
}

// Decode rounds the phases of a reply and returns its blocks' bytes.
func Decode(p tfhe.Params, phases []uint32) []byte {
	bits := CoefficientBits(p)
	bytes, window, held := make([]byte, 0, len(phases)*bits/8), uint32(0), 0
	for _, phase := range phases {
		window, held = window<<bits|(phase+1<<(31-bits))>>(32-bits), held+bits
		if held >= 8 {
			held -= 8
			bytes = append(bytes, byte(window>>held))
		}
	}
	return bytes
}
