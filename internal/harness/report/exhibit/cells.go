package exhibit

import (
	"math"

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
	if f.Has(figure.Modelled) {
		f.Note(v.ModelNote())
	}
	return f
}

var (
	workersAxis = figure.Axis{Label: "Processing units n_p", Log: true}
	speedupAxis = figure.Axis{Label: "Speed-up over level none (×)"}
)
