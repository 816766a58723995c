package velopir

import (
	"fmt"
	"strings"

	"example.org/velopir/internal/tiles/nearest"
)

// Point is a position in degrees: Lat within ±90 and Lon within ±180.
type Point struct{ Lat, Lon float64 }

// Box holds the points with South ≤ Lat < North and West ≤ Lon < East, and also
// its northern edge if that is 90 and its eastern edge if that is 180. With
// West > East it crosses the antimeridian.
type Box struct{ South, North, West, East float64 }

// Row is one record. The table's Mode says which of Box, Point, ID and Shape counts.
type Row struct {
	Box   Box
	Point Point
	ID    string
	Value string
	// Name, if any, helps errors to point at the row. It never leaves the server.
	Name  string
	Shape *Shape
}

// Table is what a server holds.
type Table struct {
	Mode     Mode
	Rows     []Row
	Encoding Encoding
	// LocationBits is the paper's l_I, from 2 to 32. With 0, coordinates get
	// DefaultLocationBits and identifiers get ceil(log2 M).
	LocationBits int
	// ValueBits is the paper's l_S. With 0 it is what the longest value needs.
	ValueBits int
	// Match counts in mode IdM. Empty is MatchExact.
	Match Match
	// Nearest is how many points a lookup returns in mode Nearest, up to MaxNearest; 0
	// is 1. Within, unless 0, leaves out those that are more metres away.
	Nearest int
	Within  float64
}

// MaxNearest is the most points that one lookup returns.
const MaxNearest = nearest.MaxK

// RowError is a fault in one row of a table.
type RowError struct {
	Row  int // from 1
	Name string
	Err  error
}

func (e *RowError) Error() string {
	if e.Name == "" {
		return fmt.Sprintf("row %d: %v", e.Row, e.Err)
	}
	return fmt.Sprintf("row %d (%s): %v", e.Row, e.Name, e.Err)
}

func (e *RowError) Unwrap() error { return e.Err }

// rowError is nil for a nil error.
func (t *Table) rowError(index int, err error) error {
	if err == nil {
		return nil
	}
	return &RowError{index + 1, t.Rows[index].Name, err}
}

// Target is what a client looks up.
type Target struct {
	point Point
	id    string
	byID  bool
}

// At is the target of a lookup in any mode but IdM.
func At(lat, lon float64) Target { return Target{point: Point{lat, lon}} }

// ID is the target of an IdM lookup.
func ID(id string) Target { return Target{id: id, byID: true} }

// Answer holds the values that match: none, one, or with OverlapAll each
// matching row's, in the table's order. In mode Nearest they come nearest first, ties
// by row, and Metres has the great-circle distance of each.
type Answer struct {
	Values []string
	Metres []float64
}

// Found tells a match from none, even where the value is 0 or empty.
func (a Answer) Found() bool { return len(a.Values) > 0 }

// AmbiguousError is what a client gets under OverlapError where several rows match.
type AmbiguousError struct {
	Rows []int // from 1, ascending
}

func (e *AmbiguousError) Error() string {
	const shown = 10
	rows := strings.ReplaceAll(strings.Trim(fmt.Sprint(e.Rows[:min(shown, len(e.Rows))]), "[]"), " ", ", ")
	if len(e.Rows) > shown {
		rows += fmt.Sprintf(" and %d more", len(e.Rows)-shown)
	}
	return fmt.Sprintf("rows %s overlap here, and the overlap rule is %q", rows, OverlapError)
}
