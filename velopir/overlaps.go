package velopir

import (
	"slices"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/overlap"
)

// Overlapping counts the rows that some lookup matches together with another, at the
// table's resolution. It passes over rows that NewServer refuses.
func (t *Table) Overlapping() int {
	rows := gridTable{Table: t, grid: newGrid(t.locationBits())}
	if t.Mode == IntV {
		return overlap.Boxes(len(t.Rows), func(row int) []engine.Rectangle {
			pieces, _ := rows.Rectangles(row)
			return slices.DeleteFunc(pieces, isEmpty)
		})
	}
	return overlap.Locations(len(t.Rows), rows.Location)
}
