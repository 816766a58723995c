package plain

import (
	"bytes"
	"compress/gzip"
	"math"
	"reflect"
	"slices"
	"testing"

	"example.org/velopir/velopir"
)

func rectangle(south, north, west, east float64) velopir.Ring {
	return velopir.Ring{{Lat: south, Lon: west}, {Lat: south, Lon: east}, {Lat: north, Lon: east}, {Lat: north, Lon: west}, {Lat: south, Lon: west}}
}

func shapeRow(value string, parts ...velopir.Polygon) velopir.Row {
	return velopir.Row{Value: value, Shape: &velopir.Shape{Parts: parts}}
}

var regions = velopir.Table{Mode: velopir.InPolygon, Rows: []velopir.Row{
	shapeRow("plate", velopir.Polygon{rectangle(0, 8, 0, 8)}),
	// Its outline is larger than the plate, and its area smaller.
	shapeRow("frame", velopir.Polygon{rectangle(0, 10, 0, 10), rectangle(1, 9, 1, 9)}),
	shapeRow("isles, \"far\"", velopir.Polygon{rectangle(20, 21, 179, 181)}, velopir.Polygon{{{Lat: 30, Lon: 0}, {Lat: 34, Lon: 0}, {Lat: 30, Lon: 4}, {Lat: 30, Lon: 0}}}),
}}

func TestPolygons(t *testing.T) {
	for _, c := range []struct {
		what     string
		lat, lon float64
		want     []int
	}{
		{"in a hole", 5, 5, []int{0}},
		{"in two shapes", 0.5, 0.5, []int{0, 1}},
		{"on the southern edge", 0, 9, []int{1}},
		{"on the western edge", 9, 0, []int{1}},
		{"on the northern edge", 10, 9, nil},
		{"on the eastern edge", 9, 10, nil},
		{"across the antimeridian", 20.5, -179.5, []int{2}},
		{"in a second part", 31, 2.9, []int{2}},
		{"in its bounding box alone", 31, 3.1, nil},
	} {
		if got := (Lookup{Point: velopir.Point{Lat: c.lat, Lon: c.lon}}).Rows(regions); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.what, got, c.want)
		}
	}
	for rule, want := range map[velopir.Overlap]string{velopir.OverlapSmallest: "frame", velopir.OverlapFirst: "plate"} {
		if got, err := (Lookup{Overlap: rule}).Answer(regions, []int{0, 1}); err != nil || !slices.Equal(got.Values, []string{want}) {
			t.Errorf("%s: got %v and %v, want %s", rule, got, err, want)
		}
	}
}

var stations = velopir.Table{Mode: velopir.Nearest, Rows: []velopir.Row{
	{Value: "north", Point: velopir.Point{Lat: 61, Lon: 179.5}},
	{Value: "east", Point: velopir.Point{Lat: 60, Lon: -179}}, // farther in degrees, nearer in metres
	{Value: "east again", Point: velopir.Point{Lat: 60, Lon: -179}},
	{Value: "equator", Point: velopir.Point{Lat: 0, Lon: 179.5}},
}}

func TestNearest(t *testing.T) {
	lookup := Lookup{Point: velopir.Point{Lat: 60, Lon: 179.5}}
	for _, c := range []struct {
		count  int
		within float64
		want   []int
	}{{0, 0, []int{1}}, {3, 0, []int{1, 2, 0}}, {16, 0, []int{1, 2, 0, 3}}, {3, 100e3, []int{1, 2}}, {1, 80e3, nil}} {
		table := stations
		table.Nearest, table.Within = c.count, c.within
		if got := lookup.Rows(table); !slices.Equal(got, c.want) {
			t.Errorf("%d within %v m: got %v, want %v", c.count, c.within, got, c.want)
		}
	}
	const degree = 111_195.08 // metres of a meridian on the mean sphere
	got, err := lookup.Answer(stations, []int{0, 3})
	if err != nil || !slices.Equal(got.Values, []string{"north", "equator"}) || math.Abs(got.Metres[0]-degree) > 0.1 || math.Abs(got.Metres[1]-60*degree) > 1 {
		t.Errorf("got %v and %v", got, err)
	}
}

func TestADownloadReadsBackWhole(t *testing.T) {
	for _, table := range []velopir.Table{
		regions, stations,
		{Mode: velopir.IntV, Rows: []velopir.Row{{Value: "box", Box: velopir.Box{South: -1.25, North: 2, West: 3, East: 4}}}},
		{Mode: velopir.IdM, Rows: []velopir.Row{{Value: "two\nlines", ID: "São, Paulo"}}},
	} {
		var packed bytes.Buffer
		if err := table.WriteDownload(&packed); err != nil {
			t.Fatal(err)
		}
		text, err := gzip.NewReader(&packed)
		if err != nil {
			t.Fatal(err)
		}
		if rows, err := ReadCSV(text, table.Mode); err != nil || !reflect.DeepEqual(rows, table.Rows) {
			t.Errorf("%s: got %+v and %v", table.Mode, rows, err)
		}
	}
}
