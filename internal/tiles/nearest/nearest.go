// Package nearest cuts a table of points into cells, so that the content of one cell
// is enough to find the K points nearest to any position in it.
//
// [Position] projects the sphere from its centre onto a cube, so the sides of every
// cell are arcs of great circles. [Search.Points] gives the content of the whole
// plane, which package cell halves. A cell keeps the points inside it and those that
// are among the K nearest somewhere on one of its sides. No other can be an answer:
// on the way from a position straight to one of its nearest points nothing overtakes
// that point, so it is still among the nearest where the way leaves the cell.
// [Search.Find] reads a cell's bytes and ranks its points.
//
// Whatever decides the bytes of a cell uses only operations that IEEE 754 rounds
// exactly, and wraps products in float64(), which forbids the compiler to fuse them
// with a sum. A table so has the same bytes on every architecture.
package nearest

import (
	"cmp"
	"math"
	"slices"

	"example.org/velopir/internal/tiles/cell"
)

// MaxK is the most points that a search can ask for.
const MaxK = 16

// Rows is a table of points. Of two equally near, the earlier wins.
type Rows struct {
	// Places has each row's latitude and longitude in steps of the grid, up to ±90 and
	// ±180 degrees.
	Places [][2]int32
	// Payload is asked when a cell is written, from several goroutines, so that the
	// payloads need no copy.
	Payload func(row int) string
}

// Search is the question that a table is compiled for.
type Search struct {
	// K is how many points to find, from 1 to MaxK.
	K int
	// Within is the greatest distance in metres, or 0 for no limit.
	Within float64
	// Step is the grid's step in degrees.
	Step float64
}

// Points returns the content of the whole plane. It keeps the rows, which must not change.
func (s Search) Points(rows Rows) cell.Content {
	count := len(rows.Places)
	t := &table{Rows: rows, k: s.K, reach: s.reach(), lengths: make([]int32, count), sites: make([]site, count)}
	for row, place := range rows.Places {
		v := s.vector(int64(place[0]), int64(place[1]))
		t.sites[row], t.lengths[row] = site{v, v.position()}, int32(len(rows.Payload(row)))
	}
	return t.content(cell.Whole(), t.firstOnEachSpot(), sides{})
}

// firstOnEachSpot lists the rows that can be answers: the first K on each spot. A spot
// has one vector, even at a pole or on the antimeridian, where it has several coordinates.
func (t *table) firstOnEachSpot() []int32 {
	bySpot := make([]int32, len(t.sites))
	for row := range bySpot {
		bySpot[row] = int32(row)
	}
	rows := slices.Clone(bySpot)
	slices.SortFunc(bySpot, func(a, b int32) int {
		v, w := &t.sites[a].vector, &t.sites[b].vector
		if v.x != w.x {
			return cmp.Compare(v.x, w.x)
		}
		return cmp.Or(cmp.Compare(v.y, w.y), cmp.Compare(v.z, w.z), cmp.Compare(a, b))
	})
	late := make([]bool, len(rows))
	for i := t.k; i < len(bySpot); i++ {
		late[bySpot[i]] = t.sites[bySpot[i]].vector == t.sites[bySpot[i-t.k]].vector
	}
	return slices.DeleteFunc(rows, func(row int32) bool { return late[row] })
}

// TileBytes returns the size of tile to try first, a multiple of 512. A cell
// repeats a rim of its neighbours' points that widens with √K, and needs room for
// several times K points however long their payloads are, or halving would not thin it.
func (s Search) TileBytes(rows Rows) int {
	const coordinateBytes, least, unit = 8, 4096, 512
	total, longest := 0, 0
	for row := range rows.Places {
		length := len(rows.Payload(row))
		total, longest = total+length, max(longest, length)
	}
	mean := coordinateBytes + total/max(len(rows.Places), 1)
	forRim := int(least / 2 * math.Sqrt(float64(s.K)))
	forPayloads := longest + (4*s.K+4)*mean
	return (max(least, forRim, forPayloads) + unit - 1) / unit * unit
}

// reach is Within as a gap between vectors.
func (s Search) reach() float64 {
	if s.Within == 0 {
		return math.Inf(1)
	}
	degrees := min(s.Within/(earthRadius*radiansPerDegree), 180)
	return unitVector(0, 0).gap(unitVector(0, degrees))
}

func (s Search) vector(lat, lon int64) vector {
	return unitVector(float64(float64(lat)*s.Step), float64(float64(lon)*s.Step))
}
