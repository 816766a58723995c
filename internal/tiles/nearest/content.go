package nearest

import (
	"slices"

	"example.org/velopir/internal/tiles/cell"
)

// table is what all the cells of one table share.
type table struct {
	Rows
	k       int
	reach   float64
	lengths []int32 // of the payloads
	sites   []site
}

// site is where a point lies, on the sphere and in the plane.
type site struct {
	vector   vector
	position cell.Position
}

// sides lists, by axis and then by end, the rows that each side of a cell needs.
type sides [2][2][]int32

// content is the points that one cell needs. A cell that spans several faces of the
// cube has no sides, and keeps every point.
type content struct {
	table  *table
	cell   cell.Cell
	rows   []int32 // in rising order
	sides  sides
	layout layout
}

func (t *table) content(c cell.Cell, rows []int32, s sides) *content {
	return &content{t, c, rows, s, newLayout(t, rows)}
}

func (c *content) Size() int { return c.layout.size() }

func (c *content) Append(bytes []byte) []byte { return c.layout.append(bytes, c.table, c.rows) }

// Halve parts the faces first, and then cuts across the longer axis, since a square
// has the shortest rim for its area.
func (c *content) Halve() (axis int, low, high cell.Content, ok bool) {
	bits := c.cell.Bits
	if !onOneFace(c.cell) {
		if bits[0] == faceWidthBits {
			axis = 1
		}
		lowCell, highCell := c.cell.Halves(axis)
		return axis, c.faces(lowCell), c.faces(highCell), true
	}
	if faceHeightBits-bits[1] < faceWidthBits-bits[0] {
		axis = 1
	}
	if bits[axis] == 0 {
		return 0, nil, nil, false
	}
	lowCell, highCell := c.cell.Halves(axis)
	cut := c.table.neededAlong(side(lowCell, axis, 1), c.rows)
	return axis, c.half(lowCell, axis, 0, cut), c.half(highCell, axis, 1, cut), true
}

// faces returns the content of a part of the plane that is one or more whole faces.
func (c *content) faces(part cell.Cell) *content {
	var s sides
	if unused(part) {
		return c.table.content(part, nil, s)
	}
	if !onOneFace(part) {
		return &content{c.table, part, c.rows, s, c.layout}
	}
	for axis := range s {
		for end := range s[axis] {
			a := side(part, axis, end)
			s[axis][end] = c.table.neededAlong(a, c.table.unbeatenAlong(a, c.rows))
		}
	}
	return c.narrowed(part, s)
}

// half returns the content of the half at one end of an axis. One of its sides is
// the cut, one is the whole cell's, and two are halves of the whole cell's.
func (c *content) half(part cell.Cell, axis, end int, cut []int32) *content {
	s := c.sides
	s[axis][1-end] = cut
	for otherEnd, rows := range c.sides[1-axis] {
		s[1-axis][otherEnd] = c.table.neededAlong(side(part, 1-axis, otherEnd), rows)
	}
	return c.narrowed(part, s)
}

// narrowed keeps the rows that lie inside a part of the cell, or that its sides need.
func (c *content) narrowed(part cell.Cell, s sides) *content {
	rim := slices.Concat(s[0][0], s[0][1], s[1][0], s[1][1])
	slices.Sort(rim)
	rim = slices.Compact(rim)
	rows := make([]int32, 0, len(c.rows))
	low, last := part.Low, part.Last()
	for _, row := range c.rows {
		p := c.table.sites[row].position
		if len(rim) > 0 && rim[0] == row {
			rim = rim[1:]
			rows = append(rows, row)
		} else if low[0] <= p[0] && p[0] <= last[0] && low[1] <= p[1] && p[1] <= last[1] {
			rows = append(rows, row)
		}
	}
	return c.table.content(part, slices.Clone(rows), s)
}
