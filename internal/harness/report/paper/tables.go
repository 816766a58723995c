package paper

import (
	"math"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/velopir"
)

// Units is a row of Table 2: how many processing units an algorithm can use.
type Units struct {
	Algorithm, Formula, Level string
	Stated                    int // the formula's value
	Circuit                   *circuit.Circuit
}

// Table2Shape is where Table 2's formulas are evaluated, with Table2Axes as d.
var Table2Shape = Shape{M: 56, LI: 16, LS: 24}

// Table2Axes is d.
const Table2Axes = 2

// Table2 returns the rows of Table 2, each with its circuit under its own level alone.
func Table2() []Units {
	s := Table2Shape
	levels := map[circuit.Tag]string{circuit.Outermost: "outermost", circuit.Mid: "mid", circuit.Innermost: "innermost"}
	row := func(name, formula string, stated int, tag circuit.Tag, build func(*circuit.Builder)) Units {
		b := circuit.NewBuilder(tag)
		build(b)
		return Units{name, formula, levels[tag], stated, b.Build()}
	}
	validate := func(name velopir.Mode, rows int) func(*circuit.Builder) {
		return func(b *circuit.Builder) {
			mode := algorithm.Modes[engine.Mode(name)]
			query, location := algorithm.InputWords(b, mode.QueryWords, s.LI), algorithm.InputWords(b, mode.RowWords, s.LI)
			b.Block(circuit.Outermost, rows, func(int) { mode.Validate(b, query, location) })
		}
	}
	compare := func(f func(*circuit.Builder, algorithm.Word, algorithm.Word) circuit.Wire) func(*circuit.Builder) {
		return func(b *circuit.Builder) { f(b, b.Input(s.LI), b.Input(s.LI)) }
	}
	return []Units{
		row("Large-scale", "M", s.M, circuit.Outermost, validate(velopir.IntV, s.M)),
		row("HomSum", "M·l_S/2", s.M*s.LS/2, circuit.Outermost, func(b *circuit.Builder) {
			algorithm.HomSum(b, algorithm.InputWords(b, s.M, s.LS))
		}),
		row("HomBitwiseAND", "l_S", s.LS, circuit.Mid, func(b *circuit.Builder) {
			algorithm.HomBitwiseAND(b, b.Input(1)[0], b.Input(s.LS))
		}),
		row("IntV", "2d", 2*Table2Axes, circuit.Mid, validate(velopir.IntV, 1)),
		row("CoV", "d", Table2Axes, circuit.Mid, validate(velopir.CoV, 1)),
		row("IdM", "1", 1, circuit.Mid, validate(velopir.IdM, 1)),
		row("HomCompLE", "l_I", s.LI, circuit.Innermost, compare(algorithm.HomCompLE)),
		row("HomCompL", "l_I", s.LI, circuit.Innermost, compare(algorithm.HomCompL)),
		row("HomEQ", "l_I", s.LI, circuit.Innermost, compare(algorithm.HomEQ)),
	}
}

// Parameter is a row of Table 5.
type Parameter struct {
	Name   string
	Stated float64
	Of     func(tfhe.Params) float64
}

// Table5 holds the rows of Table 5.
var Table5 = []Parameter{
	{"TLWE dimension n", 630, func(p tfhe.Params) float64 { return float64(p.LWEDimension) }},
	{"TRLWE dimension k", 1, func(p tfhe.Params) float64 { return float64(p.K) }},
	{"Polynomial size N", 1024, func(p tfhe.Params) float64 { return float64(p.N) }},
	{"Key switch: log of base", 2, func(p tfhe.Params) float64 { return float64(p.KeySwitchBaseLog) }},
	{"Key switch: levels", 8, func(p tfhe.Params) float64 { return float64(p.KeySwitchLevels) }},
	{"Key switch: σ", math.Ldexp(1, -15), func(p tfhe.Params) float64 { return p.LWESigma }},
	{"Bootstrap: log of base", 7, func(p tfhe.Params) float64 { return float64(p.BaseLog) }},
	{"Bootstrap: levels", 3, func(p tfhe.Params) float64 { return float64(p.Levels) }},
	{"Bootstrap: σ", math.Ldexp(1, -25), func(p tfhe.Params) float64 { return p.RingSigma }},
}
