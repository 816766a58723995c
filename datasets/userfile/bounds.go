package userfile

import (
	"cmp"
	"math"
	"slices"

	"example.org/velopir/velopir"
)

func extent(ring []velopir.Point) velopir.Box {
	box := velopir.Box{South: math.Inf(1), North: math.Inf(-1), West: math.Inf(1), East: math.Inf(-1)}
	for _, p := range ring {
		box = velopir.Box{South: min(box.South, p.Lat), North: max(box.North, p.Lat), West: min(box.West, p.Lon), East: max(box.East, p.Lon)}
	}
	return box
}

// bounds is the narrowest box round the rings: all longitudes but the widest gap
// between them. Parts on either side of the antimeridian so give a box across it.
func (s *shape) bounds() velopir.Box {
	box := s.rings[0]
	if len(s.rings) == 1 {
		return box
	}
	var spans [][2]float64
	for _, ring := range s.rings {
		box.South, box.North = min(box.South, ring.South), max(box.North, ring.North)
		ring = wrapBox(ring)
		if ring.West > ring.East {
			spans = append(spans, [2]float64{ring.West, 180}, [2]float64{-180, ring.East})
		} else {
			spans = append(spans, [2]float64{ring.West, ring.East})
		}
	}
	slices.SortFunc(spans, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	reached, widest := spans[0][1], 0.0
	for _, span := range spans[1:] {
		if gap := span[0] - reached; gap > widest {
			widest, box.West, box.East = gap, span[0], reached
		}
		reached = max(reached, span[1])
	}
	if spans[0][0]+360-reached >= widest {
		box.West, box.East = spans[0][0], reached
	}
	return box
}
