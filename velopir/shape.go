package velopir

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/tiles/region"
)

// Shape is an area of the map: the positions that any of its parts holds. Edges are
// straight in longitude and latitude, as in RFC 7946, and a shape holds its southern
// and western edges, as a Box does.
type Shape struct{ Parts []Polygon }

// Polygon holds the positions that an odd number of its rings enclose, so a ring
// inside another is a hole, and a ring inside a hole is an island.
type Polygon []Ring

// Ring is a closed line. It may wind either way, cross itself, and leave out its
// closing point. A ring crosses the antimeridian by going on past ±180, as far as ±360.
type Ring []Point

// parts rounds each vertex to the grid. Unlike a position, a vertex need not fit l_I bits.
func (g grid) parts(s *Shape) ([][][]engine.Point, error) {
	if s == nil {
		return nil, errors.New("it has no shape")
	}
	parts := make([][][]engine.Point, len(s.Parts))
	for i, polygon := range s.Parts {
		for _, ring := range polygon {
			vertices := make([]engine.Point, len(ring))
			for j, p := range ring {
				if !(math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 360) {
					return nil, fmt.Errorf("a vertex has latitude %v and longitude %v, which must be within ±90 and ±360", p.Lat, p.Lon)
				}
				vertices[j] = engine.Point{g.round(p.Lat), g.round(p.Lon)}
			}
			parts[i] = append(parts[i], vertices)
		}
	}
	return parts, nil
}

// nanodegrees is finer than any table's grid, and on it shapes of equal size tie.
var nanodegrees = grid{step: 1e-9}

// area is in square steps, and 0 for a shape that NewServer refuses.
func (g grid) area(s *Shape) float64 {
	parts, _ := g.parts(s)
	for _, rings := range parts {
		region.Gather(rings, g.round(360))
	}
	return region.Shape{Parts: parts}.Area()
}

// appendTo writes every number of the shape, for the table's version.
func (s *Shape) appendTo(bytes []byte) []byte {
	bytes = binary.AppendUvarint(bytes, uint64(len(s.Parts)))
	for _, polygon := range s.Parts {
		bytes = binary.AppendUvarint(bytes, uint64(len(polygon)))
		for _, ring := range polygon {
			bytes = binary.AppendUvarint(bytes, uint64(len(ring)))
			for _, p := range ring {
				bytes = appendFloats(bytes, p.Lat, p.Lon)
			}
		}
	}
	return bytes
}
