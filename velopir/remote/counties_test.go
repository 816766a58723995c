package remote

import (
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

// drive makes count calls from some goroutines, each of which starts its next call
// when its last has ended. It returns the time of each call, and of all.
func drive(goroutines, count int, call func(i int)) (each []time.Duration, all time.Duration) {
	each = make([]time.Duration, count)
	var next atomic.Int64
	var running sync.WaitGroup
	start := time.Now()
	for range goroutines {
		running.Go(func() {
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				began := time.Now()
				call(i)
				each[i] = time.Since(began)
			}
		})
	}
	running.Wait()
	return each, time.Since(start)
}

// BenchmarkCounties compares a server under 32 clients with its engine alone, on the
// same queries. Clients usually have machines of their own, so they encrypt before
// the clock starts and decrypt after it stops. Their side of HTTP is timed.
func BenchmarkCounties(b *testing.B) {
	const round = 1000
	path := filepath.Join(os.Getenv("VELOPIR_DATA"), "..", "field-data", "us_counties.geojson")
	if _, err := os.Stat(path); err != nil {
		b.Skip("there is no field-data/us_counties.geojson beside VELOPIR_DATA")
	}
	file := must(userfile.Read(path, userfile.Options{Value: "NAME", Mode: velopir.InPolygon}))
	f := newFixture(b, file.Table, velopir.Config{Engine: velopir.Tiles}, DefaultLimits()).start(b)
	client := f.client()
	table := must(client.currentTable(b.Context(), nil))

	queries, bodies := make([]*velopir.Query, round), make([][]byte, round)
	random := rand.New(rand.NewPCG(1, 0))
	for i := range queries { // in and around the contiguous states
		queries[i] = must(table.party.Query(velopir.At(25+24*random.Float64(), -125+58*random.Float64())))
		bodies[i] = must(queries[i].MarshalBinary())
	}

	var latencies []time.Duration
	var alone, served time.Duration
	expected, replies := make([]*velopir.Reply, round), make([][]byte, round)
	for b.Loop() {
		_, took := drive(f.limits.Concurrency, round, func(i int) {
			var err error
			if expected[i], _, err = f.table().shared.Evaluate(b.Context(), queries[i], f.evaluation); err != nil {
				b.Error(err)
			}
		})
		alone += took
		each, took := drive(loadClients, round, func(i int) {
			replies[i] = must(client.link.do(b.Context(), request{http.MethodPost, queryPath, table.header, bodies[i], table.sizes.Reply}))
		})
		served, latencies = served+took, append(latencies, each...)
	}

	hits := 0
	for i, query := range queries {
		got := must((&lookup{table: table, query: query, reply: replies[i]}).decrypt())
		if want := must(table.party.Decrypt(query, expected[i])); !slices.Equal(got.Values, want.Values) {
			b.Errorf("query %d: got %q, want %q", i, got.Values, want.Values)
		}
		hits += len(got.Values)
	}
	if hits < round/3 {
		b.Errorf("only %d of %d positions lie in a county", hits, round)
	}
	slices.Sort(latencies)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(len(latencies))/served.Seconds(), "queries/s")
	b.ReportMetric(float64(len(latencies))/alone.Seconds(), "engine-queries/s")
	b.ReportMetric(100*alone.Seconds()/served.Seconds(), "%-of-engine")
	for unit, percent := range map[string]int{"p50-ms": 50, "p90-ms": 90, "p99-ms": 99} {
		b.ReportMetric(1000*latencies[len(latencies)*percent/100].Seconds(), unit)
	}
}
