package exhibit

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

const extensionNote = "The direct engine is an extension, and no part of the paper: it enters none of the paper's tables or speed-ups."

func lookupKey(p study.Point) string { return fmt.Sprint(p.Dataset, p.Mode, p.M) }

func engineNamer(v study.View) func(study.Point) string {
	name := v.Namer(v.Points, func(p study.Point) string { return lookupKey(p) + string(p.Engine) })
	return func(p study.Point) string { return name(p, string(p.Engine)) }
}

func keyBytes(p study.Point) float64 { return p.Metric("evk_bytes").Value + p.Metric("pk_bytes").Value }

func directTable(v study.View) *table.Table {
	t := &table.Table{Name: "direct", Title: "Extension: the direct engine beside the paper's gates"}
	t.Columns = append(table.Left("Dataset", "Mode"), table.Right("M"), table.Column{Head: "Engine"}, estimateColumn("Server time", "seconds"),
		table.Right("Gain", "gain"), table.Right("Operations"), table.Right("Keys", "key_bytes"), table.Right("Query", "query_bytes"), table.Right("Reply", "reply_bytes"))
	name := engineNamer(v)
	for _, lookup := range study.GroupBy(v.Points, lookupKey) {
		slices.SortStableFunc(lookup, func(a, b study.Point) int { return cmp.Compare(b.Engine, a.Engine) })
		for i, p := range lookup {
			gain := stats.None()
			rivals := lookup.Where(func(q study.Point) bool {
				return !q.Direct() && q.Hardware == p.Hardware && q.Params == p.Params && q.LI == p.LI && q.LS == p.LS
			})
			if p.Direct() && len(rivals) > 0 {
				fastest := slices.MinFunc(rivals, func(a, b study.Point) int { return cmp.Compare(a.Seconds.Value, b.Seconds.Value) })
				gain = stats.Ratio(fastest.Times(), p.Times())
			}
			t.Rows = append(t.Rows, table.Row{Continues: 3 * min(i, 1), Cells: append(table.Texts(p.Dataset, paper.Term(p.Mode)),
				table.Count(p.M), table.Cell{Text: p.Marked(name(p))}, estimateCell(p.Seconds, numeral.Seconds), valueCell(gain.Value, typeset.Ratio),
				valueCell(p.Metric("bootstraps").Value+p.Metric("cmuxes").Value, whole), valueCell(keyBytes(p), numeral.Bytes),
				valueCell(p.Metric("query_bytes").Value, numeral.Bytes), valueCell(p.Metric("reply_bytes").Value, numeral.Bytes))})
		}
	}
	t.Note(extensionNote, "Gain is the time of gates over that of direct. Operations are bootstraps for gates and CMuxes for direct. A client sends its keys once.",
		"Direct returns a whole bucket of points or identifiers, so a table of a few kB takes next to no work.",
		v.Points.FixedNote("overlap", "n_p"))
	t.Note(v.Notes()...)
	return t
}

func directFigure(v study.View) *figure.Figure {
	f := &figure.Figure{Name: "direct", Title: "Extension: time and traffic of the two engines", Wide: true, Across: 2}
	rows, time := figure.Axis{Label: "Rows M", Log: true}, figure.Axis{Label: "Server time (ms)", Log: true}
	traffic := figure.Axis{Label: "Keys, query and reply (bytes)", Log: true}
	panels := []figure.Panel{
		{Title: "(a) Time, synthetic tables", X: rows, Y: time}, {Title: "(b) Time, datasets", Y: time},
		{Title: "(c) A client's first query, synthetic tables", X: rows, Y: traffic}, {Title: "(d) A client's first query, datasets", Y: traffic},
	}
	name := engineNamer(v)
	for _, p := range v.Points {
		bytes := keyBytes(p) + p.Metric("query_bytes").Value + p.Metric("reply_bytes").Value
		for row, y := range []stats.Estimate{p.Seconds.Times(1e3), stats.Exactly(bytes)} {
			panel, x := &panels[2*row], float64(p.M)
			if p.Dataset != spec.Synthetic {
				panel = &panels[2*row+1]
				x = panel.Category(p.Marked(queryName(p)))
			}
			panel.Add(name(p), sourceOf(p), x, y)
		}
	}
	for _, panel := range panels {
		f.Add(panel)
	}
	f.Note(extensionNote)
	return finish(f, v)
}
