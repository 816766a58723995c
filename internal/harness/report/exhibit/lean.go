package exhibit

import (
	"math"
	"slices"

	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// publishedTwin is the same configuration under the paper's circuit, in the same run.
func publishedTwin(v study.View, lean study.Point) (study.Point, bool) {
	lean.Circuit = velopir.CircuitPaper
	twins := v.Points.Where(func(p study.Point) bool {
		return p.Config == lean.Config && p.Hardware == lean.Hardware && p.Experiment == lean.Experiment
	})
	if len(twins) == 0 {
		return study.Point{}, false
	}
	return twins[0], true
}

func leanTable(v study.View) *table.Table {
	t := &table.Table{Name: "lean", Title: "Extension: the lean circuit beside the published one"}
	lean := v.Where(func(p study.Point) bool { return p.Circuit == velopir.CircuitLean })
	// The published circuit's bootstraps can be counted where it was not run.
	publishedBootstraps := func(p study.Point) float64 {
		p.Circuit = velopir.CircuitPaper
		circuit, err := p.Build()
		if err != nil {
			return math.NaN()
		}
		return float64(circuit.Bootstraps())
	}
	ofTwin := func(head, field string, value func(lean, published study.Point) stats.Estimate, format func(float64) string) pointColumn {
		return pointColumn{estimateColumn(head, field), func(p study.Point) table.Cell {
			if twin, ok := publishedTwin(v, p); ok {
				return estimateCell(value(p, twin), format)
			}
			return table.Value(numeral.Absent)
		}}
	}
	columns := append([]pointColumn{datasetColumn, modeColumn, rowsColumn}, axisColumns(lean, lean.Points.Telling(lookupKey))...)
	fill(t, append(columns,
		numberColumn("Bootstraps, published", "published_bootstraps", publishedBootstraps, whole),
		metricColumn("lean", "bootstraps", whole),
		numberColumn("Fewer", "bootstraps_ratio", func(p study.Point) float64 { return publishedBootstraps(p) / p.Metric("bootstraps").Value }, typeset.Ratio),
		ofTwin("Time, published", "published_seconds", func(_, published study.Point) stats.Estimate { return published.Seconds }, numeral.Seconds),
		timeColumn("lean"),
		ofTwin("Share", "share_of_time", func(lean, published study.Point) stats.Estimate { return stats.Ratio(lean.Times(), published.Times()) }, numeral.Number),
	), 0, lean.Points)
	t.Note("The lean circuit is an extension, and enters none of the paper's tables or verdicts. It has the same keys, messages and answers.",
		"Published is the paper's circuit, run here. Fewer is its bootstraps over lean's, and Share is lean's time over its time in the same run.",
		lean.Points.FixedNote(slices.DeleteFunc(slices.Clone(spec.Axes), func(axis string) bool { return axis == "circuit" })...))
	t.Note(v.Notes()...)
	return t
}
