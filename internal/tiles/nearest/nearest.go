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
	"math"

	"example.org/velopir/internal/tiles/cell"
)

// MaxK is the most points that a search can ask for.
const MaxK = 16

// Point is a row of a table. Of two equally near points, the earlier in the table wins.
type Point struct {
	// Lat and Lon count steps of the grid, up to ±90 and ±180 degrees.
	Lat, Lon int64
	Payload  []byte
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

// Points returns the content of the whole plane. It keeps the slice, which must not change.
func (s Search) Points(points []Point) cell.Content {
	t := &table{k: s.K, reach: s.reach(), points: points, sites: make([]site, len(points))}
	rows := make([]int32, 0, len(points))
	// Only the first K points on one spot can be answers. A spot has one vector,
	// even at a pole or on the antimeridian, where it has several coordinates.
	onSpot := make(map[vector]int, len(points))
	for row, p := range points {
		v := s.vector(p.Lat, p.Lon)
		if onSpot[v] < s.K {
			onSpot[v]++
			t.sites[row] = site{v, v.position()}
			rows = append(rows, int32(row))
		}
	}
	return t.content(cell.Whole(), rows, sides{})
}

// TileBytes returns the size of tile to try first, a multiple of 512. A cell
// repeats a rim of its neighbours' points that widens with √K, and needs room for
// several times K points however long their payloads are, or halving would not thin it.
func (s Search) TileBytes(points []Point) int {
	const coordinateBytes, least, unit = 8, 4096, 512
	total, longest := 0, 0
	for _, p := range points {
		total += len(p.Payload)
		longest = max(longest, len(p.Payload))
	}
	mean := coordinateBytes + total/max(len(points), 1)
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
