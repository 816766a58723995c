package velopir

import (
	"slices"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/overlap"
	"example.org/velopir/internal/tiles/region"
)

// Overlapping counts the rows that share a place or an identifier with another, at
// the table's resolution. It passes over rows that NewServer refuses.
func (t *Table) Overlapping() int {
	rows := gridTable{Table: t, grid: newGrid(t.locationBits())}
	switch t.Mode {
	case IntV:
		return overlap.Boxes(len(t.Rows), func(row int) []engine.Rectangle {
			pieces, _ := rows.Rectangles(row)
			return slices.DeleteFunc(pieces, isEmpty)
		})
	case InPolygon:
		shapes := make([]region.Shape, len(t.Rows))
		for row := range shapes {
			shapes[row].Parts, _ = rows.Parts(row)
		}
		return region.Overlapping(shapes, rows.grid.round(90))
	default:
		return overlap.Locations(len(t.Rows), rows.Location)
	}
}
