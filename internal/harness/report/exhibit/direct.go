package exhibit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

const extensionNote = "The direct engine is an extension, and no part of the paper: it enters none of the paper's tables or speed-ups."

// gainOverGates is the time of the fastest run of the paper's gates on the same table over the point's.
func gainOverGates(v study.View, p study.Point) float64 {
	rivals := v.Points.Where(func(q study.Point) bool {
		return q.Published() && lookupKey(q) == lookupKey(p) && q.Hardware == p.Hardware && q.Params == p.Params && q.LI == p.LI && q.LS == p.LS
	})
	if p.OnGates() || len(rivals) == 0 {
		return math.NaN()
	}
	fastest := slices.MinFunc(rivals, func(a, b study.Point) int { return cmp.Compare(a.Seconds.Value, b.Seconds.Value) })
	return fastest.Seconds.Value / p.Seconds.Value
}

func directTable(v study.View) *table.Table {
	t := &table.Table{Name: "direct", Title: "Extension: the direct engine beside the paper's gates"}
	lookups := study.GroupBy(v.Points, lookupKey)
	for _, lookup := range lookups {
		slices.SortStableFunc(lookup, func(a, b study.Point) int { return cmp.Compare(b.Engine, a.Engine) })
	}
	fill(t, append([]pointColumn{
		datasetColumn, modeColumn, rowsColumn, engineColumn(v), timeColumn("Server time"),
		numberColumn("Gain", "gain", func(p study.Point) float64 { return gainOverGates(v, p) }, typeset.Ratio),
		numberColumn("Operations", "Operations", func(p study.Point) float64 { return p.Metric("bootstraps").Value + p.Metric("cmuxes").Value }, whole),
		numberColumn("Keys", "key_bytes", study.Point.KeyBytes, numeral.Bytes),
		metricColumn("Query", "query_bytes", numeral.Bytes), metricColumn("Reply", "reply_bytes", numeral.Bytes),
	}, informative(v.Points, numberColumn("Table, compressed", "download_bytes", downloadBytes, numeral.Bytes), latencyColumn)...), 3, lookups...)
	t.Note(extensionNote, "Gain is the time of gates over that of direct. Operations are bootstraps for gates and CMuxes for direct. A client sends its keys once.",
		"Direct returns a whole bucket of points or identifiers, so a table of a few kB takes next to no work.",
		v.Points.Where(study.Point.InLibrary).FixedNote("overlap", "n_p"))
	t.Note(slices.Concat(directNotes(v), v.LatencyNotes(), v.Notes())...)
	return t
}

// directNotes says how often a download would have moved fewer bytes.
func directNotes(v study.View) []string {
	compared := v.Points.Where(func(p study.Point) bool { return p.Engine == velopir.Direct && downloadBytes(p) > 0 })
	if len(compared) == 0 {
		return []string{"These samples do not record the size of the table, which may be far smaller than a query."}
	}
	losing := compared.Where(func(p study.Point) bool { return p.FirstLookupBytes() >= downloadBytes(p) })
	return append(engineNotes(v), fmt.Sprintf("Downloading the table moves fewer bytes than direct in %d of %s.", len(losing), numeral.Plural(len(compared), "configuration")))
}

func directFigure(v study.View) *figure.Figure {
	f := &figure.Figure{Name: "direct", Title: "Extension: time and traffic by engine", Wide: true, Across: 2}
	rows, time := figure.Axis{Label: "Rows M", Log: true}, figure.Axis{Label: "Server time", Unit: figure.Milliseconds, Log: true}
	traffic := figure.Axis{Label: "Keys, query and reply", Unit: figure.Bytes, Log: true}
	panels := []figure.Panel{
		{Title: "(a) Time, synthetic tables", X: rows, Y: time}, {Title: "(b) Time, datasets", Y: time},
		{Title: "(c) A client's first query, synthetic tables", X: rows, Y: traffic}, {Title: "(d) A client's first query, datasets", Y: traffic},
	}
	name := engineNamer(v)
	for _, p := range v.Points {
		for row, y := range []stats.Estimate{p.Seconds.Times(1e3), stats.Exactly(p.FirstLookupBytes())} {
			panel, x := &panels[2*row], float64(p.M)
			if p.Dataset != spec.Synthetic {
				panel = &panels[2*row+1]
				x = panel.Category(p.Marked(queryName(p)))
			}
			panel.Add(name(p), sourceOf(p), x, y)
			// Every sample records what its table takes to download, so the baseline needs no run of its own.
			if row == 1 && p.Engine == velopir.Direct && !v.Points.Any(isDownload) {
				panel.Add("the whole table, compressed", figure.Measured, x, stats.Exactly(downloadBytes(p)))
			}
		}
	}
	for _, panel := range panels {
		f.Add(panel)
	}
	f.Note(extensionNote)
	f.Note(directNotes(v)...)
	return finish(f, v)
}
