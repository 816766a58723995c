package exhibit

import (
	"slices"
	"strconv"

	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/spec"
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
	table := spec.Output{Kind: spec.Table, Name: s.Name, Value: value}
	if s.Network != nil {
		table.Further = []string{spec.Latency}
	}
	if slices.Contains(v.Points.Varying(), "engine") { // engines trade time for bytes
		for _, metric := range []string{"evk_bytes", "pk_bytes", "public_bytes", "query_bytes", "reply_bytes"} {
			if v.Points.Any(func(p study.Point) bool { return p.Metric(metric).Value > 0 }) {
				table.Further = append(table.Further, metric)
			}
		}
	}
	return []spec.Output{table, {Kind: spec.Plot, Name: s.Name, Value: value, X: x}}
}

func swept(s spec.Spec, axis string) bool {
	return slices.ContainsFunc(s.Cases, func(c spec.Case) bool { return len(c.Axes[axis]) > 1 })
}

// logAxes follows the spec, and where that is silent the values.
func logAxes(v study.View, o spec.Output, metric string) (x, y bool) {
	if o.LogX || o.LogY || o.Linear {
		return o.LogX && numeric(o.X), o.LogY
	}
	var xs, ys []float64
	for _, p := range v.Points {
		if number, err := strconv.ParseFloat(p.Get(o.X), 64); err == nil {
			xs = append(xs, number)
		}
		if value := v.Value(p, metric); value.Known() {
			ys = append(ys, value.Value)
		}
	}
	return numeric(o.X) && wantsLog(xs), wantsLog(ys)
}

// wantsLog reports whether a linear axis would squeeze the smaller values into its
// first few percent, and a log axis can show them all.
func wantsLog(values []float64) bool {
	const widestLinear = 20
	return len(values) > 0 && slices.Min(values) > 0 && slices.Max(values) > widestLinear*slices.Min(values)
}
