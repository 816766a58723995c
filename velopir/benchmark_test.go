package velopir_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"example.org/velopir/datasets"
	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

func paperTable(b *testing.B, name string, mode velopir.Mode) velopir.Table {
	b.Helper()
	d, err := (&datasets.Loader{Offline: true}).Load(b.Context(), name, mode)
	if err != nil {
		b.Fatal(err)
	}
	if d.StandIn != nil {
		b.Skipf("%s is not in VELOPIR_DATA or the cache", name)
	}
	return d.Table
}

func fieldTable(b *testing.B, file string, options userfile.Options, locationBits int) velopir.Table {
	b.Helper()
	f, err := userfile.Read(filepath.Join(os.Getenv("VELOPIR_DATA"), "..", "field-data", file), options)
	if err != nil {
		b.Skipf("it needs a folder field-data beside VELOPIR_DATA: %v", err)
	}
	f.Table.LocationBits = locationBits
	return f.Table
}

// residentBytes is what the runtime holds. It seldom gives any back within seconds,
// so this is close to the peak since the last FreeOSMemory.
func residentBytes() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}

func targetOf(table velopir.Table, row velopir.Row) velopir.Target {
	if table.Mode == velopir.IntV {
		return velopir.At((row.Box.South+row.Box.North)/2, (row.Box.West+row.Box.East)/2)
	}
	return velopir.ID(row.ID)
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
	b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N), "ms/query")
	b.ReportMetric(setUp.Seconds()*1e3, "set-up-ms")
	b.ReportMetric(float64(max(memory, residentBytes()))/(1<<20), "MiB")
	b.ReportMetric(float64(stats.CMuxes+stats.Bootstraps), "operations")
	b.ReportMetric(100*stats.Busy.Seconds()*float64(b.N)/b.Elapsed().Seconds()/float64(runtime.GOMAXPROCS(0)), "%busy")
	b.ReportMetric(float64(sizes.Query)/(1<<10), "query-KiB")
	b.ReportMetric(float64(sizes.Reply)/(1<<10), "reply-KiB")
}

// tiles is a square of boxes that overlap their neighbours, as regions' bounding boxes do.
func tiles(side int) velopir.Table {
	table, size := velopir.Table{Mode: velopir.IntV, LocationBits: 16}, 80/float64(side)
	for i := range side * side {
		south, west := (float64(i/side)+float64(i*7%10)/40)*size, (float64(i%side)+float64(i*3%11)/44)*size
		table.Rows = append(table.Rows, velopir.Row{Box: velopir.Box{South: south, North: south + 1.25*size, West: west, East: west + 1.25*size}, Value: fmt.Sprint(i)})
	}
	return table
}

func BenchmarkDirect(b *testing.B) {
	counties := func(bits int) func(*testing.B) velopir.Table {
		return func(b *testing.B) velopir.Table {
			b.Helper()
			return fieldTable(b, "us_county_bboxes.csv", userfile.Options{Value: "NAMELSAD"}, bits)
		}
	}
	for _, c := range []struct {
		name  string
		table func(b *testing.B) velopir.Table
	}{
		{"covid-usa", func(b *testing.B) velopir.Table { b.Helper(); return paperTable(b, "covid-usa", velopir.IntV) }},
		{"weather-usa", func(b *testing.B) velopir.Table { b.Helper(); return paperTable(b, "weather-usa", velopir.IdM) }},
		{"counties-16-bits", counties(16)},
		{"counties", counties(0)},
		{"zip-codes", func(b *testing.B) velopir.Table {
			b.Helper()
			return fieldTable(b, "us_zipcodes.csv", userfile.Options{Key: "zip_code", Value: "city"}, 0)
		}},
		{"1024-boxes", func(*testing.B) velopir.Table { return tiles(32) }},
		{"10201-boxes", func(*testing.B) velopir.Table { return tiles(101) }},
		{"100000-identifiers", func(*testing.B) velopir.Table { return identifiers(100_000) }},
		{"1000000-identifiers", func(*testing.B) velopir.Table { return identifiers(1_000_000) }},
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
	table := paperTable(b, "covid-usa", velopir.IntV)
	benchmarkServer(b, table, velopir.Config{Engine: velopir.Gates, Params: velopir.Paper, Overlap: velopir.OverlapXOR})
}
