package velopir

import (
	"fmt"
	"slices"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/numeral"
)

// Mode says how rows are matched.
type Mode string

// The paper's three modes.
const (
	IntV Mode = Mode(engine.IntV) // "intv": the position lies in the row's Box
	CoV  Mode = Mode(engine.CoV)  // "cov": the position is the row's Point
	IdM  Mode = Mode(engine.IdM)  // "idm": the identifier is the row's ID
)

// The modes that the tiles engine adds.
const (
	InPolygon Mode = Mode(engine.InPolygon) // "polygon": the position lies in the row's Shape
	Nearest   Mode = Mode(engine.Nearest)   // "nearest": the row's Point is among the nearest to the position
)

// Modes lists the modes.
func Modes() []Mode { return []Mode{IntV, CoV, IdM, InPolygon, Nearest} }

// dimension is the paper's d: the numbers in a row's location, or in each vertex of it.
func (m Mode) dimension() int {
	return map[Mode]int{IntV: 4, CoV: 2, IdM: 1, InPolygon: 2, Nearest: 2}[m]
}

// Encoding says how a value becomes bits.
type Encoding string

// The encodings.
const (
	Text     Encoding = Encoding(engine.Text)     // "text": its bytes, padded with zeros; the default
	Unsigned Encoding = Encoding(engine.Unsigned) // "unsigned": a decimal whole number, in binary
)

// Params names a set of TFHE parameters.
type Params string

// The parameter sets. docs/security.md gives their values and their security.
const (
	Modern Params = tfhe.ModernName // "modern": the default Boolean set of TFHE-rs
	Paper  Params = tfhe.PaperName  // "paper": the paper's, which is weaker
)

// ParamSets lists the parameter sets, the default first.
func ParamSets() []Params { return []Params{Modern, Paper} }

// Overlap says what is returned where several rows match.
type Overlap string

// The overlap rules. They hold for repeated points and identifiers too.
const (
	OverlapSmallest Overlap = Overlap(engine.OverlapSmallest) // "smallest": the fewest square degrees, then the earlier row
	OverlapFirst    Overlap = Overlap(engine.OverlapFirst)    // "first": the earlier row
	OverlapAll      Overlap = Overlap(engine.OverlapAll)      // "all": each of them; not under Gates
	OverlapError    Overlap = Overlap(engine.OverlapError)    // "error": an *AmbiguousError
	// OverlapXOR, "xor", is the paper's: the XOR of their values, and zero for no match.
	OverlapXOR Overlap = Overlap(engine.OverlapXOR)
)

// Overlaps lists the overlap rules, the default first.
func Overlaps() []Overlap {
	return []Overlap{OverlapSmallest, OverlapFirst, OverlapAll, OverlapError, OverlapXOR}
}

// Level says which of the paper's loops run side by side.
type Level string

// The optimization levels.
const (
	LevelNone      Level = Level(engine.LevelNone)      // "none": one gate at a time on one thread
	LevelOutermost Level = Level(engine.LevelOutermost) // "outermost": rows; HomSum as a tree
	LevelOuterMid  Level = Level(engine.LevelOuterMid)  // "outer+mid": also a row's comparisons, and the bits of HomBitwiseAND
	LevelAll       Level = Level(engine.LevelAll)       // "all": also a comparison's XNORs; HomEQ as a tree
)

// Levels lists the optimization levels, from the least parallel to the most.
func Levels() []Level { return []Level{LevelNone, LevelOutermost, LevelOuterMid, LevelAll} }

// Circuit says which gates answer a query, and how they are scheduled. All
// circuits use the same keys and messages, and give the same answers.
type Circuit string

// The circuits.
const (
	CircuitPaper   Circuit = Circuit(engine.CircuitPaper)   // "paper": as the paper's text has it
	CircuitAuthors Circuit = Circuit(engine.CircuitAuthors) // "authors": the same gates, as the authors' code schedules them
	CircuitLean    Circuit = Circuit(engine.CircuitLean)    // "lean": other gates, with about a third of the bootstraps
)

// Circuits lists the circuits, the default first.
func Circuits() []Circuit { return []Circuit{CircuitPaper, CircuitAuthors, CircuitLean} }

func checkChoice[T ~string](what string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("unknown %s %q; choose from %s", what, value, numeral.Join(choices, ", "))
}
