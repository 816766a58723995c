package userfile

import (
	"errors"
	"fmt"

	"example.org/velopir/velopir"
)

// shape is what a lookup needs of a geometry from GeoJSON or WKT.
type shape struct {
	points  []velopir.Point
	parts   []velopir.Polygon
	rings   []velopir.Box // the extent of each, as written
	lines   bool
	written *velopir.Box // its bbox

	mixed    bool // a ring spans more than the globe
	rejoined bool // a ring jumps between two ways of writing longitudes
	longEdge bool // an edge spans more than half the globe
}

// startPart begins a polygon, to which addRing adds.
func (s *shape) startPart() { s.parts = append(s.parts, nil) }

// offers tells whether the shape has what a mode looks up.
func (s *shape) offers(mode velopir.Mode) bool {
	if placeMode(mode) == velopir.IntV {
		return len(s.rings) > 0
	}
	return len(s.points) > 0
}

// parseXY reads a position in the order of GeoJSON and WKT.
func parseXY(x, y string) (p velopir.Point, err error) {
	var degrees [2]float64
	for axis, text := range [2]string{y, x} {
		number, ok := parseDecimal(text)
		if text == "" { // as JSON's null and NaN are
			return p, errors.New("a coordinate is missing")
		} else if !ok {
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

// addShape makes a row of a shape's polygons, or one of each of its points.
func (b *builder) addShape(r *record, s *shape) error {
	switch {
	case s.offers(b.file.Table.Mode):
	case len(s.rings) > 0:
		return b.leaveOut(r, "a polygon, not a point (--mode polygon looks up polygons)")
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
	if placeMode(b.file.Table.Mode) == velopir.IntV {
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
	if s.mixed {
		b.remark(r, "a ring spans more than 360°, so its westernmost longitudes were taken to lie past 180")
	}
	box := s.bounds()
	if w := s.written; w != nil && w.West > w.East && box.East-box.West > 180 {
		box.West, box.East = w.West, w.East // only its bbox tells that an uncut ring crosses
	}
	if b.file.Table.Mode == velopir.IntV {
		b.file.BoundingBoxes = true
		b.remark(r, "a polygon stands for its bounding box, so a position near it can match too")
		return b.addBox(r, box)
	}
	row := velopir.Row{Box: wrapBox(box), Shape: s.polygons()}
	if s.rejoined {
		b.remark(r, "a ring's longitudes jump by most of a turn, as from 359 to 1, so those edges were taken the short way round")
	}
	if s.longEdge {
		b.remark(r, "an edge is longer than half the globe, as written; if it should cross the antimeridian, let its longitudes run past 180")
	}
	if len(row.Shape.Parts) == 0 || box.South == box.North || box.West == box.East {
		b.remark(r, "the polygon has no area, so nothing lies in it")
	}
	return b.addRow(r, row)
}
