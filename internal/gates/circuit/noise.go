package circuit

import (
	"math"

	"example.org/velopir/internal/fhe/tfhe"
)

// FailureLog2 is log2 of the chance that the circuit's least reliable gate fails,
// given the wires that it reads.
func (c *Circuit) FailureLog2(p tfhe.Params) float64 {
	worst := math.Inf(-1)
	for _, g := range c.Gates {
		for _, step := range g.Op.Combinations() {
			anyRotation := p.RotationFailureLog2(g.Op, c.InputVariance(p, g, step)) + math.Log2(float64(g.Op.Bootstraps()))
			worst = max(worst, anyRotation)
		}
	}
	return worst
}

// InputVariance is the noise of one of a gate's linear steps. Independent noises add
// as variances. Those that may be one and the same add as amplitudes: a wire that is
// read twice, the outputs of one gate, and the bias that all gates' outputs share.
//
//  1. A source of noise with the variance v, read with factors whose magnitudes add up
//     to g, adds at most g²·v. The formulas for v and their source are in package tfhe.
//  2. The shared bias is left out of each v. Its amplitudes are added over all inputs,
//     and that sum is squared.
func (c *Circuit) InputVariance(p tfhe.Params, g Gate, step tfhe.Combination) float64 {
	// The total factor of each source of noise: an input, or a gate by its first value.
	gains := make(map[int]float64, len(g.In))
	var variance, bias float64
	for i, w := range g.In {
		if w.Value() == True.Value() {
			continue
		}
		factor := math.Abs(float64(step.Factors[i]))
		source, own := w.Value(), p.FreshVariance()
		if source > c.Inputs {
			from := c.gateOf(source)
			source, own = from.Out, p.GateVariance(from.Op)-p.SharedVariance(from.Op)
			bias += factor * math.Sqrt(p.SharedVariance(from.Op))
		}
		before := gains[source]
		gains[source] += factor
		variance += (gains[source]*gains[source] - before*before) * own
	}
	return variance + bias*bias
}
