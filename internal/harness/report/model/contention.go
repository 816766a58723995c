package model

import (
	"maps"
	"slices"

	"example.org/velopir/internal/gates/circuit"
)

// Contention holds, by the number of busy workers, how many times as long a gate
// takes as on one worker alone.
type Contention map[int]float64

// slowdown is linear between the numbers of workers that there are. Beyond them it
// goes on along the line from one worker through the most. Without any, it is 1.
func (c Contention) slowdown() circuit.Slowdown {
	// A slowdown below 1 is noise, and would speed a large machine up without end.
	known := map[int]float64{1: 1}
	for workers, factor := range c {
		known[workers] = max(1, factor)
	}
	most := slices.Max(slices.Collect(maps.Keys(known)))
	byWorkers := make([]float64, most+1)
	for busy := 1; busy <= most; busy++ {
		byWorkers[busy] = interpolate(known, busy)
	}
	perWorker := (known[most] - 1) / float64(max(most-1, 1))
	return func(busy int) float64 {
		if busy > most {
			return 1 + perWorker*float64(busy-1)
		}
		return byWorkers[busy]
	}
}

// contentionAt takes the largest measured batch that is no larger, or else the
// smallest. Small batches read the key more often, and so contend more for memory.
func (c Costs) contentionAt(batch int) (nearest Contention) {
	for i, size := range slices.Sorted(maps.Keys(c.Contention)) {
		if i == 0 || size <= batch {
			nearest = c.Contention[size]
		}
	}
	return nearest
}

// ContendedUpTo is the most workers whose contention was measured, or 0.
func (c Costs) ContendedUpTo() (most int) {
	for _, contention := range c.Contention {
		for workers := range contention {
			most = max(most, workers)
		}
	}
	return most
}
