package model

import (
	"math"
	"testing"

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
