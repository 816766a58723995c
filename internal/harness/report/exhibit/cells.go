package exhibit

import (
	"math"
	"slices"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/numeral"
)

// estimateColumn heads cells from estimateCell.
func estimateColumn(head, field string) table.Column {
	return table.Right(head, field, field+"_low", field+"_high")
}

func estimateCell(e stats.Estimate, format func(float64) string) table.Cell {
	if !e.Known() {
		return table.Value(numeral.Absent)
	}
	return table.Value(typeset.Interval(e, format), e.Value, e.Low, e.High)
}

func valueCell(value float64, format func(float64) string) table.Cell {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return table.Value(numeral.Absent)
	}
	return table.Value(format(value), value)
}

func whole(x float64) string { return numeral.Count(int64(math.Round(x))) }

func shapeColumns() []table.Column {
	return []table.Column{table.Right("M"), table.Right("l_I"), table.Right("l_S")}
}

func shapeCells(m, lI, lS int) []table.Cell {
	return []table.Cell{table.Count(m), table.Count(lI), table.Count(lS)}
}

func sourceOf(p study.Point) figure.Source {
	switch {
	case !p.Measured():
		return figure.Modelled
	case p.Oversubscribed():
		return figure.Oversubscribed
	}
	return figure.Measured
}

// finish adds the notes that every figure of a view needs.
func finish(f *figure.Figure, v study.View) *figure.Figure {
	f.Note(v.Notes()...)
	return f
}

// finishPapers finishes one of the paper's figures, whose model is of the paper's machine.
func finishPapers(f *figure.Figure, v study.View) *figure.Figure {
	f.Note(batchingNote(v))
	finish(f, v)
	if f.Has(figure.Modelled) {
		f.Label(figure.Modelled, "model of the paper's machine")
		f.Note(v.PapersModelNote())
	}
	return f
}

// pointColumn is a column of a table that has a row for each point.
type pointColumn struct {
	table.Column
	cell func(study.Point) table.Cell
}

func textColumn(head string, text func(study.Point) string) pointColumn {
	return pointColumn{table.Column{Head: head, Right: numeric(head)}, func(p study.Point) table.Cell { return table.Cell{Text: text(p)} }}
}

func numberColumn(head, field string, value func(study.Point) float64, format func(float64) string) pointColumn {
	return pointColumn{table.Right(head, field), func(p study.Point) table.Cell { return valueCell(value(p), format) }}
}

func metricColumn(head, metric string, format func(float64) string) pointColumn {
	return numberColumn(head, metric, func(p study.Point) float64 { return p.Metric(metric).Value }, format)
}

func timeColumn(head string) pointColumn {
	return pointColumn{estimateColumn(head, "seconds"), func(p study.Point) table.Cell { return estimateCell(p.Seconds, numeral.Seconds) }}
}

// informative keeps the columns that say anything of some point.
func informative(points study.Points, columns ...pointColumn) []pointColumn {
	return slices.DeleteFunc(columns, func(column pointColumn) bool {
		return !points.Any(func(p study.Point) bool {
			text := column.cell(p).Text
			return text != "" && text != numeral.Absent
		})
	})
}

// fill gives a table its columns, and a row for each point. Within a group, the
// given number of leading cells is shown only once.
func fill(t *table.Table, columns []pointColumn, repeated int, groups ...study.Points) {
	for _, column := range columns {
		t.Columns = append(t.Columns, column.Column)
	}
	for _, group := range groups {
		for i, p := range group {
			row := table.Row{Continues: repeated * min(i, 1)}
			for _, column := range columns {
				row.Cells = append(row.Cells, column.cell(p))
			}
			t.Rows = append(t.Rows, row)
		}
	}
}

func numeric(axis string) bool {
	return slices.Contains([]string{"M", "l_I", "l_S", "K", "within", "n_p", "batch"}, axis)
}

var (
	workersAxis = figure.Axis{Label: "Processing units n_p", Log: true}
	speedupAxis = figure.Axis{Label: "Speed-up over level none (×)"}
)
