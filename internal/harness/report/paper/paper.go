// Package paper holds the figures that the paper publishes, each with its place:
// Yoo, Kim and Yoon, "Versatile and Fast Location-Based Private Information
// Retrieval with Fully Homomorphic Encryption over the Torus". Nothing here was
// measured by this project.
package paper

import (
	"cmp"

	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// The machine of Section 9.1.
const (
	Processor = "i9-13900K"
	Cores     = 24
	Threads   = 32
	Machine   = "Core i9-13900K (24 cores, 32 threads) with an RTX 4060 Ti, on TFHE 1.1"
)

const (
	// GateSeconds is one AND gate, in Section 6.
	GateSeconds = 0.013
	// SecurityBits is the level that Section 9.1 states.
	SecurityBits = 128
	// InnermostGain is what Section 9.3 credits to the innermost level on gdacs.
	InnermostGain = 2.34
	// BestSpeedup is the highest that the paper reports for independent gates, in Figure 6a.
	BestSpeedup = 11.66
)

// Levels lists the columns of Table 4.
var Levels = [4]velopir.Level(velopir.Levels())

// Shape is the size of a table.
type Shape struct{ M, LI, LS int }

// Table3 holds the datasets' sizes as Table 3 states them.
var Table3 = map[string]Shape{
	"covid-kor": {9, 16, 9}, "covid-usa": {58, 16, 22}, "gdacs": {9, 16, 16}, "weather-usa": {304, 16, 128},
}

// Row is one row of Table 4.
type Row struct {
	Dataset string
	Mode    velopir.Mode
	// Timed is the shape in the authors' code, github.com/PrivStatBool/VeLoPIR at d30d073.
	Timed    Shape
	Seconds  [4]float64 // by level
	Speedups [4]float64 // as printed
}

// Table4 holds the rows of Table 4. Sections 9.3 and 9.4 and Figures 7 and 8 repeat them.
var Table4 = []Row{
	{"covid-kor", velopir.IntV, Shape{9, 16, 9}, [4]float64{16.252, 3.304, 2.783, 2.512}, [4]float64{1, 4.92, 5.84, 6.47}},
	{"covid-kor", velopir.IdM, Shape{9, 4, 24}, [4]float64{4.44331, 1.47247, 1.21494, 1.13875}, [4]float64{1, 3.02, 3.66, 3.90}},
	{"covid-usa", velopir.IntV, Shape{56, 16, 22}, [4]float64{113.44, 10.6831, 10.1528, 9.82627}, [4]float64{1, 10.62, 11.17, 11.55}},
	{"covid-usa", velopir.IdM, Shape{56, 6, 64}, [4]float64{68.4045, 8.57437, 7.8827, 7.95777}, [4]float64{1, 7.98, 8.68, 8.59}},
	{"gdacs", velopir.CoV, Shape{9, 16, 16}, [4]float64{7.82023, 1.8384, 1.70333, 1.12841}, [4]float64{1, 4.25, 4.59, 6.93}},
	{"weather-usa", velopir.IdM, Shape{304, 9, 128}, [4]float64{725.38, 67.3917, 65.5437, 65.7115}, [4]float64{1, 10.76, 11.07, 11.04}},
}

// Find returns the row of Table 4 for a dataset and mode.
func Find(dataset string, mode velopir.Mode) (Row, bool) {
	for _, row := range Table4 {
		if row.Dataset == dataset && row.Mode == mode {
			return row, true
		}
	}
	return Row{}, false
}

// Name is the row's dataset and mode.
func (r Row) Name() string { return r.Dataset + " " + Term(r.Mode) }

// Query is the row as the authors timed it, at a level and on all their threads.
func (r Row) Query(level velopir.Level) spec.Config {
	return spec.Config{Mode: r.Mode, Overlap: velopir.OverlapXOR, Level: level, NP: Threads, M: r.Timed.M, LI: r.Timed.LI, LS: r.Timed.LS}
}

// Bootstraps counts the bootstraps of the row's circuit at level none, in a given shape.
func (r Row) Bootstraps(s Shape) int {
	r.Timed = s
	c, err := r.Query(velopir.LevelNone).Build()
	if err != nil {
		panic(err) // only a mistake in this package's tables can cause it
	}
	return c.Bootstraps()
}

// SecondsPerBootstrap is what the row's baseline comes to, if it timed the given shape.
func (r Row) SecondsPerBootstrap(s Shape) float64 { return r.Seconds[0] / float64(r.Bootstraps(s)) }

var terms = map[string]string{
	string(velopir.IntV): "IntV", string(velopir.CoV): "CoV", string(velopir.IdM): "IdM",
	spec.OpCompLE: "HomCompLE", spec.OpCompL: "HomCompL", spec.OpEQ: "HomEQ", spec.OpBitwiseAND: "HomBitwiseAND", spec.OpSum: "HomSum",
	"and": "AND", "or": "OR", "xor": "XOR", "xnor": "XNOR", "mux": "MUX",
}

// Term gives the paper's name for a mode or op.
func Term[T ~string](name T) string { return cmp.Or(terms[string(name)], string(name)) }
