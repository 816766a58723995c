// Package security records what the known attacks on each parameter set cost. The
// figures were estimated once, as Method says; the report does not compute them.
package security

import (
	"math"
	"slices"

	"example.org/velopir/velopir"
)

// Method says how the Estimates were made.
const Method = "malb/lattice-estimator at 27a581bb on Sage 9.5, with its default cost model, q = 2^32, " +
	"a binary secret and unlimited samples; a ring key is taken as plain LWE"

// Attacks names the columns of Estimate.Bits.
var Attacks = [...]string{"primal uSVP", "primal BDD", "dual", "dual hybrid", "BDD hybrid"}

// Estimate is log2 of the cost of each attack on one key.
type Estimate struct {
	Params    velopir.Params
	Key       string
	Dimension int
	Sigma     float64 // as a fraction of the torus
	Bits      [len(Attacks)]float64
}

// The two keys of a parameter set.
const (
	LWEKey  = "LWE"
	RingKey = "ring"
)

// Estimates holds both keys of each built-in set, with the values that were estimated.
var Estimates = []Estimate{
	{velopir.Paper, LWEKey, 630, 0x1p-15, [...]float64{124.5, 121.7, 128.5, 118.3, 121.7}},
	{velopir.Paper, RingKey, 1024, 0x1p-25, [...]float64{126.6, 124.8, 129.6, 122.2, 124.8}},
	{velopir.Modern, LWEKey, 805, 5.8615896642671336e-6, [...]float64{139.3, 136.7, 143.5, 132.0, 136.8}},
	{velopir.Modern, RingKey, 1536, 9.315272083503367e-10, [...]float64{161.9, 160.3, 165.6, 155.8, 160.3}},
}

// Cheapest is the cost of the best attack on the key.
func (e Estimate) Cheapest() float64 { return slices.Min(e.Bits[:]) }

// Bits is a set's security in whole bits, which its weaker key decides. It is NaN
// for a set that was not estimated.
func Bits(params velopir.Params) float64 {
	var keys []float64
	for _, e := range Estimates {
		if e.Params == params {
			keys = append(keys, e.Cheapest())
		}
	}
	if len(keys) == 0 {
		return math.NaN()
	}
	return math.Floor(slices.Min(keys))
}
