package exhibit

import (
	"cmp"
	"math"
	"slices"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

const placesNote = "These engines are extensions, and enter none of the paper's tables or verdicts."

// bySize groups the points by mode, each from the smallest table to the largest.
func bySize(v study.View) []study.Points {
	modes := study.GroupBy(v.Points, func(p study.Point) velopir.Mode { return p.Mode })
	for _, points := range modes {
		slices.SortStableFunc(points, func(a, b study.Point) int { return cmp.Compare(tableBytes(a), tableBytes(b)) })
	}
	return modes
}

// lookupsPerDownload is how many lookups a client can make before it has moved more
// bytes than the whole table takes to download.
func lookupsPerDownload(p study.Point) float64 {
	if isDownload(p) {
		return math.NaN()
	}
	return max(0, math.Floor((downloadBytes(p)-p.SetupBytes())/p.LookupBytes()))
}

func placesTable(v study.View) *table.Table {
	t := &table.Table{Name: "places", Title: "Extension: private lookups beside downloading the table"}
	fill(t, append([]pointColumn{
		modeColumn, rowsColumn, numberColumn("Table", "data_bytes", tableBytes, numeral.Bytes), engineColumn(v), timeColumn("Time"),
		numberColumn("Once", "setup_bytes", study.Point.SetupBytes, numeral.Bytes),
		metricColumn("Query", "query_bytes", numeral.Bytes), metricColumn("Reply", "reply_bytes", numeral.Bytes),
		numberColumn("Lookups", "lookups_per_download", lookupsPerDownload, whole),
	}, informative(v.Points, latencyColumn)...), 3, study.GroupBy(slices.Concat(bySize(v)...), lookupKey)...)
	t.Note(placesNote, "Table is its size as CSV. Time is the server's. Once is what each client moves before its first query: keys, public parameters and any index. "+
		"Lookups is how many a client can make before a download would have moved fewer bytes.", v.Points.Where(study.Point.InLibrary).FixedNote("dataset", "overlap", "n_p"))
	t.Note(slices.Concat(engineNotes(v), v.LatencyNotes(), v.Notes(), v.SkippedNotes())...)
	return t
}

// paysFrom finds the size from which on every table's cost is below that of its
// download. It claims nothing between the sizes that were measured.
func paysFrom(v study.View, points study.Points, cost func(study.Point) float64) table.Cell {
	from, loses := math.NaN(), math.NaN()
	for _, p := range points {
		downloads := v.Points.Where(func(d study.Point) bool {
			return isDownload(d) && lookupKey(d) == lookupKey(p) && tableBytes(d) == tableBytes(p) && d.Hardware == p.Hardware
		})
		switch {
		case len(downloads) == 0:
		case cost(p) >= cost(downloads[0]):
			from, loses = math.NaN(), tableBytes(p)
		case cost(p) < cost(downloads[0]) && math.IsNaN(from):
			from = tableBytes(p)
		}
	}
	switch {
	case math.IsNaN(from) && math.IsNaN(loses):
		return table.Value(numeral.Absent)
	case math.IsNaN(from):
		return table.Value("not at "+numeral.Bytes(loses)+", the largest", from, loses)
	case math.IsNaN(loses):
		return table.Value("from "+numeral.Bytes(from)+", the smallest", from, loses)
	}
	return table.Value("from "+numeral.Bytes(from)+", not at "+numeral.Bytes(loses), from, loses)
}

func breakEvenTable(v study.View) *table.Table {
	t := &table.Table{Name: "places-break-even", Title: "Extension: the size of table at which a private lookup starts to pay"}
	t.Columns = append(table.Left("Mode", "Engine"), table.Right("Fewer bytes", "fewer_bytes_from", "more_bytes_at"),
		table.Right("Lower latency (model)", "modelled_faster_from", "modelled_slower_at"))
	name := engineNamer(v)
	for _, mode := range bySize(v) {
		for _, points := range study.GroupBy(mode.Where(func(p study.Point) bool { return !isDownload(p) }), name) {
			t.Add(append(table.Texts(paper.Term(points[0].Mode), name(points[0])), paysFrom(v, points, study.Point.FirstLookupBytes), paysFrom(v, points, latency))...)
		}
	}
	t.Note("A new client's first lookup against downloading the compressed table. Sizes are of the table as CSV, and only those that were measured; the table places has each.")
	t.Note(slices.Concat(engineNotes(v), v.LatencyNotes(), v.Notes())...)
	return t
}

func placesFigure(v study.View) *figure.Figure {
	f := &figure.Figure{Name: "places", Title: "Extension: time, bytes and latency of private lookups beside downloading the table", Wide: true, Across: 2}
	if v.Points.Any(func(p study.Point) bool { return p.Latency().Known() }) {
		f.Across++
	}
	name := engineNamer(v)
	for _, points := range bySize(v) {
		panel := func(quantity string, unit figure.Unit) figure.Panel {
			x := figure.Axis{Label: "Table as CSV", Unit: figure.Bytes, Log: true}
			return figure.Panel{Title: paper.Term(points[0].Mode), X: x, Y: figure.Axis{Label: quantity, Unit: unit, Log: true}}
		}
		time, bytes, wait := panel("Time", figure.Seconds), panel("Moved by a first lookup", figure.Bytes), panel("Latency, modelled", figure.Seconds)
		for _, p := range points {
			time.Add(name(p), sourceOf(p), tableBytes(p), p.Seconds)
			bytes.Add(name(p), sourceOf(p), tableBytes(p), stats.Exactly(p.FirstLookupBytes()))
			wait.Add(name(p), figure.Modelled, tableBytes(p), p.Latency())
		}
		f.Add(time)
		f.Add(bytes)
		f.Add(wait)
	}
	f.Note(placesNote, "A private lookup pays where its line is below that of download. Time is the server's.")
	f.Note(slices.Concat(engineNotes(v), v.LatencyNotes())...)
	return finish(f, v)
}
