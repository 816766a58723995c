// Package model predicts the time of a configuration that was not run: it
// simulates the real circuit under the real schedule, with measured gate costs.
// Its workers never slow each other down, so it leans to the fast side.
package model

import (
	"maps"
	"math"
	"slices"

	"example.org/velopir/internal/harness/spec"
)

// Aim is the relative error that the model should stay within.
const Aim = 0.15

const (
	// flatBatch is where a larger batch has stopped making a gate cheaper.
	flatBatch = 16
	// maxBits keeps a damaged record from building a circuit that fills the memory.
	maxBits = 1 << 22
)

// Costs holds the seconds that one worker takes for a batch, by its size.
type Costs struct{ AND, MUX map[int]float64 }

// Covers reports whether the costs tell what batches up to the given size take.
func (c Costs) Covers(batch int) bool {
	sizes := slices.Sorted(maps.Keys(c.AND))
	return len(sizes) > 0 && sizes[0] == 1 && sizes[len(sizes)-1] >= min(batch, flatBatch)
}

// Seconds simulates a configuration of the gates engine. It is NaN for one that
// has no circuit or that the costs do not cover.
func (c Costs) Seconds(config spec.Config) float64 {
	if !c.Covers(config.Batch) || min(config.NP, config.Batch) < 1 || float64(max(config.M, 1))*float64(1+config.LI+config.LS) > maxBits {
		return math.NaN()
	}
	circuit, err := config.Build()
	if err != nil {
		return math.NaN()
	}
	known := map[[2]int]float64{}
	return circuit.Simulate(config.NP, config.Batch, func(gates, bootstraps int) float64 {
		size := [2]int{gates, bootstraps}
		if _, ok := known[size]; !ok {
			// Whole nanoseconds add up exactly, so ties fall alike on every machine.
			known[size] = math.Round(1e9 * c.batch(gates, bootstraps-gates))
		}
		return known[size]
	}) / 1e9
}

// batch mixes the costs of a batch of ANDs and of a batch of MUXes.
func (c Costs) batch(gates, muxes int) float64 {
	and := interpolate(c.AND, gates)
	mux := 2 * and
	if len(c.MUX) > 0 { // a MUX keeps its ratio to an AND beyond the sizes measured
		sizes := slices.Sorted(maps.Keys(c.MUX))
		near := min(max(gates, sizes[0]), sizes[len(sizes)-1])
		mux = and * interpolate(c.MUX, near) / interpolate(c.AND, near)
	}
	return (float64(gates-muxes)*and + float64(muxes)*mux) / float64(gates)
}

// interpolate is linear between measured sizes, and proportional beyond the largest.
func interpolate(seconds map[int]float64, size int) float64 {
	below := 0
	for _, above := range slices.Sorted(maps.Keys(seconds)) {
		if above >= size {
			return seconds[below] + (seconds[above]-seconds[below])*float64(size-below)/float64(above-below)
		}
		below = above
	}
	return seconds[below] * float64(size) / float64(below)
}
