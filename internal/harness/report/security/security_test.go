package security

import (
	"math"
	"testing"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/velopir"
)

// An estimate holds only for the values that it was made for.
func TestEstimatesAreOfTodaysParameters(t *testing.T) {
	for _, e := range Estimates {
		p, err := tfhe.ByName(string(e.Params))
		dimension, sigma := p.LWEDimension, p.LWESigma
		if e.Key == RingKey {
			dimension, sigma = p.K*p.N, p.RingSigma
		}
		if err != nil || dimension != e.Dimension || sigma != e.Sigma {
			t.Errorf("the %s key of %s has dimension %d and σ %g, error %v: estimate it again", e.Key, e.Params, dimension, sigma, err)
		}
	}
	if paper, modern, own := Bits(velopir.Paper), Bits(velopir.Modern), Bits("mine"); paper != 118 || modern != 132 || !math.IsNaN(own) {
		t.Errorf("paper has %v bits, modern %v and an unknown set %v", paper, modern, own)
	}
}
