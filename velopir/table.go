package velopir

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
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
}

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

// NormalizeID returns the form in which identifiers are compared: without outer
// spaces, case-folded and in Unicode's NFC.
func NormalizeID(id string) string {
	id = strings.TrimSpace(id)
	if !strings.ContainsFunc(id, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(id)
	}
	return norm.NFC.String(cases.Fold().String(norm.NFD.String(id)))
}

// Target is what a client looks up.
type Target struct {
	point Point
	id    string
	byID  bool
}

// At is the target of an IntV or CoV lookup.
func At(lat, lon float64) Target { return Target{point: Point{lat, lon}} }

// ID is the target of an IdM lookup.
func ID(id string) Target { return Target{id: id, byID: true} }

// Answer holds the values that match: none, one, or with OverlapAll each
// matching row's, in the table's order.
type Answer struct{ Values []string }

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
