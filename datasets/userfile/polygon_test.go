package userfile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

// showShape writes each part in square brackets, and each ring as its longitudes.
func showShape(shape *velopir.Shape) string {
	if shape == nil {
		return ""
	}
	var text strings.Builder
	for _, part := range shape.Parts {
		var rings []string
		for _, ring := range part {
			var longitudes []string
			for _, p := range ring {
				longitudes = append(longitudes, fmt.Sprintf("%.9g", p.Lon))
			}
			rings = append(rings, strings.Join(longitudes, " "))
		}
		text.WriteString("[" + strings.Join(rings, ", ") + "]")
	}
	return text.String()
}

var polygons = options{PreferPolygons: true, ByPosition: true}

func wkt(text string) string { return "name;shape\na;" + text }

// ring gives longitudes some latitudes.
func ring(longitudes ...float64) string {
	var positions []string
	for i, lon := range longitudes {
		positions = append(positions, fmt.Sprintf("[%v,%d]", lon, i))
	}
	return "[" + strings.Join(positions, ",") + "]"
}

func polygon(rings ...string) string {
	return feature("a", "Polygon", "["+strings.Join(rings, ",")+"]")
}

var polygonExamples = []example{
	{name: "a hole", text: square, rows: "[3 4 4 3 3, 3.2 3.4 3.4]=s"},
	{name: "parts", text: feature("a", "MultiPolygon", "[["+ring(1, 9, 9)+","+ring(7, 8, 8)+"],[],["+ring(20, 21, 21)+"]]"), rows: "[1 9 9, 7 8 8][20 21 21]=a"},
	{name: "a collection", text: `{"type":"GeometryCollection","geometries":[{"type":"Polygon","coordinates":[` + ring(1, 2, 2) + `]},{"type":"Polygon","coordinates":[` + ring(1, 3, 3) + `]}]}`,
		rows: "[1 2 2][1 3 3]=line 1, feature 1"},
	{name: "no area", text: polygon(ring(1, 2)), rows: "=a", says: "no area"},
	{name: "WKT parts and holes", text: wkt("MULTIPOLYGON Z (((1 1 0,9 1 0,9 9 0), (7 2 0,8 2 0,8 3 0)), EMPTY, ( (20 1,21 1,21 2) ))"), rows: "[1 9 9, 7 8 8][20 21 21]=a"},
	{name: "WKT collection", text: wkt("GeometryCollection(POINT EMPTY,POLYGON((1 1,2 1,2 2)),LINESTRING(0 0,1 1),POLYGON((1 1,3 1,3 3),(2 1,2 2,3 2)))"),
		rows: "[1 2 2][1 3 3, 2 2 3]=a", says: "other kinds"},
	{name: "WKT curves", text: wkt("GEOMETRYCOLLECTION(POLYGON((1 1,2 1,2 2)),CIRCULARSTRING(0 0,1 1,2 0))"), fails: `"CIRCULARSTRING" is not`},

	{name: "past 180", text: polygon(ring(177, 182, 182)), rows: "[177 182 182]=a"},
	{name: "both ways, over more than a turn", text: polygon(ring(30, 190, 190, -180)), rows: "[30 190 190 180]=a"},
	{name: "both ways, within a turn", text: polygon(ring(177, 182, -177, 178)), rows: "[-183 -178 -177 -182]=a", says: "the short way"},
	{name: "0 to 360", text: polygon(ring(100, 290, 290, 100)), rows: "[100 290 290 100]=a"},
	{name: "0 to 360, across Greenwich", text: polygon(ring(350, 10, 10, 350), ring(355, 356, 356)), rows: "[-10 10 10 -10, -5 -4 -4]=a", says: "the short way"},
	{name: "0 to 360, a band", text: polygon(ring(0, 360, 360, 0)), rows: "[0 360 360 0]=a"},
	{name: "0 to 360, a polar cap", text: polygon(ring(0, 120, 240, 360, 360, 0)), rows: "[0 120 240 360 360 0]=a"},
	{name: "a hole written the other way", text: polygon(ring(170, 190, 190), ring(-175, -174, -174)), rows: "[170 190 190, 185 186 186]=a"},
	{name: "an overshoot by rounding", text: polygon(ring(-170, 180.00001, 180.00001)), rows: "[-170 180.00001 180.00001]=a"},
	{name: "uncut", text: uncut, rows: "[177 -178 -178 177 177]=u", says: "longer than half the globe"},
	{name: "uncut with a bbox", text: with(`"bbox":[177,1,-178,2]`, uncut), rows: "[177 182 182 177 177]=u"},
	{name: "uncut and wide", text: with(`"bbox":[170,0,20,4]`, polygon(ring(170, -100, 20, -100))), rows: "[-190 -100 20 -100]=a"},
	{name: "cut, with a bbox", text: with(`"bbox":[177,0,-178,2]`, feature("a", "MultiPolygon", "[["+ring(177, 180, 180)+"],["+ring(-180, -178, -180)+"]]")),
		rows: "[177 180 180][-180 -178 -180]=a"},
}

func TestPolygons(t *testing.T) {
	for _, o := range []options{polygons, {Mode: velopir.InPolygon}} {
		examples := slices.Clone(polygonExamples)
		for i := range examples {
			examples[i].options = o
		}
		check(t, examples)
	}
}

func TestModesOfShapes(t *testing.T) {
	check(t, []example{
		{name: "boxes stay boxes", text: everything, options: polygons, rows: "1..2 3..4=a"},
		{name: "boxes by mode", text: square, options: options{PreferPolygons: true, Mode: velopir.IntV}, rows: "1..2 3..4=s"},
		{name: "no polygons", text: everything, options: options{Mode: velopir.InPolygon}, fails: "found no polygons"},
		{name: "nearest in columns", text: everything, options: options{Mode: velopir.Nearest}, rows: "near 5 6=a"},
		{name: "nearest among polygons", text: collection(square, pointA), options: options{Mode: velopir.Nearest}, rows: "near 1.5 2.5=a", says: "(line 2): a polygon"},
		{name: "nearest in WKT", text: wkt("POLYGON((1 1,2 1,2 2))\nb;POINT(2 1)"), options: options{Mode: velopir.Nearest}, rows: "near 1 2=b"},
	})
}

// Clients of the older engines are answered from the boxes of a table of polygons.
func TestPolygonsKeepTheirBoxes(t *testing.T) {
	for _, e := range polygonExamples {
		if e.fails != "" {
			continue
		}
		boxes, err := userfile.Parse(strings.NewReader(e.text), "f", byPosition)
		must(t, err)
		shapes, err := userfile.Parse(strings.NewReader(e.text), "f", polygons)
		must(t, err)
		if box, shape := boxes.Table.Rows[0], shapes.Table.Rows[0]; box.Box != shape.Box || box.Shape != nil {
			t.Errorf("%s: the rows are %+v and %+v", e.name, box, shape)
		}
		if !boxes.BoundingBoxes || shapes.BoundingBoxes || strings.Contains(fmt.Sprint(shapes.Notes), "box") {
			t.Errorf("%s: BoundingBoxes is %v for boxes and %v for polygons, with the notes %q", e.name, boxes.BoundingBoxes, shapes.BoundingBoxes, shapes.Notes)
		}
	}
}
