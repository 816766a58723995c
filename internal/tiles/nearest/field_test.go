package nearest_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"example.org/velopir/internal/tiles/nearest"
)

// fieldFile is a real file, and the names of its columns.
type fieldFile struct{ name, lat, lon, payload string }

var (
	cities   = fieldFile{"world_cities.csv", "lat", "lng", "name"}
	airports = fieldFile{"airports.csv", "lat", "lon", "icao"}
	zipCodes = fieldFile{"us_zipcodes.csv", "latitude", "longitude", "zip_code"}
)

// read leaves out the rows that have no position.
func (f fieldFile) read(tb testing.TB) []nearest.Point {
	tb.Helper()
	file, err := os.Open(filepath.Join(os.Getenv("VELOPIR_DATA"), "..", "field-data", f.name))
	if err != nil {
		tb.Skipf("it needs a folder field-data beside VELOPIR_DATA: %v", err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		tb.Fatal(err)
	}
	var points []nearest.Point
	for _, row := range rows[1:] {
		column := func(name string) string { return row[slices.Index(rows[0], name)] }
		lat, latErr := strconv.ParseFloat(column(f.lat), 64)
		lon, lonErr := strconv.ParseFloat(column(f.lon), 64)
		if latErr == nil && lonErr == nil {
			points = append(points, point(step, lat, lon, column(f.payload)))
		}
	}
	return points
}

func TestFieldFiles(t *testing.T) {
	for _, c := range []struct {
		file      fieldFile
		search    nearest.Search
		positions int
		growth    float64 // the most that the tiles may have, over the table in one cell
	}{
		{cities, search(1, 0), 100_000, 1.12},
		{airports, search(1, 0), 100_000, 1.12},
		{zipCodes, search(1, 0), 100_000, 1.12},
		{airports, search(5, 25_000), 3000, 1.3},
		{airports, search(16, 0), 3000, 1.5},
		{zipCodes, search(16, 500), 3000, 1},
	} {
		t.Run(fmt.Sprintf("%s/K=%d/within=%v", c.file.name, c.search.K, c.search.Within), func(t *testing.T) {
			points := c.file.read(t)
			tileBytes := c.search.TileBytes(rowsOf(points))
			tab := cut(t, c.search, points, tileBytes)
			whole := c.search.Points(rowsOf(points)).Size()
			total, longest := tab.sizes()
			t.Logf("%d points of %d bytes: %d cells, %d tiles of %d bytes, %d in all", len(points), whole, tab.index.Cells(), len(tab.tiles), tileBytes, total)
			if longest > tileBytes || float64(total) > c.growth*float64(whole) {
				t.Errorf("the longest tile has %d bytes and all have %d, want at most %d and %v times %d", longest, total, tileBytes, c.growth, whole)
			}
			// Smaller tiles have more borders to get wrong, and are quicker to search.
			cut(t, c.search, points, tileBytes/3).check(t, c.positions)
		})
	}
}

func TestKnownAirports(t *testing.T) {
	tab := cut(t, search(1, 0), airports.read(t), 4096)
	for _, c := range []struct {
		lat, lon     float64
		want         string
		metres, unit float64
	}{{51.47, -0.45, "EGLL", 830, 10}, {-16.7, 179.99, "NFNM", 14_200, 100}} {
		got := tab.find(t, c.lat, c.lon)
		if len(got) != 1 || string(got[0].Payload) != c.want || math.Round(got[0].Metres/c.unit)*c.unit != c.metres {
			t.Errorf("(%v, %v): got %v, want %s at %v m", c.lat, c.lon, got, c.want, c.metres)
		}
	}
}

func TestZIPCodesOnOneSpot(t *testing.T) {
	points := zipCodes.read(t)
	onSpot := map[[2]int64][]nearest.Point{}
	var crowd []nearest.Point
	for _, p := range points {
		spot := [2]int64{p.Lat, p.Lon}
		onSpot[spot] = append(onSpot[spot], p)
		if len(onSpot[spot]) > len(crowd) {
			crowd = onSpot[spot]
		}
	}
	if len(crowd) != 452 {
		t.Fatalf("the fullest spot has %d ZIP codes, want 452", len(crowd))
	}
	tab := cut(t, search(3, 0), points, 1024)
	if _, longest := tab.sizes(); longest > 1024 {
		t.Errorf("a tile has %d bytes, want at most 1024", longest)
	}
	got := tab.find(t, float64(crowd[0].Lat)*step, float64(crowd[0].Lon)*step)
	if !slices.EqualFunc(got, crowd[:3], func(m nearest.Match, p nearest.Point) bool {
		return m.Metres == 0 && string(m.Payload) == string(p.Payload)
	}) {
		t.Errorf("got %v, want the first three of the spot", got)
	}
}

func BenchmarkCompileCities(b *testing.B) {
	points := cities.read(b)
	for _, k := range []int{1, 4, 16} {
		b.Run(fmt.Sprintf("K=%d", k), func(b *testing.B) { benchmarkCompile(b, search(k, 0), points) })
	}
}

// BenchmarkCompileRows shows how time and memory grow with the rows.
func BenchmarkCompileRows(b *testing.B) {
	for _, rows := range []int{100_000, 1_000_000} {
		b.Run(strconv.Itoa(rows), func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 1))
			points := make([]nearest.Point, rows)
			for row := range points {
				p := anywhere(random)
				points[row] = point(step, p[0], p[1], fmt.Sprintf("%012d", row))
			}
			benchmarkCompile(b, search(1, 0), points)
		})
	}
}

func benchmarkCompile(b *testing.B, s nearest.Search, points []nearest.Point) {
	b.Helper()
	b.ReportAllocs()
	var tab table
	for b.Loop() {
		tab = cut(b, s, points, s.TileBytes(rowsOf(points)))
	}
	total, longest := tab.sizes()
	b.ReportMetric(float64(tab.index.Cells()), "cells")
	b.ReportMetric(float64(len(tab.tiles)), "tiles")
	b.ReportMetric(float64(total), "content-bytes")
	b.ReportMetric(float64(longest), "tile-bytes")
}
