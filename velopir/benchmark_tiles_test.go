package velopir_test

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"testing"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

// wigglyPolygons is a square of polygons with 500 vertices each.
func wigglyPolygons(side int) velopir.Table {
	const vertices = 500
	r, table, size := rand.New(rand.NewPCG(7, 8)), velopir.Table{Mode: velopir.InPolygon}, 40/float64(side)
	for i := range side * side {
		middle, ring := velopir.Point{Lat: (float64(i/side) + 0.5) * size, Lon: (float64(i%side) + 0.5) * size}, make(velopir.Ring, vertices)
		for j := range ring {
			sin, cos := math.Sincos(2 * math.Pi * float64(j) / vertices)
			reach := size * (0.45 + 0.04*r.Float64())
			ring[j] = velopir.Point{Lat: middle.Lat + reach*sin, Lon: middle.Lon + reach*cos}
		}
		table.Rows = append(table.Rows, shapeRow(fmt.Sprint("polygon ", i), velopir.Polygon{ring}))
	}
	return table
}

// gibibyte has identifiers of 9 bytes and random values of 247, 2^22 of each.
func gibibyte() velopir.Table {
	table, r := velopir.Table{Mode: velopir.IdM, Rows: make([]velopir.Row, 1<<22)}, rand.New(rand.NewPCG(9, 10))
	var value []byte
	for i := range table.Rows {
		for value = value[:0]; len(value) < 247; {
			value = binary.LittleEndian.AppendUint64(value, r.Uint64()&0x1f1f1f1f1f1f1f1f|0x4040404040404040)
		}
		table.Rows[i] = velopir.Row{ID: fmt.Sprintf("id%07d", i), Value: string(value[:247])}
	}
	return table
}

func BenchmarkTiles(b *testing.B) {
	made := func(table func() velopir.Table) func(testing.TB) velopir.Table {
		return func(testing.TB) velopir.Table { return table() }
	}
	for _, c := range []benchmarkCase{
		{"covid-usa", paperTable("covid-usa", velopir.IntV)},
		{"counties", publishedTable("us_counties.geojson", userfile.Options{Mode: velopir.InPolygon, Value: "NAME"}, 0)},
		{"countries", publishedTable("world_countries_50m.geojson", userfile.Options{Mode: velopir.InPolygon, Value: "NAME"}, 0)},
		{"nearest-city", publishedTable("world_cities.csv", userfile.Options{Mode: velopir.Nearest, Value: "name"}, 0)},
		{"1000000-identifiers", made(func() velopir.Table { return identifiers(1_000_000) })},
		{"100000-boxes", made(func() velopir.Table { return smallBoxes(100_000) })},
		{"1000000-boxes", made(func() velopir.Table { return smallBoxes(1_000_000) })},
		{"5000000-vertices", made(func() velopir.Table { return wigglyPolygons(100) })},
		{"1-GiB", made(gibibyte)},
	} {
		b.Run("table="+c.name, func(b *testing.B) { benchmarkServer(b, c.table(b), tilesEngine) })
	}
}

// BenchmarkReadServer opens a built table of 1 GiB from the page cache.
func BenchmarkReadServer(b *testing.B) {
	path := filepath.Join(b.TempDir(), "table")
	size, err := buildFile(path, gibibyte())
	if err != nil {
		b.Fatal(err)
	}
	var memory uint64
	for b.Loop() {
		b.StopTimer()
		debug.FreeOSMemory()
		file, err := os.Open(path)
		if err != nil {
			b.Fatal(err)
		}
		b.StartTimer()
		if _, err := velopir.ReadServer(bufio.NewReader(file), nil); err != nil {
			b.Fatal(err)
		}
		memory = max(memory, residentBytes())
		_ = file.Close() // it was only read
	}
	b.ReportMetric(float64(size)/(1<<20), "file-MiB")
	b.ReportMetric(float64(memory)/(1<<20), "MiB")
}

func buildFile(path string, table velopir.Table) (size int64, err error) {
	server, err := velopir.NewServer(table, tilesEngine)
	if err != nil {
		return 0, err
	}
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	size, err = server.WriteTo(file)
	return size, errors.Join(err, file.Close())
}
