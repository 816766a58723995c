package engine

// The names below are spelled here and nowhere else. Package velopir exports and
// documents them under types of its own, so that its API does not depend on an
// internal package.

// Mode says how rows are matched.
type Mode string

// The modes.
const (
	IntV Mode = "intv"
	CoV  Mode = "cov"
	IdM  Mode = "idm"

	InPolygon Mode = "polygon"
	Nearest   Mode = "nearest"
)

// Overlap says what is returned where several rows match.
type Overlap string

// The overlap rules.
const (
	OverlapSmallest Overlap = "smallest"
	OverlapFirst    Overlap = "first"
	OverlapAll      Overlap = "all"
	OverlapError    Overlap = "error"
	OverlapXOR      Overlap = "xor"
)

// Overlaps lists every overlap rule, the default first.
func Overlaps() []Overlap {
	return []Overlap{OverlapSmallest, OverlapFirst, OverlapAll, OverlapError, OverlapXOR}
}

// HasWinner reports whether only the first row by priority counts.
func (o Overlap) HasWinner() bool { return o == OverlapSmallest || o == OverlapFirst }

// Encoding says how a value becomes bits.
type Encoding string

// The encodings.
const (
	Text     Encoding = "text"
	Unsigned Encoding = "unsigned"
)

// Level says which of the paper's loops run side by side.
type Level string

// The optimization levels.
const (
	LevelNone      Level = "none"
	LevelOutermost Level = "outermost"
	LevelOuterMid  Level = "outer+mid"
	LevelAll       Level = "all"
)

// Circuit says which gates answer a query, and how they are scheduled.
type Circuit string

// The circuits.
const (
	CircuitPaper   Circuit = "paper"
	CircuitAuthors Circuit = "authors"
	CircuitLean    Circuit = "lean"
)

// Circuits lists the circuits, the default first.
func Circuits() []Circuit { return []Circuit{CircuitPaper, CircuitAuthors, CircuitLean} }
