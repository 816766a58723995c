package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// BenchmarkPeakMemory runs the real command on a million short rows, and reports its
// peak resident memory as a multiple of the file's size. The target is 8 or less.
func BenchmarkPeakMemory(b *testing.B) {
	const rows = 1_000_000
	command := filepath.Join(b.TempDir(), "velopir")
	if said, err := exec.CommandContext(b.Context(), "go", "build", "-o", command, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, said)
	}
	point := func(i int, lat, lon float64) string { return fmt.Sprintf("Place %d,%.5f,%.5f", i, lat, lon) }
	for _, kind := range []struct {
		name, header, question string
		row                    func(i int, lat, lon float64) string
	}{
		{"identifiers", "id,name", "--id=00000000", func(i int, _, _ float64) string { return fmt.Sprintf("%08d,Place %010[1]d", i) }},
		{"longer identifiers", "id,name", "--id=id-0000000000000", func(i int, _, _ float64) string { return fmt.Sprintf("id-%013d,Place of row %010[1]d", i) }},
		{"points", "name,lat,lon", "--at=0,0", point},
		{"nearest", "name,lat,lon", "--at=0,0 --nearest=1", point},
		{"boxes", "name,south,north,west,east", "--at=0.005,0.005", func(i int, lat, lon float64) string {
			return fmt.Sprintf("Place %d,%.4f,%.4f,%.4f,%.4f", i, lat, lat+0.01, lon, lon+0.01)
		}},
	} {
		b.Run(kind.name, func(b *testing.B) {
			// The rows go straight to the disk, since a child's peak starts from this process's size.
			file, err := os.Create(filepath.Join(b.TempDir(), "table.csv"))
			if err != nil {
				b.Fatal(err)
			}
			w, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
			size, _ := fmt.Fprintf(w, "%s\n%s\n", kind.header, kind.row(0, 0, 0))
			for i := 1; i < rows; i++ {
				n, _ := fmt.Fprintln(w, kind.row(i, 160*random.Float64()-80, 358*random.Float64()-179))
				size += n
			}
			if err := errors.Join(w.Flush(), file.Close()); err != nil {
				b.Fatal(err)
			}
			var peak float64
			for b.Loop() {
				lookup := exec.CommandContext(b.Context(), command, append(strings.Fields("lookup "+kind.question), "--data", file.Name())...)
				if said, err := lookup.CombinedOutput(); err != nil {
					b.Fatalf("%v: %s", err, said)
				}
				if usage, ok := lookup.ProcessState.SysUsage().(*syscall.Rusage); ok {
					peak = max(peak, 1024*float64(usage.Maxrss))
				}
			}
			b.ReportMetric(float64(size)/rows, "file-B/row")
			b.ReportMetric(peak/rows, "peak-B/row")
			b.ReportMetric(peak/float64(size), "peak/file")
		})
	}
}
