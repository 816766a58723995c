package results

import (
	"math"
	"testing"

	"example.org/velopir/internal/harness/spec"
)

func TestAnUnknownKernelTimeIsAbsentAndNotZero(t *testing.T) {
	for _, c := range []struct {
		name               string
		kernels, transfers float64
		cell               string
	}{
		{"no device", 0, 0, "0"},
		{"a device", 0.2, 0.01, "0.2"},
		{"a device with a wrong clock", 0, 0.01, ""},
	} {
		s, record, header := sample(fast, 1), newRecord(), columns(spec.Protocol)
		s.KernelSeconds, s.TransferSeconds = c.kernels, c.transfers
		stored, err := decodeSheet(append(encodeLine(header), encodeLine(cellsUnder(header, s))...), &record)
		must(t, err)
		back := stored.samples[0]
		cell, metric := cellsUnder([]string{"kernel_seconds"}, back)[0], back.Metric("kernel_seconds")
		if cell != c.cell || math.IsNaN(metric) != (c.cell == "") || back.Metric("transfer_seconds") != c.transfers {
			t.Errorf("%s: got the cell %q and the metric %v, want %q", c.name, cell, metric, c.cell)
		}
	}
}
