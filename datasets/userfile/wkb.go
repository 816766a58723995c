package userfile

import (
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"example.org/velopir/velopir"
)

// wkbStart is a byte order and a type, after the prefix that a database may write.
var wkbStart = regexp.MustCompile(`^(?i)(?:\\x|0x)?(0[01][0-9a-f]{16})`)

// The types of geometry. Those up to wkbCollection hold others.
const (
	wkbPoint = 1 + iota
	wkbLine
	wkbPolygon
	wkbCollection = 7
)

// The flags that PostGIS adds to a type. ISO adds 1000 for Z, 2000 for M and 3000 for both.
const (
	wkbHasZ = 1 << (31 - iota)
	wkbHasM
	wkbHasSRID
)

// wkbReader reads well-known binary. orb's reader takes heights for coordinates, and
// go-geom's allocates whatever a count in the cell asks for.
type wkbReader struct {
	shape
	rest   []byte
	order  binary.ByteOrder
	broken bool  // the bytes are not WKB
	fault  error // they are, but not in degrees
}

// parseWKB returns an empty shape for what is not WKB in hexadecimal.
func parseWKB(cell string) (shape, error) {
	var w wkbReader
	if at := wkbStart.FindStringSubmatchIndex(cell); at != nil {
		var err error
		if w.rest, err = hex.DecodeString(cell[at[2]:]); err == nil {
			w.geometry(0)
		}
	}
	if w.order == nil || w.broken || len(w.rest) > 0 {
		return shape{}, fmt.Errorf("%s is not a point, line or polygon in WKB; a spreadsheet may have cut it short", quote(cell))
	}
	return w.shape, w.fault
}

// take gives zeros once the bytes have run out.
func (w *wkbReader) take(count int) []byte {
	if len(w.rest) < count {
		w.broken = true
		return make([]byte, count)
	}
	taken := w.rest[:count]
	w.rest = w.rest[count:]
	return taken
}

// count reads how many things follow, each of which takes at least four bytes.
func (w *wkbReader) count() int {
	count := w.order.Uint32(w.take(4))
	if w.broken || uint64(count) > uint64(len(w.rest)/4) {
		w.broken = true
		return 0
	}
	return int(count)
}

func (w *wkbReader) geometry(depth int) {
	w.order = binary.LittleEndian
	if w.take(1)[0] == 0 {
		w.order = binary.BigEndian
	}
	word := w.order.Uint32(w.take(4))
	if word&wkbHasSRID != 0 {
		w.fault = cmp.Or(w.fault, checkSRID(strconv.FormatUint(uint64(w.order.Uint32(w.take(4))), 10)))
	}
	code := word &^ (wkbHasZ | wkbHasM | wkbHasSRID)
	numbers := 2 + int(word/wkbHasZ+word/wkbHasM%2+(code/1000+1)/2)
	switch kind := code % 1000; {
	case w.broken || kind == 0 || kind > wkbCollection || code >= 4000 || depth > deepestCollection:
		w.broken = true
	case kind == wkbPoint:
		w.points = append(w.points, w.positions(1, numbers)...)
	case kind == wkbLine:
		w.lines = len(w.positions(w.count(), numbers)) > 0 || w.lines
	case kind == wkbPolygon:
		w.startPart()
		for range w.count() {
			w.addRing(w.positions(w.count(), numbers))
		}
	default:
		for range w.count() {
			w.geometry(depth + 1)
		}
	}
}

func (w *wkbReader) positions(count, numbers int) (points []velopir.Point) {
	for ; count > 0 && !w.broken; count-- {
		position := w.take(8 * numbers)
		x, y := math.Float64frombits(w.order.Uint64(position)), math.Float64frombits(w.order.Uint64(position[8:]))
		if math.IsNaN(x) && math.IsNaN(y) { // an empty point
			continue
		}
		if !(math.Abs(x) <= 360 && math.Abs(y) <= 90) && w.fault == nil {
			_, w.fault = parseXY(fmt.Sprint(x), fmt.Sprint(y)) // for its words
		}
		points = append(points, velopir.Point{Lat: y, Lon: x})
	}
	return points
}
