package velopir_test

import (
	"encoding/json"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"example.org/velopir/datasets"
	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/tiles/retrieve"
	"example.org/velopir/velopir"
)

// benchmarkCase makes its table only if it is chosen to run.
type benchmarkCase struct {
	name  string
	table func(testing.TB) velopir.Table
}

func paperTable(name string, mode velopir.Mode) func(testing.TB) velopir.Table {
	return func(tb testing.TB) velopir.Table {
		tb.Helper()
		d, err := (&datasets.Loader{Offline: true}).Load(tb.Context(), name, mode)
		if err != nil {
			tb.Fatal(err)
		}
		if d.StandIn != nil {
			tb.Skipf("%s is not in VELOPIR_DATA or the cache", name)
		}
		return d.Table
	}
}

func publishedTable(file string, options userfile.Options, locationBits int) func(testing.TB) velopir.Table {
	return func(tb testing.TB) velopir.Table {
		tb.Helper()
		table := fieldTable(tb, file, options)
		table.LocationBits = locationBits
		return table
	}
}

// residentBytes is what the runtime holds. It seldom gives any back within seconds,
// so this is close to the peak since the last FreeOSMemory.
func residentBytes() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}

// targetOf finds a row of the benchmarks' tables, whose first polygons hold the mean of their vertices.
func targetOf(table velopir.Table, row velopir.Row) velopir.Target {
	switch table.Mode {
	case velopir.IdM:
		return velopir.ID(row.ID)
	case velopir.IntV:
		return velopir.At((row.Box.South+row.Box.North)/2, (row.Box.West+row.Box.East)/2)
	case velopir.InPolygon:
		ring, sum := row.Shape.Parts[0][0], velopir.Point{}
		for _, vertex := range ring {
			sum = velopir.Point{Lat: sum.Lat + vertex.Lat, Lon: sum.Lon + vertex.Lon}
		}
		return velopir.At(sum.Lat/float64(len(ring)), sum.Lon/float64(len(ring)))
	default:
		return velopir.At(row.Point.Lat, row.Point.Lon)
	}
}

// benchmarkServer times the server's evaluation on every core.
func benchmarkServer(b *testing.B, table velopir.Table, config velopir.Config) {
	b.Helper()
	debug.FreeOSMemory()
	start := time.Now()
	p := connect(b, table, config)
	setUp, memory, row := time.Since(start), residentBytes(), table.Rows[0]
	query, err := p.client.Query(targetOf(table, row))
	if err != nil {
		b.Fatal(err)
	}
	var reply *velopir.Reply
	var stats velopir.Stats
	for b.Loop() {
		if reply, stats, err = p.session.Evaluate(b.Context(), query, velopir.Options{}); err != nil {
			b.Fatal(err)
		}
	}
	if answer, err := p.client.Decrypt(query, reply); err != nil || !answer.Found() || answer.Values[0] != row.Value {
		b.Fatalf("got %q, %v; want %q", answer.Values, err, row.Value)
	}
	sizes, err := p.server.Public().Sizes()
	if err != nil {
		b.Fatal(err)
	}
	public, err := json.Marshal(p.server.Public())
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N), "ms/query")
	b.ReportMetric(setUp.Seconds()*1e3, "set-up-ms")
	b.ReportMetric(float64(max(memory, residentBytes()))/(1<<20), "MiB")
	b.ReportMetric(float64(stats.CMuxes+stats.Bootstraps), "operations")
	b.ReportMetric(100*stats.Busy.Seconds()*float64(b.N)/b.Elapsed().Seconds()/float64(runtime.GOMAXPROCS(0)), "%busy")
	b.ReportMetric(float64(sizes.Query)/(1<<10), "query-KiB")
	b.ReportMetric(float64(sizes.Reply)/(1<<10), "reply-KiB")
	b.ReportMetric(float64(len(public)+sizes.Query+sizes.Reply)/(1<<10), "lookup-KiB")
	if stats.Products > 0 {
		b.ReportMetric(float64(stats.Products)*retrieve.BlockBytes/(1<<20), "tiles-MiB")
		b.ReportMetric(float64(p.server.Public().DownloadBytes)/(1<<10), "download-KiB")
	}
}

// overlappingBoxes is a square of boxes that overlap their neighbours, as regions' bounding boxes do.
func overlappingBoxes(side int) velopir.Table {
	table, size := velopir.Table{Mode: velopir.IntV, LocationBits: 16}, 80/float64(side)
	for i := range side * side {
		south, west := (float64(i/side)+float64(i*7%10)/40)*size, (float64(i%side)+float64(i*3%11)/44)*size
		table.Rows = append(table.Rows, velopir.Row{Box: velopir.Box{South: south, North: south + 1.25*size, West: west, East: west + 1.25*size}, Value: fmt.Sprint(i)})
	}
	return table
}

func BenchmarkDirect(b *testing.B) {
	counties := userfile.Options{Value: "NAMELSAD"}
	for _, c := range []benchmarkCase{
		{"covid-usa", paperTable("covid-usa", velopir.IntV)},
		{"weather-usa", paperTable("weather-usa", velopir.IdM)},
		{"counties-16-bits", publishedTable("us_county_bboxes.csv", counties, 16)},
		{"counties", publishedTable("us_county_bboxes.csv", counties, 0)},
		{"zip-codes", publishedTable("us_zipcodes.csv", userfile.Options{Key: "zip_code", Value: "city"}, 0)},
		{"1024-boxes", func(testing.TB) velopir.Table { return overlappingBoxes(32) }},
		{"10201-boxes", func(testing.TB) velopir.Table { return overlappingBoxes(101) }},
		{"100000-identifiers", func(testing.TB) velopir.Table { return identifiers(100_000) }},
		{"1000000-identifiers", func(testing.TB) velopir.Table { return identifiers(1_000_000) }},
	} {
		for _, params := range paramSets {
			b.Run(fmt.Sprintf("table=%s/params=%s", c.name, params), func(b *testing.B) {
				benchmarkServer(b, c.table(b), velopir.Config{Params: params})
			})
		}
	}
}

// BenchmarkGates is the paper's circuit for covid-usa at level all.
func BenchmarkGates(b *testing.B) {
	table := paperTable("covid-usa", velopir.IntV)(b)
	benchmarkServer(b, table, velopir.Config{Engine: velopir.Gates, Params: velopir.Paper, Overlap: velopir.OverlapXOR})
}
