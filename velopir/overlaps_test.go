package velopir_test

import (
	"math/rand/v2"
	"testing"

	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/velopir"
)

func TestOverlappingAgreesWithLookingEverywhere(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	lats, lons := []float64{-90, -30, -10, 0, 0.001, 10, 30, 60, 90}, []float64{-180, -170, -90, 0, 0.001, 45, 90, 170, 179.999, 180}
	for trial := range 1000 {
		table := velopir.Table{Mode: []velopir.Mode{velopir.IntV, velopir.CoV}[trial%2], LocationBits: 16}
		for range 1 + r.IntN(8) {
			a, b, west, east := lats[r.IntN(len(lats))], lats[r.IntN(len(lats))], lons[r.IntN(len(lons))], lons[r.IntN(len(lons))]
			table.Rows = append(table.Rows, velopir.Row{Box: velopir.Box{South: min(a, b), North: max(a, b), West: west, East: east}, Point: velopir.Point{Lat: a, Lon: west}})
		}
		want := map[int]bool{}
		for i := range len(lats) * len(lons) {
			if rows := plain.RowsAt(table, 16, lats[i%len(lats)], lons[i/len(lats)]); len(rows) > 1 {
				for _, row := range rows {
					want[row] = true
				}
			}
		}
		if got := table.Overlapping(); got != len(want) {
			t.Fatalf("got %d, want %d for %+v", got, len(want), table)
		}
	}
}

// BenchmarkOverlapping has a million boxes, most pairs of which overlap.
func BenchmarkOverlapping(b *testing.B) {
	r, table := rand.New(rand.NewPCG(1, 2)), velopir.Table{Mode: velopir.IntV, LocationBits: 32}
	for range 1_000_000 {
		south, west := r.Float64()*40, r.Float64()*40
		table.Rows = append(table.Rows, velopir.Row{Box: velopir.Box{South: south, North: south + 30, West: west, East: west + 30}})
	}
	for b.Loop() {
		if got := table.Overlapping(); got != len(table.Rows) {
			b.Fatalf("got %d", got)
		}
	}
}
