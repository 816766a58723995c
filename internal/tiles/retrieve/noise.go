package retrieve

import (
	"math"

	"example.org/velopir/internal/fhe/tfhe"
)

// replyBits is what a reply keeps of each word. One fewer would fail too often.
const replyBits = 16

// Variance is the noise in a coefficient of a reply, as a squared fraction of the
// torus. It is the sum of three independent parts, each at its worst:
//
//   - The sum over the rows adds Rows·N fresh noises, each times a byte of at most 128.
//   - Each CMux on the way to the column adds its own, the most when its bit is set.
//   - Rounding moves the body and each of the kN mask words by a uniform error, and
//     the mask's errors count where the key has a one: half of them.
func (l Layout) Variance() float64 {
	rounding := func(bits int) float64 { return math.Ldexp(1.0/12, -2*bits) }
	fresh := params.RingSigma*params.RingSigma + rounding(32)
	rows := float64(l.Rows*params.N) * 128 * 128 * fresh
	columns := float64(l.ColumnBits) * params.CMuxVariance(1)
	return rows + columns + (1+float64(params.ExtractedDimension())/2)*rounding(replyBits)
}

// FailureLog2 is log2 of the chance that any byte of a reply decrypts wrongly. A byte
// is right while its noise stays under half a step, 2^−9.
func (l Layout) FailureLog2() float64 {
	return tfhe.TailLog2(0x1p-9, l.Variance()) + math.Log2(float64(l.Blocks*BlockBytes))
}
