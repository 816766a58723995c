package region

import (
	"encoding/binary"
	"slices"

	"example.org/velopir/internal/tiles/cell"
)

// Shape is a row that holds the positions in any of its parts. A part holds those that
// an odd number of its rings enclose, with its southern and western edges, and with the
// edges at latitude 90 and longitude 180. Longitudes go on to ±360, and wrap round.
type Shape struct {
	Parts   [][][][2]int64 // part, ring, vertex
	Payload []byte
}

// Shapes returns the content of the whole plane for rows in order of priority, whose
// payloads it keeps and does not copy. quarterTurn is the code of 90 degrees, and is less
// than 2^30. With firstOnly, only a position's first match will be right.
//
// A cell's content is the edges that touch it, with their own endpoints, and whether each
// part holds its corner. Edges clipped to the cell would need rounded endpoints, which
// would open slivers along shared borders.
func Shapes(rows []Shape, quarterTurn int64, firstOnly bool) cell.Content {
	all := &shapes{rows: rows, quarterTurn: quarterTurn, firstOnly: firstOnly, cell: cell.Whole()}
	all.outline = worldOutline(rows, quarterTurn, firstOnly)
	all.size = all.measure()
	return all
}

// shapes is the content of one cell.
type shapes struct {
	rows        []Shape
	quarterTurn int64
	firstOnly   bool
	cell        cell.Cell
	outline     outline // in as much of the cell as is on the map
	size        int
}

func (s *shapes) within(c cell.Cell) cell.Content {
	inner := *s
	inner.cell = c
	if w := s.outline.window.clip(windowOf(c)); w != s.outline.window {
		inner.outline = s.outline.within(w, s.firstOnly)
		inner.size = inner.measure()
	}
	return &inner
}

func (s *shapes) Halve() (axis int, low, high cell.Content, ok bool) {
	if !slices.ContainsFunc(s.outline.parts, func(p part) bool { return len(p.runs) > 0 }) {
		return 0, nil, nil, false
	}
	return halve(s.cell, s.size, s.within)
}

// runsAndInside is the number that follows a part's head.
func (p *part) runsAndInside() int64 {
	if p.inside {
		return 2*int64(len(p.runs)) + 1
	}
	return 2 * int64(len(p.runs))
}

func stepBytes(from, to point) int {
	return varintBytes(to[lat]-from[lat]) + varintBytes(to[lon]-from[lon])
}

func (s *shapes) Size() int { return s.size }

func (s *shapes) measure() int {
	if len(s.outline.parts) == 0 {
		return 0
	}
	size, row, pen := uvarintBytes(s.quarterTurn), -1, s.outline.window.low
	for _, p := range s.outline.parts {
		size += headBytes(s.rows[p.row].Payload, p.row != row) + uvarintBytes(p.runsAndInside())
		row = p.row
		for _, r := range p.runs {
			size += uvarintBytes(int64(len(r.vertices)-1)) + stepBytes(pen, r.vertices[0]) + r.stepBytes
			pen = r.vertices[len(r.vertices)-1]
		}
	}
	return size
}

func (s *shapes) Append(bytes []byte) []byte {
	if len(s.outline.parts) == 0 {
		return bytes
	}
	bytes = appendUvarint(bytes, s.quarterTurn)
	row, pen := -1, s.outline.window.low
	for _, p := range s.outline.parts {
		bytes = appendUvarint(appendHead(bytes, s.rows[p.row].Payload, p.row != row), p.runsAndInside())
		row = p.row
		for _, r := range p.runs {
			bytes = appendUvarint(bytes, int64(len(r.vertices)-1))
			for _, v := range r.vertices {
				bytes = binary.AppendVarint(binary.AppendVarint(bytes, v[lat]-pen[lat]), v[lon]-pen[lon])
				pen = v
			}
		}
	}
	return bytes
}

// FindShapes returns the payloads of the rows that hold p, in their order, from the
// content of the cell c that holds p. The payloads are slices of the content.
func FindShapes(content []byte, c cell.Cell, p cell.Position) (payloads [][]byte, err error) {
	if len(content) == 0 {
		return nil, nil
	}
	r := reader{rest: content}
	onMap := world(int64(r.uvarint()))
	target := northeastOf(pointAt(p))
	for axis, end := range onMap.last {
		if target.at[axis] == end {
			target.nudge[axis] = -1 // nothing lies beyond, so the shape that reaches the end holds it
		}
	}
	pen := windowOf(c).clip(onMap).low
	way := newPath(northeastOf(pen), target)
	step := func() { pen = point{pen[lat] + r.varint(), pen[lon] + r.varint()} }
	return r.matches(func() bool {
		runsAndInside := r.uvarint()
		inside := runsAndInside%2 == 1
		for range r.count(runsAndInside / 2) {
			edges := r.count(r.uvarint())
			step()
			for range edges {
				from := pen
				step()
				inside = inside != way.crossedBy(from, pen)
			}
		}
		return inside && onMap.holds(target.at)
	})
}
