package model

import (
	"math"
	"slices"
	"testing"

	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

func TestSeconds(t *testing.T) {
	lone := Costs{AND: map[int]float64{1: 1}}
	batched := Costs{AND: map[int]float64{1: 1, 4: 2.5, 16: 8}, MUX: map[int]float64{1: 1.5}}
	compare := func(level velopir.Level, workers int) spec.Config {
		return spec.Config{Op: spec.OpCompLE, LI: 16, Level: level, NP: workers, Batch: 1}
	}
	gates := func(op string, count, batch int) spec.Config {
		return spec.Config{Op: op, M: count, Level: velopir.LevelAll, NP: 1, Batch: batch}
	}
	for _, c := range []struct {
		name   string
		costs  Costs
		config spec.Config
		want   float64
	}{
		{"48 bootstraps in a row", lone, compare("none", 1), 48},
		{"an XOR, two rounds of XNORs and 16 MUXes", lone, compare("all", 8), 35},
		{"a MUX at its own cost", batched, compare("none", 1), 16 + 16*1.5},
		{"between measured batches", batched, gates("and", 2, 2), 1.5},
		{"beyond the largest batch", batched, gates("and", 32, 32), 16},
		{"MUXes beyond their largest batch", batched, gates("mux", 4, 4), 2.5 * 1.5},
		{"batches of unknown cost", lone, gates("and", 8, 8), math.NaN()},
		{"no costs", Costs{}, compare("none", 1), math.NaN()},
		{"no workers", lone, compare("all", 0), math.NaN()},
		{"no circuit", lone, spec.Config{Op: "other", Level: velopir.LevelAll, NP: 1, Batch: 1}, math.NaN()},
	} {
		if got := c.costs.Seconds(c.config); math.IsNaN(got) != math.IsNaN(c.want) || math.Abs(got-c.want) > 1e-6 {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestContention(t *testing.T) {
	costs := Costs{AND: map[int]float64{1: 1, 16: 16}, Contention: map[int]Contention{1: {2: 1.5, 6: 2}, 16: {2: 0.9}}}
	for _, c := range []struct {
		name           string
		workers, batch int
		want           float64
	}{
		{"one worker", 1, 1, 1},
		{"as measured", 2, 1, 1.5},
		{"between two measurements", 4, 1, 1.75},
		{"beyond them", 11, 1, 3},
		{"a batch between two measurements", 2, 4, 4 * 1.5},
		{"noise speeds nothing up", 8, 16, 16},
	} {
		oneRound := spec.Config{Op: "and", M: c.workers * c.batch, Level: velopir.LevelAll, NP: c.workers, Batch: c.batch}
		if got := costs.Seconds(oneRound); !(math.Abs(got-c.want) < 1e-6) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestPapersMachine(t *testing.T) {
	const alpha = (32/11.66 - 1) / 31
	for _, c := range []struct {
		name   string
		config spec.Config
		want   float64
	}{
		{"Figure 6a, which sets the constant", paper.BitwiseAND(32).On(32), 11.66},
		{"no more threads than it has", paper.BitwiseAND(64).On(48), 11.66},
		{"idle threads slow nobody", paper.BitwiseAND(8).On(32), 8 / (1 + 7*alpha)},
		{"the authors' sum takes a pair's bits in order", paper.Sum(2).On(32), 2},
	} {
		if got := AsPublished.Speedup(c.config); !(math.Abs(got-c.want) < 1e-6) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestTable4TakesBothTheScheduleAndContention(t *testing.T) {
	if fit := AsPublished.Table4(); len(fit.All) != 18 || fit.Hits() < 15 {
		t.Errorf("the model misses %v", fit.Misses)
	}
	for _, m := range []PapersMachine{{paper.Threads, velopir.CircuitAuthors}, {paper.BestSpeedup, velopir.CircuitPaper}} {
		if hits := m.Table4().Hits(); hits >= 15 {
			t.Errorf("%+v explains %d speed-ups too", m, hits)
		}
	}
}

func TestAMissIsOffByMoreThanFifteenPercent(t *testing.T) {
	// A lower constant than the one in use gives errors on both sides of the line.
	fit := PapersMachine{10, velopir.CircuitAuthors}.Table4()
	for _, p := range fit.All {
		if off := math.Abs(p.Modelled-p.Published) / p.Published; slices.Contains(fit.Misses, p) != (off > 0.15) {
			t.Errorf("%s at level %s is off by %.3f, and the misses are %v", p.Row.Name(), p.Level, off, fit.Misses)
		}
	}
}
