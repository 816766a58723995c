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

// Boxes returns the content of the whole plane for rows in order of priority, whose
// payloads it keeps and does not copy. With firstOnly, only a position's first match will be right.
func Boxes(rows []Box, firstOnly bool) cell.Content {
	all := &boxes{payloads: make([][]byte, len(rows)), firstOnly: firstOnly, rectangles: make([]rectangle, 0, len(rows))}
	plane := windowOf(cell.Whole())
	for i, row := range rows {
		all.payloads[i] = row.Payload
		for _, r := range row.Rectangles {
			if w := (window{point{r[0], r[2]}, point{r[1] - 1, r[3] - 1}}).clip(plane); !w.empty() {
				all.rectangles = append(all.rectangles, newRectangle(w, int32(i)))
			}
		}
	}
	return all.within(cell.Whole())
}

// boxes is the content of one cell.
type boxes struct {
	payloads   [][]byte // of every row
	firstOnly  bool
	cell       cell.Cell
	rectangles []rectangle // clipped to the cell, in the order of their rows
	size       int
}

// rectangle is a window of the plane in half the space, since a cut holds each three times.
type rectangle struct {
	low, last [2]int32
	row       int32
}

func newRectangle(w window, row int32) rectangle {
	return rectangle{[2]int32{int32(w.low[lat]), int32(w.low[lon])}, [2]int32{int32(w.last[lat]), int32(w.last[lon])}, row}
}

func (r *rectangle) window() window {
	return window{point{int64(r.low[lat]), int64(r.low[lon])}, point{int64(r.last[lat]), int64(r.last[lon])}}
}

// numbers returns what is written of a rectangle in a cell that starts at corner.
func (r *rectangle) numbers(corner point) [4]int64 {
	w := r.window()
	return [4]int64{w.low[lat] - corner[lat], w.span(lat), w.low[lon] - corner[lon], w.span(lon)}
}

// within returns the content of a cell inside this one. Under firstOnly it drops what the
// largest earlier rectangle hides, which is all the rest if that one covers the cell.
func (b *boxes) within(c cell.Cell) cell.Content {
	whole, count := windowOf(c), 0
	for i := range b.rectangles {
		if w := b.rectangles[i].window(); whole.meets(&w) {
			count++
		}
	}
	kept := make([]rectangle, 0, count)
	var largest window
	var largestArea float64 // 0 while nothing hides
	for i := range b.rectangles {
		w := b.rectangles[i].window().clip(whole)
		if w.empty() || largestArea > 0 && largest.covers(&w) {
			continue
		}
		kept = append(kept, newRectangle(w, b.rectangles[i].row))
		if area := float64(w.span(lat)+1) * float64(w.span(lon)+1); b.firstOnly && area > largestArea {
			largest, largestArea = w, area
		}
	}
	inner := &boxes{payloads: b.payloads, firstOnly: b.firstOnly, cell: c, rectangles: kept}
	inner.size = inner.measure()
	return inner
}

func (b *boxes) Halve() (axis int, low, high cell.Content, ok bool) {
	whole := windowOf(b.cell)
	if len(b.rectangles) == 1 || !slices.ContainsFunc(b.rectangles, func(r rectangle) bool { return r.window() != whole }) {
		return 0, nil, nil, false // some cell would be as long as this one
	}
	return halve(b.cell, b.size, b.within)
}

func (b *boxes) Size() int { return b.size }

func (b *boxes) measure() (size int) {
	corner, row := pointAt(b.cell.Low), int32(-1)
	for _, r := range b.rectangles {
		size += headBytes(b.payloads[r.row], r.row != row)
		row = r.row
		for _, n := range r.numbers(corner) {
			size += uvarintBytes(n)
		}
	}
	return size
}

func (b *boxes) Append(bytes []byte) []byte {
	corner, row := pointAt(b.cell.Low), int32(-1)
	for _, r := range b.rectangles {
		bytes = appendHead(bytes, b.payloads[r.row], r.row != row)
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
