package model

import (
	"math"
	"sync"

	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// PapersMachine models the machine that the paper's speed-ups come from. It has
// paper.Threads threads and no GPU. Every bootstrap costs the same, and k busy
// threads each take 1 + α(k − 1) times as long as one alone.
type PapersMachine struct {
	// Best is the speed-up of independent gates on all threads, which sets α.
	Best    float64
	Circuit velopir.Circuit
}

// AsPublished is the model that the report judges by. Its one constant comes from
// Figure 6a, and nothing in it from Table 4.
var AsPublished = PapersMachine{Best: paper.BestSpeedup, Circuit: velopir.CircuitAuthors}

// Alpha is the α that makes Best of all threads: Best = k / (1 + α(k − 1)).
func (m PapersMachine) Alpha() float64 { return (paper.Threads/m.Best - 1) / (paper.Threads - 1) }

// Speedup is a configuration's gain over level none, without batching. It is NaN
// for one that has no circuit.
func (m PapersMachine) Speedup(c spec.Config) float64 {
	parallel := spec.Config{
		Circuit: m.Circuit, Op: c.Op, Mode: c.Mode, Overlap: c.Overlap, M: c.M, LI: c.LI, LS: c.LS,
		Level: c.Level, NP: min(c.NP, paper.Threads), Batch: 1,
	}
	sequential := parallel
	sequential.Level, sequential.NP = velopir.LevelNone, 1
	return m.time(sequential) / m.time(parallel)
}

type simulation struct {
	machine PapersMachine
	config  spec.Config
}

// simulated holds the time of each simulation so far. They depend on no sample.
var simulated sync.Map

// time is in the time of one bootstrap alone.
func (m PapersMachine) time(c spec.Config) float64 {
	if known, ok := simulated.Load(simulation{m, c}); ok {
		return known.(float64)
	}
	circuit, ok := build(c)
	if !ok {
		return math.NaN()
	}
	perBootstrap := func(_, bootstraps int) float64 { return float64(bootstraps) }
	time := circuit.SimulateContended(c.NP, 1, perBootstrap, Contention{paper.Threads: paper.Threads / m.Best}.slowdown())
	simulated.Store(simulation{m, c}, time)
	return time
}

// Prediction is one speed-up of Table 4.
type Prediction struct {
	Row                 paper.Row
	Level               velopir.Level
	Modelled, Published float64
}

// Deviation is the modelled speed-up over the published one, less 1.
func (p Prediction) Deviation() float64 { return p.Modelled/p.Published - 1 }

// Fit is how well a machine explains Table 4.
type Fit struct {
	All, Misses   []Prediction // a miss is off by more than Aim
	Median, Worst float64      // of the deviations' sizes
}

// Table4 predicts each speed-up of Table 4.
func (m PapersMachine) Table4() (fit Fit) {
	var sizes []float64
	for _, row := range paper.Table4 {
		for i, level := range paper.Levels[1:] {
			p := Prediction{row, level, m.Speedup(row.Query(level)), row.Speedups[1+i]}
			size := math.Abs(p.Deviation())
			fit.All, sizes, fit.Worst = append(fit.All, p), append(sizes, size), max(fit.Worst, size)
			if !(size <= Aim) {
				fit.Misses = append(fit.Misses, p)
			}
		}
	}
	fit.Median = stats.Median(sizes).Value
	return fit
}

// Hits counts the predictions within Aim.
func (f Fit) Hits() int { return len(f.All) - len(f.Misses) }
