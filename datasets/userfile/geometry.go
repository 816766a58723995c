package userfile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/tidwall/gjson"

	"example.org/velopir/velopir"
)

// object holds the members of any GeoJSON object.
type object struct {
	kind                                                                   gjson.Result
	features, geometry, geometries, coordinates, properties, id, bbox, crs gjson.Result
}

func (o *object) read(value gjson.Result) error {
	if !value.IsObject() {
		return fmt.Errorf("%s is not a GeoJSON object", quote(value.Raw))
	}
	return each(value, func(name string, value gjson.Result) error {
		switch member := o.member(name); {
		case member == nil:
		case member.Exists():
			return fmt.Errorf("the member %q is given twice", name)
		default:
			*member = value
		}
		return nil
	})
}

func (o *object) member(name string) *gjson.Result {
	members := [...]*gjson.Result{&o.kind, &o.features, &o.geometry, &o.geometries, &o.coordinates, &o.properties, &o.id, &o.bbox, &o.crs}
	for i, known := range [...]string{"type", "features", "geometry", "geometries", "coordinates", "properties", "id", "bbox", "crs"} {
		if strings.EqualFold(name, known) {
			return members[i]
		}
	}
	return nil
}

// checkCRS reads the member by which GeoJSON before RFC 7946 named its projection.
func (o *object) checkCRS() error {
	if o.crs.Type == gjson.Null {
		return nil
	}
	return checkCRS(cmp.Or(o.crs.Get("properties.name").String(), o.crs.Get("properties.code").String(), jsonText(o.crs)))
}

// geometryKind says how many arrays lie round a geometry's positions, and which mode can use it.
type geometryKind struct {
	depth int
	mode  velopir.Mode
}

var geometryKinds = map[string]geometryKind{
	"point": {0, velopir.CoV}, "multipoint": {1, velopir.CoV},
	"linestring": {1, ""}, "multilinestring": {2, ""},
	"polygon": {2, velopir.IntV}, "multipolygon": {3, velopir.IntV},
}

const deepestCollection = 8

// eachGeometry visits a geometry, or those in a GeometryCollection; null has none.
func eachGeometry(value gjson.Result, depth int, visit func(object, geometryKind) error) error {
	if value.Type == gjson.Null {
		return nil
	}
	var o object
	if err := o.read(value); err != nil {
		return err
	}
	name := strings.ToLower(strings.TrimSpace(o.kind.Str))
	if kind, ok := geometryKinds[name]; ok {
		return visit(o, kind)
	}
	switch {
	case name != "geometrycollection":
		return fmt.Errorf("the geometry's type %s is not one of GeoJSON's", quote(jsonText(o.kind)))
	case depth == deepestCollection:
		return fmt.Errorf("geometry collections are nested more than %d deep", deepestCollection)
	}
	return each(o.geometries, func(_ string, part gjson.Result) error { return eachGeometry(part, depth+1, visit) })
}

func (s *shape) addGeometry(o object, kind geometryKind) error {
	if err := o.checkCRS(); err != nil {
		return err
	}
	switch kind.mode {
	case velopir.CoV:
		return eachPosition(o.coordinates, kind.depth, func(p velopir.Point) { s.points = append(s.points, p) })
	case velopir.IntV:
		if err := s.setWritten(o.bbox); err != nil {
			return err
		}
		return eachNested(o.coordinates, kind.depth-2, s.addPolygon)
	default:
		s.lines = true
		return nil
	}
}

func (s *shape) addPolygon(rings gjson.Result) error {
	s.startPart()
	return eachNested(rings, 1, func(positions gjson.Result) error {
		ring := make(velopir.Ring, 0, strings.Count(positions.Raw, "[")-1)
		err := eachPosition(positions, 1, func(p velopir.Point) { ring = append(ring, p) })
		s.addRing(ring)
		return err
	})
}

// setWritten reads a bbox member, which has heights if it has six numbers.
func (s *shape) setWritten(bbox gjson.Result) error {
	if bbox.Type == gjson.Null {
		return nil
	}
	var edges []string
	for _, edge := range bbox.Array() {
		edges = append(edges, jsonText(edge))
	}
	if len(edges) == 6 {
		edges = []string{edges[0], edges[1], edges[3], edges[4]}
	}
	box, err := parseEdges(edges)
	if err != nil {
		return fmt.Errorf("bbox: %w", err)
	}
	s.written = &box
	return nil
}

var errNesting = errors.New("the coordinates are not nested as the geometry's type needs")

// eachNested visits the arrays that lie at a depth.
func eachNested(value gjson.Result, depth int, visit func(gjson.Result) error) error {
	switch {
	case value.Type == gjson.Null:
		return nil
	case !value.IsArray():
		return errNesting
	case depth == 0:
		return visit(value)
	}
	return each(value, func(_ string, inner gjson.Result) error { return eachNested(inner, depth-1, visit) })
}

func eachPosition(value gjson.Result, depth int, visit func(velopir.Point)) error {
	return eachNested(value, depth, func(position gjson.Result) error {
		var xy [2]string
		count := 0
		err := each(position, func(_ string, number gjson.Result) error {
			if number.Type == gjson.JSON {
				return errNesting
			}
			count++
			if count <= len(xy) {
				xy[count-1] = strings.TrimSpace(jsonText(number))
			}
			return nil
		})
		if err != nil || depth == 0 && count != 1 && (xy[0] == "" || xy[1] == "") { // a point that is empty or null
			return err
		}
		if count < 2 {
			return fmt.Errorf("the position %s needs a longitude and a latitude", quote(position.Raw))
		}
		p, err := parseXY(xy[0], xy[1])
		if err == nil {
			visit(p)
		}
		return err
	})
}
