package tfhe

import "math"

// The variances below are the textbook's average-case ones, as squared fractions
// of the torus. They take digits and rounding errors to be uniform and independent.

// digitSquare is the mean square of a uniform signed digit.
func digitSquare(baseLog int) float64 { return (math.Exp2(float64(2*baseLog)) + 2) / 12 }

// roundingVariance is the variance of rounding to the given number of bits.
func roundingVariance(bits int) float64 { return math.Exp2(float64(-2*bits)) / 12 }

// keyVariance includes the rounding of the noise to the 32-bit torus.
func keyVariance(sigma float64) float64 { return sigma*sigma + roundingVariance(32) }

// CMuxVariance is what one CMux adds when its selector is 1 with the given
// probability; only then does the rounding of the decomposition pass through.
func (p Params) CMuxVariance(ones float64) float64 {
	key := float64(p.Rows()*p.N) * digitSquare(p.BaseLog) * keyVariance(p.RingSigma)
	return key + ones*(1+float64(p.ExtractedDimension())/2)*roundingVariance(p.Levels*p.BaseLog)
}

// KeySwitchVariance is what one key switch adds.
func (p Params) KeySwitchVariance() float64 {
	perDigit := digitSquare(p.KeySwitchBaseLog)
	if p.KeySwitchMultiples > 1 {
		perDigit = 1 - math.Exp2(-float64(p.KeySwitchBaseLog))
	}
	key := float64(p.KeySwitchLevels) * perDigit * keyVariance(p.LWESigma)
	return float64(p.ExtractedDimension()) * (key + roundingVariance(p.KeySwitchLevels*p.KeySwitchBaseLog)/2)
}

// GateVariance is the noise of a gate's output.
func (p Params) GateVariance(op Op) float64 {
	return float64(op.Bootstraps()*p.LWEDimension)*p.CMuxVariance(0.5) + p.KeySwitchVariance()
}

// GateFailureLog2 is log2 of the chance that a gate gives the wrong bit when all
// its inputs carry the noisiest output there is, a MUX's, and their noises add up
// as those of one and the same wire do.
func (p Params) GateFailureLog2(op Op) float64 {
	gain := math.Abs(float64(op.Combinations()[0].Factors[0]))
	modulusSwitch := (1 + float64(p.LWEDimension)/2) / (12 * 4 * float64(p.N*p.N))
	variance := 4*gain*gain*p.GateVariance(MUX) + modulusSwitch
	return TailLog2(gain/8, variance) + math.Log2(float64(op.Bootstraps()))
}

// TailLog2 bounds log2 of the chance that a centred Gaussian exceeds margin in
// magnitude, by Mills' inequality, which does not underflow as erfc does.
func TailLog2(margin, variance float64) float64 {
	z := margin / math.Sqrt(variance)
	return min(0, -z*z/2*math.Log2E+math.Log2(math.Sqrt(2/math.Pi)/z))
}

// Distance returns a − b as a signed fraction of the torus.
func Distance(a, b uint32) float64 { return float64(int32(a-b)) * 0x1p-32 }
