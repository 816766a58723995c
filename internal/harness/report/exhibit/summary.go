package exhibit

import (
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

// pointColumn is a column of a table that has a row for each point.
type pointColumn struct {
	table.Column
	cell func(study.Point) table.Cell
}

// axisColumns name the points by the given axes, their machine and their marks.
func axisColumns(v study.View, axes []string) (columns []pointColumn) {
	add := func(head string, text func(study.Point) string) {
		columns = append(columns, pointColumn{table.Column{Head: head, Right: numeric(head)}, func(p study.Point) table.Cell { return table.Cell{Text: text(p)} }})
	}
	for _, axis := range axes {
		add(axis, func(p study.Point) string { return p.Axis(axis) })
	}
	if len(v.Points.Distinct(func(p study.Point) string { return p.Device })) > 1 {
		add("device", func(p study.Point) string { return p.Device })
	}
	add("machine", func(p study.Point) string { return v.Machine(p.Hardware) })
	add("marks", func(p study.Point) string { return study.Join(p.Marks()...) })
	return columns
}

func numeric(axis string) bool {
	return slices.Contains([]string{"M", "l_I", "l_S", "n_p", "batch"}, axis)
}

// fill adds the columns that say anything, and a row for each point.
func fill(t *table.Table, points study.Points, columns []pointColumn) {
	t.Rows = make([]table.Row, len(points))
	for _, column := range columns {
		if !points.Any(func(p study.Point) bool { text := column.cell(p).Text; return text != "" && text != numeral.Absent }) {
			continue
		}
		t.Columns = append(t.Columns, column.Column)
		for i, p := range points {
			t.Rows[i].Cells = append(t.Rows[i].Cells, column.cell(p))
		}
	}
}

func summaryTable(v study.View) *table.Table {
	e := v.Experiments[0]
	t := &table.Table{Name: e.Spec.Name + "-summary", Title: "Every configuration of " + e.Spec.Name}
	onDevice := func(head, metric string) pointColumn {
		return pointColumn{table.Right(head, metric), func(p study.Point) table.Cell {
			if !p.OnDevice() {
				return table.Value(numeral.Absent)
			}
			return valueCell(p.Metric(metric).Value, numeral.Seconds)
		}}
	}
	fill(t, v.Points, append(axisColumns(v, v.Points.Varying()),
		pointColumn{table.Right("samples"), func(p study.Point) table.Cell { return table.Count(len(p.Samples)) }},
		pointColumn{estimateColumn("time", "seconds"), func(p study.Point) table.Cell { return estimateCell(p.Seconds, numeral.Seconds) }},
		pointColumn{estimateColumn("speed-up", "speedup"), func(p study.Point) table.Cell { return estimateCell(v.Speedup(p), typeset.Ratio) }},
		pointColumn{table.Right("busy"), func(p study.Point) table.Cell { return valueCell(p.Metric("busy").Value, typeset.Percent) }},
		onDevice("kernels", "kernel_seconds"), onDevice("transfers", "transfer_seconds"),
		pointColumn{table.Right("model's error", "model_error"), func(p study.Point) table.Cell { return valueCell(v.ModelError(p), typeset.Change) }},
	))
	t.Note(v.Points.FixedNote(spec.Axes...))
	t.Note(v.Notes()...)
	t.Note(batchingNote(v))
	return t
}

func modelTable(s *study.Study) *table.Table {
	t := &table.Table{Name: "model", Title: "The model's error where a configuration was also measured"}
	t.Columns = append(table.Left("Experiment"), table.Right("Compared"), table.Right("Median", "median_error"), table.Right("Worst", "worst_error"),
		table.Right(fmt.Sprintf("Within %.0f%%", 100*model.Aim), "within_aim"))
	most := 0
	for _, e := range s.Experiments {
		v := s.Of(e)
		errors := v.ModelErrors()
		if len(errors) == 0 {
			continue
		}
		within := len(slices.DeleteFunc(slices.Clone(errors), func(e float64) bool { return e > model.Aim }))
		t.Add(table.Cell{Text: e.Spec.Name}, table.Count(len(errors)),
			valueCell(stats.Median(errors).Value, typeset.Percent), valueCell(slices.Max(errors), typeset.Percent), table.Count(within))
		for _, p := range v.Points.Where(func(p study.Point) bool { return stats.Exactly(s.ModelError(p)).Known() }) {
			most = max(most, p.NP)
		}
	}
	t.Note("The error is the modelled time's distance from the measured median. The samples that gave the model its costs are left out.",
		fmt.Sprintf("It was checked up to n_p = %d. More cores share memory and caches, which the model ignores, so its error will be larger there.", most))
	return t
}
