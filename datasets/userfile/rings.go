package userfile

import (
	"math"
	"slices"

	"example.org/velopir/velopir"
)

// This file settles where a ring lies on the globe, since files have several ways
// to write the longitudes round the antimeridian.

const (
	// overshoot is how far rounding may carry a longitude past ±180.
	overshoot = 0.001
	// seamJump is the shortest edge that is taken as a jump from one way of writing
	// longitudes to another, such as from 359 to 1. A rectangle round the Pacific,
	// from 100 to 290, stays below it.
	seamJump = 270
)

// addRing adds a ring to the latest polygon. Edges are straight in degrees, as
// RFC 7946 has them, and the ring need not close.
func (s *shape) addRing(ring velopir.Ring) {
	if len(ring) == 0 {
		return
	}
	box := extent(ring)
	pastEnds := max(-box.West, box.East) > 180+overshoot
	// No ring spans more than the globe, so this one writes the same side both ways,
	// unless it only overshoots the ends by rounding.
	if box.East-box.West > 361 {
		moveEast(ring, box.East-360)
		box, s.mixed = extent(ring), true
	}
	s.rings = append(s.rings, box)
	if pastEnds && closeSeams(ring, box) {
		s.rejoined = true
	}
	if len(ring) >= 3 { // fewer points enclose nothing
		last := &s.parts[len(s.parts)-1]
		*last = append(*last, ring)
	}
}

// moveEast adds a turn to the longitudes that lie west of a limit.
func moveEast(ring velopir.Ring, limit float64) {
	for i, p := range ring {
		if p.Lon < limit {
			ring[i].Lon += 360
		}
	}
}

func shift(ring velopir.Ring, degrees float64) {
	for i := range ring {
		ring[i].Lon += degrees
	}
}

// closeSeams takes each edge that jumps the short way round, and tells whether it
// did. It leaves alone a ring that truly goes round the globe, as a polar cap does.
func closeSeams(ring velopir.Ring, written velopir.Box) bool {
	if written.East-written.West <= seamJump {
		return false
	}
	joined := append(slices.Clone(ring), ring[0])
	var moved float64
	for i := 1; i < len(joined); i++ {
		if step := ring[i%len(ring)].Lon - ring[i-1].Lon; math.Abs(step) > seamJump {
			moved -= math.Copysign(360, step)
		}
		joined[i].Lon += moved
	}
	box := extent(joined)
	width := box.East - box.West
	band := written.East-written.West >= 360 && width <= 1 // its two ends fell together
	if moved != 0 || band || width > 360 || slices.Equal(joined[:len(ring)], ring) {
		return false
	}
	copy(ring, joined)
	shift(ring, -360*math.Round((box.West+box.East)/2/360))
	return true
}

// polygons finishes the shape's parts. It changes their rings, so it is called once.
func (s *shape) polygons() *velopir.Shape {
	parts := slices.DeleteFunc(s.parts, func(part velopir.Polygon) bool { return len(part) == 0 })
	for _, part := range parts {
		var outer velopir.Box
		for i, ring := range part {
			s.followBBox(ring)
			s.longEdge = s.longEdge || hasLongEdge(ring)
			if i == 0 {
				outer = extent(ring)
			} else {
				moveWithin(ring, outer)
			}
		}
	}
	return &velopir.Shape{Parts: parts}
}

// followBBox takes an uncut ring across the antimeridian where its bbox says so.
func (s *shape) followBBox(ring velopir.Ring) {
	if s.written == nil || s.written.West <= s.written.East {
		return
	}
	if box := extent(ring); box.East-box.West > 180 {
		moveEast(ring, (s.written.West+s.written.East)/2)
	}
	if extent(ring).East > 360 {
		shift(ring, -360)
	}
}

// moveWithin moves a hole by a turn if that puts it within its outer ring's longitudes.
func moveWithin(hole velopir.Ring, outer velopir.Box) {
	box := extent(hole)
	for _, turn := range [...]float64{0, 360, -360} {
		if outer.West <= box.West+turn && box.East+turn <= outer.East {
			shift(hole, turn)
			return
		}
	}
}

// hasLongEdge passes over an edge that goes right round the globe, or along a pole.
func hasLongEdge(ring velopir.Ring) bool {
	for i, p := range ring {
		step := math.Abs(ring[(i+1)%len(ring)].Lon - p.Lon)
		if 180 < step && step < 360-overshoot && math.Abs(p.Lat) < 90-overshoot {
			return true
		}
	}
	return false
}
