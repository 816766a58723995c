package userfile_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

// published is a real file, with where its columns are, from 0.
type published struct {
	file    string
	options options
	place   []int // key; lat, lon; or south, north, west, east
	value   int
	leftOut int
	target  string // an identifier or a position, whose answer is known
	answer  string
}

const fieldData = "../field-data/"

var publishedFiles = []published{
	{file: "covid_bb1.csv", place: []int{1, 2, 3, 4}, value: 5},
	{file: "covid_bb3.csv", place: []int{0}, value: 2},
	{file: "gdacs_data.csv", place: []int{2, 1}, value: 3},
	{file: "pir_weather_data_unique.csv", place: []int{0}, value: 2},
	{file: "us_coordinate_with_confirmed.csv", options: options{Value: "confirmed"}, place: []int{3, 4, 1, 2}, value: 5},
	{file: "us_coordinate_with_confirmed_bb3.csv", place: []int{0}, value: 2},
	{file: fieldData + "us_county_bboxes.csv", place: []int{5, 7, 4, 6}, value: 2},
	{file: fieldData + "airports.csv", place: []int{7, 8}, value: 2},
	{file: fieldData + "airports.csv", options: options{Key: "iata", Value: "country"}, place: []int{1}, value: 5, leftOut: 20407},
	{file: fieldData + "us_zipcodes.csv", place: []int{1, 2}},
	{file: fieldData + "us_zipcodes.csv", options: options{Key: "zip_code", Value: "city"}, place: []int{0}, value: 3, target: "00501", answer: "Holtsville"},
	{file: fieldData + "us_zipcodes.csv", options: options{Key: "zip_code", Value: "state"}, place: []int{0}, value: 4, target: "501"},
	{file: fieldData + "db_stations_semicolon.csv", options: options{Value: "NAME"}, place: []int{5, 4}, value: 3, target: "50.7678,6.091499", answer: "Aachen Hbf"},
	{file: fieldData + "usgs_all_week.geojson", options: options{Value: "place"}},
	{file: fieldData + "country_bboxes_dateline.geojson", options: options{Value: "ISO_A2"}, target: "-17,-179", answer: "FJ"},
}

// TestPublishedFiles compares every row with the standard library's reading, and
// then looks a few up in private.
func TestPublishedFiles(t *testing.T) {
	for _, p := range publishedFiles {
		t.Run(filepath.Base(p.file), func(t *testing.T) {
			path := filepath.Join(os.Getenv("VELOPIR_DATA"), p.file)
			raw, err := os.ReadFile(path)
			if err != nil {
				t.Skipf("needs the datasets in $VELOPIR_DATA, and field-data beside them: %v", err)
			}
			file, err := userfile.Read(path, p.options)
			must(t, err)
			want, leftOut := velopir.Table{Mode: file.Table.Mode}, 0
			if p.place == nil {
				want.Rows = p.geoJSONRows(t, raw)
			} else {
				want.Rows = p.csvRows(t, raw)
			}
			for _, left := range file.LeftOut {
				leftOut += left.Count
			}
			if len(file.Table.Rows) != len(want.Rows) || leftOut != p.leftOut {
				t.Fatalf("got %d rows and %d left out, want %d and %d", len(file.Table.Rows), leftOut, len(want.Rows), p.leftOut)
			}
			for i, row := range file.Table.Rows {
				want.Rows[i].Name = row.Name
				if row != want.Rows[i] {
					t.Fatalf("got %+v, want %+v", row, want.Rows[i])
				}
			}
			p.lookUp(t, file.Table, want)
		})
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (p published) csvRows(t *testing.T, raw []byte) (rows []velopir.Row) {
	t.Helper()
	r := csv.NewReader(bytes.NewReader(raw))
	if strings.Contains(p.file, "semicolon") {
		r.Comma = ';'
	}
	records, err := r.ReadAll()
	must(t, err)
	for _, cells := range records[1:] {
		number := func(i int) float64 {
			degrees, err := strconv.ParseFloat(strings.Replace(cells[p.place[i]], ",", ".", 1), 64)
			must(t, err)
			return degrees
		}
		row := velopir.Row{Value: cells[p.value]}
		if raw[0] != '"' { // a file that quotes its text keeps the outer spaces
			row.Value = strings.TrimSpace(row.Value)
		}
		switch len(p.place) {
		case 4:
			row.Box = velopir.Box{South: number(0), North: number(1), West: number(2), East: number(3)}
		case 2:
			row.Point = velopir.Point{Lat: number(0), Lon: number(1)}
		default:
			if row.ID = cells[p.place[0]]; row.ID == "" {
				continue
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func (p published) geoJSONRows(t *testing.T, raw []byte) (rows []velopir.Row) {
	t.Helper()
	var file struct {
		Features []struct {
			Properties map[string]json.RawMessage
			Geometry   struct {
				Type        string
				Coordinates json.RawMessage
			}
		}
	}
	must(t, json.Unmarshal(raw, &file))
	for _, f := range file.Features {
		var row velopir.Row
		must(t, json.Unmarshal(f.Properties[p.options.Value], &row.Value))
		if f.Geometry.Type == "Point" {
			var xy [2]float64
			must(t, json.Unmarshal(f.Geometry.Coordinates, &xy))
			row.Point = velopir.Point{Lat: xy[1], Lon: xy[0]}
		} else {
			var rings [1][][2]float64
			must(t, json.Unmarshal(f.Geometry.Coordinates, &rings))
			var xs, ys []float64
			for _, xy := range rings[0][:len(rings[0])-1] { // the last should repeat the first
				xs, ys = append(xs, xy[0]), append(ys, xy[1])
			}
			row.Box = velopir.Box{South: slices.Min(ys), North: slices.Max(ys), West: slices.Min(xs), East: math.Remainder(slices.Max(xs), 360)}
		}
		rows = append(rows, row)
	}
	return rows
}
