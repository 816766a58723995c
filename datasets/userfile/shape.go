package userfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/velopir/velopir"
)

// shape is what a lookup needs of a geometry from GeoJSON or WKT.
type shape struct {
	points  []velopir.Point
	rings   []velopir.Box // the extent of each
	lines   bool
	mixed   bool // a ring has longitudes both past 180 and below 0
	written *velopir.Box
}

// parseXY reads a position in the order of GeoJSON and WKT.
func parseXY(x, y string) (p velopir.Point, err error) {
	var degrees [2]float64
	for axis, text := range [2]string{y, x} {
		number, ok := parseDecimal(text)
		if !ok {
			return p, fmt.Errorf("%s is not a number", quote(text))
		}
		degrees[axis], err = angle{text: text, degrees: number}.on(role(axis))
		if errors.Is(err, errSwapped) {
			err = fmt.Errorf("%w The longitude comes first here", err)
		}
		if err != nil {
			return p, err
		}
	}
	return velopir.Point{Lat: degrees[0], Lon: degrees[1]}, nil
}

// addRing takes edges as straight in degrees, as RFC 7946 does. The ring need not close.
func (s *shape) addRing(ring []velopir.Point) {
	if len(ring) == 0 {
		return
	}
	box := extent(ring)
	// No ring spans more than the globe, so this one writes the same side both ways,
	// unless it only overshoots the ends by rounding.
	if box.East-box.West > 361 {
		for i, p := range ring {
			if p.Lon < box.East-360 {
				ring[i].Lon += 360
			}
		}
		box, s.mixed = extent(ring), true
	}
	s.rings = append(s.rings, box)
}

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
		if ring = wrapBox(ring); ring.West > ring.East {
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

// addShape makes a row of a shape's polygons, or one of each of its points.
func (b *builder) addShape(r *record, s *shape) error {
	boxes := b.file.Table.Mode == velopir.IntV
	switch {
	case boxes && len(s.rings) > 0, !boxes && len(s.points) > 0:
	case len(s.rings) > 0:
		return b.leaveOut(r, "a polygon, not a point (--mode intv looks up polygons)")
	case len(s.points) > 0:
		return b.leaveOut(r, "a point, not a polygon (--mode cov looks up points)")
	case s.lines:
		return b.leaveOut(r, "a line, which is neither a point nor a polygon")
	default:
		return b.leaveOut(r, noCoordinates)
	}
	if s.lines || len(s.rings) > 0 && len(s.points) > 0 {
		b.remark(r, "the geometry has parts of other kinds, which were passed over")
	}
	if boxes {
		return b.addPolygons(r, s)
	}
	if len(s.points) > 1 {
		b.remark(r, "the geometry has several points, each of which became a row")
	}
	for _, p := range s.points {
		if err := b.addPoint(r, p); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) addPolygons(r *record, s *shape) error {
	b.remark(r, "a polygon stands for its bounding box, so a position near it can match too")
	if s.mixed {
		b.remark(r, "a ring spans more than 360°, so its westernmost longitudes were taken to lie past 180")
	}
	box := s.bounds()
	if w := s.written; w != nil && w.West > w.East && box.East-box.West > 180 {
		box.West, box.East = w.West, w.East // only its bbox tells that an uncut ring crosses
	}
	return b.addBox(r, box)
}
