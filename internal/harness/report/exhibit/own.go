package exhibit

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

// defaultOutputs gives a spec without outputs a table, and a plot along the swept
// number that has the most values.
func defaultOutputs(v study.View) []spec.Output {
	s := v.Experiments[0].Spec
	if s.Run == spec.Nothing {
		return nil
	}
	value, x, most := "seconds", "backend", 1
	if s.Run == spec.Noise {
		value = "noise_rms"
	}
	for _, axis := range v.Points.Varying() {
		count := len(v.Points.Distinct(func(p study.Point) string { return p.Axis(axis) }))
		if numeric(axis) && swept(s, axis) {
			count += len(v.Points)
		}
		if count > most {
			x, most = axis, count
		}
	}
	return []spec.Output{{Kind: spec.Table, Name: s.Name, Value: value}, {Kind: spec.Plot, Name: s.Name, Value: value, X: x}}
}

func swept(s spec.Spec, axis string) bool {
	return slices.ContainsFunc(s.Cases, func(c spec.Case) bool { return len(c.Axes[axis]) > 1 })
}

// metricLabel gives a metric's name, its unit in a plot and its format in a table.
func metricLabel(metric string) (name, unit string, format func(float64) string) {
	name = cmp.Or(map[string]string{
		"seconds": "Time", "seconds_per_bootstrap": "Time per bootstrap", "bootstraps": "Bootstraps", "cmuxes": "CMuxes",
		"busy": "Workers busy", "kernel_seconds": "Time in kernels", "transfer_seconds": "Time in transfers",
		"evk_bytes": "Evaluation key", "pk_bytes": "Public key", "query_bytes": "Query", "reply_bytes": "Reply",
		"peak_memory_bytes": "Peak memory", "noise_rms": "RMS noise",
	}[metric], metric)
	switch {
	case strings.Contains(metric, "seconds"):
		return name, " (s)", numeral.Seconds
	case strings.HasSuffix(metric, "bytes"):
		return name, " (bytes)", numeral.Bytes
	case metric == "busy":
		return name, " (share of the time)", typeset.Percent
	case metric == "noise_rms":
		return name, " (fraction of the torus)", numeral.Number
	}
	return name, "", whole
}

func ownTitle(v study.View, o spec.Output) string {
	return cmp.Or(o.Title, v.Experiments[0].Spec.Title, o.Name)
}

func ownTable(v study.View, o spec.Output) *table.Table {
	t := &table.Table{Name: o.Name, Title: ownTitle(v, o)}
	metric := cmp.Or(o.Value, "seconds")
	name, _, format := metricLabel(metric)
	axes := slices.Clone(o.Rows)
	key := func(p study.Point) string {
		parts := []string{p.Hardware, p.Device, study.Join(p.Marks()...)}
		for _, axis := range axes {
			parts = append(parts, p.Axis(axis))
		}
		return strings.Join(parts, "\x00")
	}
	for _, axis := range spec.Axes { // add what it takes to give each point a cell of its own
		cells := study.GroupBy(v.Points, func(p study.Point) [2]string { return [2]string{key(p), p.Axis(o.Columns)} })
		if slices.ContainsFunc(cells, func(cell study.Points) bool { return slices.Contains(cell.Varying(), axis) }) {
			axes = append(axes, axis)
		}
	}
	var firsts study.Points
	for _, row := range study.GroupBy(v.Points, key) {
		firsts = append(firsts, row[0])
	}
	columns := axisColumns(v, axes)
	for _, points := range study.GroupBy(v.Points, func(p study.Point) string { return p.Axis(o.Columns) }) {
		head := points[0].Setting(o.Columns)
		column := estimateColumn(cmp.Or(head, name), cmp.Or(head, metric))
		columns = append(columns, pointColumn{column, func(first study.Point) table.Cell {
			if i := slices.IndexFunc(points, func(p study.Point) bool { return key(p) == key(first) }); i >= 0 {
				return estimateCell(points[i].Metric(metric), format)
			}
			return table.Value(numeral.Absent)
		}})
	}
	fill(t, firsts, columns)
	if o.Columns != "" {
		t.Note(name + " by " + o.Columns + ".")
	}
	t.Note(v.Points.FixedNote(spec.Axes...), workersNote(v.Points))
	t.Note(v.Notes()...)
	return t
}

// workersNote gives the settings that follow from the level, and so get no column or series.
func workersNote(points study.Points) string {
	note := points.Where(parallel).FixedNote("n_p", "batch")
	if note == points.FixedNote("n_p", "batch") {
		return ""
	}
	return strings.TrimSuffix(note, ".") + ", except level none, which runs one gate at a time."
}

var axisLabels = map[string]string{
	"M": "Rows M", "l_I": "Location width l_I (bits)", "l_S": "Value width l_S (bits)", "n_p": workersAxis.Label, "batch": "Gates in a batch",
}

func ownFigure(v study.View, o spec.Output) *figure.Figure {
	f := &figure.Figure{Name: o.Name, Title: ownTitle(v, o)}
	metric := cmp.Or(o.Value, "seconds")
	quantity, unit, _ := metricLabel(metric)
	panel := figure.Panel{
		X: figure.Axis{Label: cmp.Or(axisLabels[o.X], o.X), Log: o.LogX && numeric(o.X)}, Y: figure.Axis{Label: quantity + unit, Log: o.LogY},
	}
	label := func(p study.Point) string {
		var parts []string
		for _, axis := range o.Series {
			parts = append(parts, p.Setting(axis))
		}
		return study.Join(parts...)
	}
	points := v.Points
	if metric == "seconds" && o.X == "n_p" {
		points = withModel(v)
	}
	name := v.Namer(points, func(p study.Point) string { return label(p) + "\x00" + p.Axis(o.X) })
	for _, p := range points {
		x, err := strconv.ParseFloat(p.Get(o.X), 64)
		if !numeric(o.X) {
			x, err = panel.Category(cmp.Or(p.Axis(o.X), numeral.Absent)), nil
		}
		y := p.Seconds
		if p.Measured() {
			y = p.Metric(metric)
		}
		if err != nil || o.LogY && y.Value <= 0 {
			f.Note("Points without a value on these axes are left out.")
			continue
		}
		panel.Add(name(p, label(p)), sourceOf(p), x, y)
	}
	f.Add(panel)
	f.Note(points.FixedNote(spec.Axes...), workersNote(points))
	return finish(f, v)
}
