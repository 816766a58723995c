package exhibit

import (
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

// axisColumns name the points by the given axes, their machine and their marks.
func axisColumns(v study.View, axes []string) []pointColumn {
	return axisColumnsMarked(v, axes, study.Point.Marks)
}

func axisColumnsMarked(v study.View, axes []string, marks func(study.Point) []string) (columns []pointColumn) {
	for _, axis := range axes {
		columns = append(columns, textColumn(axis, func(p study.Point) string { return p.Axis(axis) }))
	}
	if len(v.Points.Distinct(func(p study.Point) string { return p.Device })) > 1 {
		columns = append(columns, textColumn("device", func(p study.Point) string { return p.Device }))
	}
	return informative(v.Points, append(columns,
		textColumn("machine", func(p study.Point) string { return v.Machine(p.Hardware) }),
		textColumn("marks", func(p study.Point) string { return study.Join(marks(p)...) }))...)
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
	columns := informative(v.Points,
		pointColumn{table.Right("samples"), func(p study.Point) table.Cell { return table.Count(len(p.Samples)) }},
		timeColumn("time"),
		pointColumn{estimateColumn("speed-up", "speedup"), func(p study.Point) table.Cell { return estimateCell(v.Speedup(p), typeset.Ratio) }},
		numberColumn("busy", "busy", func(p study.Point) float64 { return v.Value(p, "busy").Value }, typeset.Percent),
		onDevice("kernels", "kernel_seconds"), onDevice("transfers", "transfer_seconds"),
		numberColumn("model's error", "model_error", v.ModelError, typeset.Change),
	)
	fill(t, append(axisColumns(v, v.Points.Varying()), columns...), 0, v.Points)
	t.Note(v.Points.FixedNote(spec.Axes...))
	t.Note(v.Notes()...)
	t.Note(v.SkippedNotes()...)
	t.Note(batchingNote(v))
	return t
}
