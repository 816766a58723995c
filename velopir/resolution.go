package velopir

import (
	"slices"

	"example.org/velopir/internal/engine"
)

// A query's cost grows with boxes times bits, so large tables of boxes start
// from a coarser grid.
const (
	manyBoxes    = 1024
	manyBoxesMin = 24
)

// DefaultLocationBits is the width that a table's coordinates get unless it names
// one: 32 bits, a step of 1.3 cm. A table of more than 1,024 boxes gets the fewest
// bits from 24, a step of 3.4 m, that lose no box which 32 would keep.
func (t *Table) DefaultLocationBits() int {
	if t.Mode != IntV || len(t.Rows) <= manyBoxes {
		return maxLocationBits
	}
	bits, unavoidable := manyBoxesMin, t.Blurred(maxLocationBits)
	avoidable := func(row int) bool { // counts would not do: a coarser grid can keep what a finer loses
		_, found := slices.BinarySearch(unavoidable, row)
		return !found
	}
	for slices.ContainsFunc(t.Blurred(bits), avoidable) {
		bits++
	}
	return bits
}

// Blurred lists the rows, from 1, that suffer from coordinates of the given width:
// boxes that hold no point of the grid, and points that share a point of the grid
// with a different point. It passes over rows that NewServer refuses.
func (t *Table) Blurred(locationBits int) []int {
	if locationBits < minLocationBits || locationBits > maxLocationBits {
		return nil
	}
	switch g := newGrid(locationBits); t.Mode {
	case IntV:
		return t.lostBoxes(g)
	case CoV:
		return t.mergedPoints(g)
	default:
		return nil
	}
}

func (t *Table) lostBoxes(g grid) (rows []int) {
	for i, row := range t.Rows {
		pieces, err := g.rectangles(row.Box)
		if err == nil && len(slices.DeleteFunc(pieces, isEmpty)) == 0 {
			rows = append(rows, i+1)
		}
	}
	return rows
}

func (t *Table) mergedPoints(g grid) (rows []int) {
	first, shared := make(map[engine.Point]Point, len(t.Rows)), map[engine.Point]bool{}
	for _, row := range t.Rows {
		p := row.Point
		if p.Lon == 180 {
			p.Lon = -180
		}
		c, err := g.exactPoint(p)
		if err != nil {
			continue
		}
		if earlier, ok := first[c]; !ok {
			first[c] = p
		} else if earlier != p {
			shared[c] = true
		}
	}
	for i, row := range t.Rows {
		if c, err := g.exactPoint(row.Point); err == nil && shared[c] {
			rows = append(rows, i+1)
		}
	}
	return rows
}
