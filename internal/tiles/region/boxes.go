package region

import (
	"slices"

	"example.org/velopir/internal/tiles/cell"
)

// Box is a row that holds the positions in any of its rectangles.
type Box struct {
	// Rectangles are lat0, lat1, lon0, lon1, and leave out lat1 and lon1. They may be empty.
	Rectangles [][4]int64
	Payload    []byte
}

// Boxes returns the content of the whole plane for rows in order of priority, which it
// keeps and does not copy. With firstOnly, only a position's first match will be right.
func Boxes(rows []Box, firstOnly bool) cell.Content {
	all := &boxes{rows: rows, firstOnly: firstOnly, rectangles: make([]rectangle, 0, len(rows))}
	for i, row := range rows {
		for _, r := range row.Rectangles {
			if r[0] < r[1] && r[2] < r[3] {
				all.rectangles = append(all.rectangles, rectangle{window{point{r[0], r[2]}, point{r[1] - 1, r[3] - 1}}, i})
			}
		}
	}
	return all.within(cell.Whole())
}

// boxes is the content of one cell.
type boxes struct {
	rows       []Box
	firstOnly  bool
	cell       cell.Cell
	rectangles []rectangle // clipped to the cell, in the order of their rows
	size       int
}

type rectangle struct {
	window
	row int
}

func (r *rectangle) area() float64 { return float64(r.span(lat)+1) * float64(r.span(lon)+1) }

// numbers returns what is written of a rectangle in a cell that starts at corner.
func (r *rectangle) numbers(corner point) [4]int64 {
	return [4]int64{r.low[lat] - corner[lat], r.span(lat), r.low[lon] - corner[lon], r.span(lon)}
}

// within returns the content of a cell inside this one. Under firstOnly it drops what the
// largest earlier rectangle hides, which is all the rest if that one covers the cell.
func (b *boxes) within(c cell.Cell) cell.Content {
	w, count := windowOf(c), 0
	for i := range b.rectangles {
		if w.meets(&b.rectangles[i].window) {
			count++
		}
	}
	kept := make([]rectangle, 0, count)
	var largest *rectangle
	for _, r := range b.rectangles {
		if !w.meets(&r.window) {
			continue
		}
		r.window = r.clip(w)
		if largest != nil && largest.covers(&r.window) {
			continue
		}
		kept = append(kept, r)
		if b.firstOnly && (largest == nil || r.area() > largest.area()) {
			largest = &kept[len(kept)-1]
		}
	}
	inner := &boxes{rows: b.rows, firstOnly: b.firstOnly, cell: c, rectangles: kept}
	inner.size = inner.measure()
	return inner
}

func (b *boxes) Halve() (axis int, low, high cell.Content, ok bool) {
	whole := windowOf(b.cell)
	if len(b.rectangles) == 1 || !slices.ContainsFunc(b.rectangles, func(r rectangle) bool { return r.window != whole }) {
		return 0, nil, nil, false // some cell would be as long as this one
	}
	return halve(b.cell, b.size, b.within)
}

func (b *boxes) Size() int { return b.size }

func (b *boxes) measure() (size int) {
	corner, row := pointAt(b.cell.Low), -1
	for _, r := range b.rectangles {
		size += headBytes(b.rows[r.row].Payload, r.row != row)
		row = r.row
		for _, n := range r.numbers(corner) {
			size += uvarintBytes(n)
		}
	}
	return size
}

func (b *boxes) Append(bytes []byte) []byte {
	corner, row := pointAt(b.cell.Low), -1
	for _, r := range b.rectangles {
		bytes = appendHead(bytes, b.rows[r.row].Payload, r.row != row)
		row = r.row
		for _, n := range r.numbers(corner) {
			bytes = appendUvarint(bytes, n)
		}
	}
	return bytes
}

// FindBoxes returns the payloads of the rows that hold p, in their order, from the
// content of the cell c that holds p. The payloads are slices of the content.
func FindBoxes(content []byte, c cell.Cell, p cell.Position) (payloads [][]byte, err error) {
	r := reader{rest: content}
	return r.matches(func() bool {
		holds := true
		for axis := range p {
			offset := uint64(p[axis] - c.Low[axis])
			low, span := r.uvarint(), r.uvarint()
			holds = holds && low <= offset && offset-low <= span
		}
		return holds
	})
}
