package velopir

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
