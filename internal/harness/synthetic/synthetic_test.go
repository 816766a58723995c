package synthetic

import (
	"slices"
	"testing"

	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/velopir"
)

func TestEachRowMatchesAlone(t *testing.T) {
	for _, mode := range []velopir.Mode{velopir.IntV, velopir.CoV, velopir.IdM} {
		for _, size := range [][2]int{{1, 2}, {4, 2}, {10, 4}, {256, 8}, {300, 16}, {50, 17}, {50, 32}} {
			shape := Shape{Mode: mode, Encoding: velopir.Unsigned, Rows: size[0], LocationBits: size[1], ValueBits: 9}
			table, err := shape.Table(3)
			if err == nil {
				_, err = velopir.NewServer(table, velopir.Config{Engine: velopir.Gates})
			}
			if err != nil {
				t.Fatalf("%+v: %v", shape, err)
			}
			for i, row := range table.Rows {
				rows := plain.RowsWithID(table, row.ID)
				if mode != velopir.IdM { // one of Point and Box is zero
					rows = plain.RowsAt(table, shape.LocationBits, row.Point.Lat+row.Box.South, row.Point.Lon+row.Box.West)
				}
				if !slices.Equal(rows, []int{i}) || row.Value == "0" {
					t.Fatalf("%+v: row %d, %+v, matches rows %v", shape, i, row, rows)
				}
			}
		}
	}
}

func TestTooManyRows(t *testing.T) {
	for _, mode := range []velopir.Mode{velopir.IntV, velopir.CoV, velopir.IdM} {
		if _, err := (Shape{Mode: mode, Rows: 5, LocationBits: 2, ValueBits: 8}).Table(1); err == nil {
			t.Errorf("%s: five rows fit two bits", mode)
		}
	}
}
