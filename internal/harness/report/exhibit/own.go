package exhibit

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

func ownTitle(v study.View, o spec.Output) string {
	return cmp.Or(o.Title, v.Experiments[0].Spec.Title, o.Name)
}

func metricsOf(o spec.Output) []string {
	o.Value = cmp.Or(o.Value, "seconds")
	return o.Values()
}

func ownTable(v study.View, o spec.Output) *table.Table {
	t := &table.Table{Name: o.Name, Title: ownTitle(v, o)}
	axes, rowMarks := slices.Clone(o.Rows), study.Point.Marks
	if o.Columns == "engine" { // a program's marks go over its column, so that it shares its rows with ours
		rowMarks = study.Point.SetupMarks
	}
	key := func(p study.Point) string {
		return strings.Join(append(p.Settings(axes...), p.Hardware, p.Device, study.Join(rowMarks(p)...)), "\x00")
	}
	axes = append(axes, v.Points.Telling(func(p study.Point) string { return key(p) + "\x00" + p.Axis(o.Columns) })...)
	rows := study.GroupBy(v.Points, key)
	for _, axis := range alsoVarying(v.Points, append(slices.Clone(axes), o.Columns)) {
		variesInRow := slices.ContainsFunc(rows, func(row study.Points) bool { return slices.Contains(row.Varying(), axis) })
		if !variesInRow && len(v.Points.Distinct(func(p study.Point) string { return p.Axis(axis) })) > 1 {
			axes = append(axes, axis)
		}
	}
	var firsts study.Points
	for _, row := range rows {
		firsts = append(firsts, row[0])
	}
	columns, metrics := axisColumnsMarked(v, axes, rowMarks), metricsOf(o)
	for _, metric := range metrics {
		q := quantityOf(metric)
		for _, points := range study.GroupBy(v.Points, func(p study.Point) string { return p.Axis(o.Columns) }) {
			setting := points[0].Setting(o.Columns)
			if o.Columns == "engine" {
				setting = markTrust(setting, points...)
			}
			column := estimateColumn(study.Join(q.name, setting), study.Join(q.field, setting))
			if setting != "" && len(metrics) == 1 { // a note names the value
				column = estimateColumn(setting, setting)
				t.Note(q.name + " by " + o.Columns + ".")
			}
			columns = append(columns, pointColumn{column, func(first study.Point) table.Cell {
				if i := slices.IndexFunc(points, func(p study.Point) bool { return key(p) == key(first) }); i >= 0 {
					return estimateCell(v.Value(points[i], metric), q.format)
				}
				return table.Value(numeral.Absent)
			}})
		}
	}
	fill(t, columns, 0, firsts)
	t.Note(ownNotes(v, v.Points, metrics, append(axes, o.Columns))...)
	return t
}

var axisLabels = map[string]string{
	"M": "Rows M", "l_I": "Location width l_I (bits)", "l_S": "Value width l_S (bits)", "n_p": workersAxis.Label, "batch": "Gates in a batch",
	"K": "Nearest points K", "within": "Limit on the distance (m)",
}

// ownFigure has a panel for each value.
func ownFigure(v study.View, o spec.Output) *figure.Figure {
	metrics := metricsOf(o)
	f := &figure.Figure{Name: o.Name, Title: ownTitle(v, o), Wide: len(metrics) > 1, Across: 2}
	label := func(p study.Point) string { return study.Join(p.Settings(o.Series...)...) }
	place := func(p study.Point) string { return label(p) + "\x00" + p.Axis(o.X) }
	points := v.Points
	if o.X == "n_p" && (slices.Contains(metrics, "seconds") || slices.Contains(metrics, spec.Speedup)) {
		points = withModel(v, v.Model)
	}
	name := v.Namer(points, place)
	for _, metric := range metrics {
		panel := figure.Panel{X: figure.Axis{Label: cmp.Or(axisLabels[o.X], o.X)}, Y: quantityOf(metric).axis}
		panel.X.Log, panel.Y.Log = logAxes(v, o, metric)
		for _, p := range points {
			x, err := strconv.ParseFloat(p.Get(o.X), 64)
			if !numeric(o.X) {
				x, err = panel.Category(cmp.Or(p.Axis(o.X), numeral.Absent)), nil
			}
			y, source := v.Value(p, metric), sourceOf(p)
			if metric == spec.Latency {
				source = figure.Modelled
			}
			if err == nil && y.Known() && (y.Value > 0 || !panel.Y.Log) {
				panel.Add(markTrust(name(p, label(p)), p), source, x, y)
			} else if p.Measured() {
				f.Note("Points without a value on these axes are left out.")
			}
		}
		f.Add(panel)
	}
	f.Note(ownNotes(v, points, metrics, slices.Concat([]string{o.X}, o.Series, points.Telling(place)))...)
	if len(points) > len(v.Points) {
		f.Note(v.ModelNote())
	}
	return f
}

// markTrust adds to the name of a series or column the TrustMarks that any of its points has.
func markTrust(name string, points ...study.Point) string {
	var all study.Point
	for _, p := range points {
		all.Samples = append(all.Samples, p.Samples...)
	}
	if marks := all.TrustMarks(); len(marks) > 0 {
		return strings.TrimSpace(name + " (" + study.Join(marks...) + ")")
	}
	return name
}
