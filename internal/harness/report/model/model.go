// Package model predicts what was not run, by simulating a real circuit under its
// real schedule on workers that slow each other. Costs is a machine that was
// measured. PapersMachine is the paper's, of which little is known.
package model

import (
	"maps"
	"math"
	"slices"

	"example.org/velopir/internal/gates/circuit"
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

// Costs is what gates take on one machine.
type Costs struct {
	// AND and MUX hold the seconds that a lone worker takes for a batch, by its size.
	AND, MUX map[int]float64
	// Contention is by the size of the batches that it was measured with.
	Contention map[int]Contention
}

// Covers reports whether the costs tell what batches up to the given size take.
func (c Costs) Covers(batch int) bool {
	sizes := slices.Sorted(maps.Keys(c.AND))
	return len(sizes) > 0 && sizes[0] == 1 && sizes[len(sizes)-1] >= min(batch, flatBatch)
}

// Seconds simulates a configuration of the gates engine. It is NaN for one that
// has no circuit or that the costs do not cover.
func (c Costs) Seconds(config spec.Config) float64 {
	circuit, ok := build(config)
	if !ok || !c.Covers(config.Batch) || config.Batch < 1 {
		return math.NaN()
	}
	known := map[[2]int]float64{}
	cost := func(gates, bootstraps int) float64 {
		size := [2]int{gates, bootstraps}
		if _, ok := known[size]; !ok {
			// Whole nanoseconds add up exactly, so ties fall alike on every machine.
			known[size] = math.Round(1e9 * c.batch(gates, bootstraps-gates))
		}
		return known[size]
	}
	return circuit.SimulateContended(config.NP, config.Batch, cost, c.contentionAt(config.Batch).slowdown()) / 1e9
}

func build(config spec.Config) (*circuit.Circuit, bool) {
	if config.NP < 1 || float64(max(config.M, 1))*float64(1+config.LI+config.LS) > maxBits {
		return nil, false
	}
	built, err := config.Build()
	return built, err == nil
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
