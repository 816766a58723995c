package tfhe

import "math"

// The variances below are average-case ones, as squared fractions of the torus. They
// take digits and rounding errors to be uniform and independent, and half of a key's
// bits to be 1.
//
// Their source is the noise model of TFHE-rs (github.com/zama-ai/tfhe-rs), in
// tfhe/src/core_crypto/commons/noise_formulas: external_product_no_fft.rs at 1c348aa8,
// lwe_keyswitch.rs at 2cb32948 and modulus_switch.rs at 18d521c0. Its terms in 1/q²
// are left out, as they are negligible here, and our products are exact, so there is
// no term for an FFT. Each function says where else it departs from that model.

// digitMeanSquare is the square of the mean, −1/2, of a uniform digit in [−B/2, B/2).
const digitMeanSquare = 0.25

// digitSquare is the mean square of such a digit: its variance, (B² − 1)/12, plus the
// square of its mean. That is (B² + 2)/12.
func digitSquare(baseLog int) float64 { return (math.Exp2(float64(2*baseLog)) + 2) / 12 }

// roundingVariance is the variance of rounding to the given number of bits. The error
// is uniform over a step of 2^−bits, and so has the variance step²/12.
func roundingVariance(bits int) float64 { return math.Exp2(float64(-2*bits)) / 12 }

// keyVariance includes the rounding of the noise to the 32-bit torus.
func keyVariance(sigma float64) float64 { return sigma*sigma + roundingVariance(32) }

// CMuxVariance is what one CMux adds when its selector is 1 with the given
// probability. It follows external_product_no_fft.rs, where that probability is 1/2.
//
//  1. Each of the (k + 1)·levels digit polynomials multiplies one row of the selector.
//     A coefficient of that product adds up N digits, each times a noise of the row.
//  2. The digits leave out the low bits of each word. That error reaches the phase from
//     the body and from the kN/2 mask words whose key bit is 1, if the selector is 1.
func (p Params) CMuxVariance(ones float64) float64 {
	key := float64(p.Rows()*p.N) * digitSquare(p.BaseLog) * keyVariance(p.RingSigma)
	return key + ones*(1+float64(p.ExtractedDimension())/2)*roundingVariance(p.Levels*p.BaseLog)
}

// KeySwitchVariance is what one key switch adds. It follows lwe_keyswitch.rs. For each
// of the kN mask words:
//
//  1. Each level adds a row's noise times the digit. Where every magnitude has a row of
//     its own, which that model lacks, it adds the noise once, unless the digit is 0.
//  2. The digits leave out the word's low bits, which count if the key bit is 1.
func (p Params) KeySwitchVariance() float64 {
	perDigit := digitSquare(p.KeySwitchBaseLog)
	if p.KeySwitchMultiples > 1 {
		perDigit = 1 - math.Exp2(-float64(p.KeySwitchBaseLog))
	}
	key := float64(p.KeySwitchLevels) * perDigit * keyVariance(p.LWESigma)
	return float64(p.ExtractedDimension()) * (key + roundingVariance(p.KeySwitchLevels*p.KeySwitchBaseLog)/2)
}

// ModulusSwitchVariance is what rounding to powers of X adds before a rotation. It
// follows modulus_switch.rs: the body, and the n/2 mask words whose key bit is 1, are
// each rounded to a step of 1/2N.
func (p Params) ModulusSwitchVariance() float64 {
	return (1 + float64(p.LWEDimension)/2) / (12 * 4 * float64(p.N*p.N))
}

// FreshVariance is the noise of a bit of a query or of the encrypted table.
func (p Params) FreshVariance() float64 { return keyVariance(p.LWESigma) }

// GateVariance is the noise of a gate's output, whatever that of its inputs. Each
// rotation is n CMuxes, selected by key bits, and one key switch follows.
func (p Params) GateVariance(op Op) float64 {
	return float64(op.Bootstraps()*p.LWEDimension)*p.CMuxVariance(0.5) + p.KeySwitchVariance()
}

// SharedVariance bounds the part of GateVariance that is the same in all outputs under
// one key. Over k outputs it grows with k², where the rest grows with k. It is not in
// the model of TFHE-rs.
//
// A key's noises are fixed, so digits whose mean is not 0 turn them into a fixed bias.
//
//  1. The key switch would be the main source, but KeySwitchDecomposer.Digit makes the
//     mean of its digits 0, so that it adds nothing here.
//  2. A CMux's digits have the mean −1/2. The later steps of a rotation move most of
//     that bias to other coefficients, but all of it is counted.
func (p Params) SharedVariance(op Op) float64 {
	return float64(op.Bootstraps()*p.LWEDimension*p.Rows()*p.N) * digitMeanSquare * keyVariance(p.RingSigma)
}

// RotationFailureLog2 is log2 of the chance that one of a gate's rotations looks up a
// wrong entry, given the variance of its linear step.
func (p Params) RotationFailureLog2(op Op, variance float64) float64 {
	return TailLog2(op.Margin(), variance+p.ModulusSwitchVariance())
}

// GateFailureLog2 is log2 of the chance that a gate gives the wrong bit in the worst
// circuit there is: all its inputs are one and the same wire, from a MUX, which has the
// noisiest output. The linear step multiplies that noise by the sum of the factors'
// magnitudes, and any of the rotations may fail.
//
// The lean gates are not made for such inputs. Circuit.FailureLog2 takes the real ones.
func (p Params) GateFailureLog2(op Op) float64 {
	var gain float64
	for _, factor := range op.Combinations()[0].Factors {
		gain += math.Abs(float64(factor))
	}
	return p.RotationFailureLog2(op, gain*gain*p.GateVariance(MUX)) + math.Log2(float64(op.Bootstraps()))
}

// TailLog2 bounds log2 of the chance that a centred Gaussian exceeds margin in
// magnitude. With z = margin/σ, Mills' inequality puts it below √(2/π)·exp(−z²/2)/z,
// whose logarithm does not underflow as erfc does.
func TailLog2(margin, variance float64) float64 {
	z := margin / math.Sqrt(variance)
	return min(0, -z*z/2*math.Log2E+math.Log2(math.Sqrt(2/math.Pi)/z))
}

// Distance returns a − b as a signed fraction of the torus.
func Distance(a, b uint32) float64 { return float64(int32(a-b)) * 0x1p-32 }
