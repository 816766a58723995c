package velopir

import (
	"cmp"
	"math/bits"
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
	width, unavoidable := manyBoxesMin, t.Blurred(maxLocationBits)
	avoidable := func(row int) bool { // counts would not do: a coarser grid can keep what a finer loses
		_, found := slices.BinarySearch(unavoidable, row)
		return !found
	}
	for slices.ContainsFunc(t.Blurred(width), avoidable) {
		width++
	}
	return width
}

// locationBits is the l_I that the table gets.
func (t *Table) locationBits() int {
	switch {
	case t.LocationBits != 0:
		return t.LocationBits
	case t.Mode == IdM:
		return max(1, bits.Len(uint(len(t.Rows)-1)))
	}
	return t.DefaultLocationBits()
}

// Remedy is a width that mends rows which a coarser one blurs.
type Remedy struct {
	LocationBits int
	// Unmended counts the rows that stay blurred, and Spoiled those that only this
	// width blurs: rounding can keep a hairline box on a coarse grid and lose it on a fine one.
	Unmended, Spoiled int
}

// Remedy finds the finer width that mends the most of the rows that the given width
// blurs, then spoils the fewest others, then has the fewest bits. It reports false
// if no finer width mends any.
func (t *Table) Remedy(locationBits int) (best Remedy, found bool) {
	blurred := t.Blurred(locationBits)
	best.Unmended = len(blurred)
	for width := locationBits + 1; width <= maxLocationBits && best.Unmended+best.Spoiled > 0; width++ {
		r := Remedy{LocationBits: width}
		for _, row := range t.Blurred(width) {
			if _, before := slices.BinarySearch(blurred, row); before {
				r.Unmended++
			} else {
				r.Spoiled++
			}
		}
		if cmp.Or(cmp.Compare(r.Unmended, best.Unmended), cmp.Compare(r.Spoiled, best.Spoiled)) < 0 {
			best, found = r, true
		}
	}
	return best, found
}

// Blurred lists the rows, from 1, that suffer from coordinates of the given width:
// boxes that hold no point of the grid, shapes that lose all their area, and points that
// share a point of the grid with a different point. It passes over rows that NewServer refuses.
func (t *Table) Blurred(locationBits int) []int {
	if locationBits < minLocationBits || locationBits > maxLocationBits {
		return nil
	}
	g := newGrid(locationBits)
	switch t.Mode {
	case IntV:
		return t.lostBoxes(g)
	case InPolygon:
		return t.lostShapes(g)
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

func (t *Table) lostShapes(g grid) (rows []int) {
	for i, row := range t.Rows {
		if g.area(row.Shape) == 0 && nanodegrees.area(row.Shape) > 0 {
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
