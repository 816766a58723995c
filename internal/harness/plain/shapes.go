package plain

import (
	"math"
	"slices"

	"example.org/velopir/velopir"
)

// rowsAround returns the rows whose shape holds a position. A ring may run on past ±180,
// so the position is also tried a full turn to either side.
func rowsAround(table velopir.Table, p velopir.Point) (rows []int) {
	holds := func(polygon velopir.Polygon) bool {
		return encloses(polygon, p.Lat, p.Lon) || encloses(polygon, p.Lat, p.Lon-360) || encloses(polygon, p.Lat, p.Lon+360)
	}
	for i, row := range table.Rows {
		if row.Shape != nil && slices.ContainsFunc(row.Shape.Parts, holds) {
			rows = append(rows, i)
		}
	}
	return rows
}

// encloses counts the edges that a ray to the east crosses. An edge counts from its lower
// end up to but not at its upper one, which gives a shape its southern and western edges.
func encloses(rings []velopir.Ring, lat, lon float64) (inside bool) {
	for _, ring := range rings {
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			if (a.Lat > lat) != (b.Lat > lat) && lon < a.Lon+(lat-a.Lat)/(b.Lat-a.Lat)*(b.Lon-a.Lon) {
				inside = !inside
			}
		}
	}
	return inside
}

// shapeArea is in square degrees. A ring that lies in an odd number of the others is a hole.
func shapeArea(shape *velopir.Shape) (area float64) {
	for _, polygon := range shape.Parts {
		for i, ring := range polygon {
			var twice float64 // the shoelace formula
			for j, a := range ring {
				b := ring[(j+1)%len(ring)]
				twice += (a.Lon - b.Lon) * (a.Lat + b.Lat)
			}
			if len(ring) > 0 && encloses(slices.Concat(polygon[:i], polygon[i+1:]), ring[0].Lat, ring[0].Lon) {
				area -= math.Abs(twice) / 2
			} else {
				area += math.Abs(twice) / 2
			}
		}
	}
	return area
}

// Bounds returns the box around a shape's first ring, with longitudes as the ring has
// them, or the zero box for a shape without one.
func Bounds(shape *velopir.Shape) (box velopir.Box) {
	if shape == nil || len(shape.Parts) == 0 || len(shape.Parts[0]) == 0 {
		return box
	}
	for i, p := range shape.Parts[0][0] {
		if i == 0 {
			box = velopir.Box{South: p.Lat, North: p.Lat, West: p.Lon, East: p.Lon}
		}
		box = velopir.Box{South: min(box.South, p.Lat), North: max(box.North, p.Lat), West: min(box.West, p.Lon), East: max(box.East, p.Lon)}
	}
	return box
}
