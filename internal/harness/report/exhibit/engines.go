package exhibit

import (
	"fmt"
	"math"

	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

// What the exhibits that compare engines share.

const downloadNote = "download is the baseline that a private lookup must beat: the client fetches the whole table compressed, and its time is that of unpacking it and looking up in the clear."

// lookupKey is equal for the points that answer one question on one table.
func lookupKey(p study.Point) string { return fmt.Sprint(p.Dataset, p.Mode, p.M, p.K, p.Within) }

func engineNamer(v study.View) func(study.Point) string {
	name := v.Namer(v.Points, func(p study.Point) string { return lookupKey(p) + string(p.Engine) })
	return func(p study.Point) string { return name(p, string(p.Engine)) }
}

func isDownload(p study.Point) bool { return p.Engine == spec.Download }

// recorded is NaN for a size that the run did not record.
func recorded(metric string) func(study.Point) float64 {
	return func(p study.Point) float64 {
		if size := p.Metric(metric).Value; size > 0 {
			return size
		}
		return math.NaN()
	}
}

var tableBytes, downloadBytes = recorded("data_bytes"), recorded("download_bytes")

func latency(p study.Point) float64 { return p.Latency().Value }

var (
	datasetColumn = textColumn("Dataset", func(p study.Point) string { return p.Dataset })
	modeColumn    = textColumn("Mode", func(p study.Point) string { return paper.Term(p.Mode) })
	rowsColumn    = metricColumn("M", "M", whole)
	latencyColumn = numberColumn("Latency (model)", "modelled_latency_seconds", latency, numeral.Seconds)
)

func engineColumn(v study.View) pointColumn {
	name := engineNamer(v)
	return textColumn("Engine", func(p study.Point) string { return p.Marked(name(p)) })
}

func engineNotes(v study.View) (notes []string) {
	if v.Points.Any(isDownload) {
		notes = append(notes, downloadNote)
	}
	if v.Points.Any(func(p study.Point) bool { return isDownload(p) && p.Dataset == spec.Synthetic }) {
		notes = append(notes, "Synthetic values are random. A real table of the same size may compress better, which favours download.")
	}
	return notes
}
