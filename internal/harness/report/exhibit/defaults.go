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
	logX := spansOrders(v.Points, func(p study.Point) float64 {
		number, _ := strconv.ParseFloat(p.Get(x), 64) // 0 for a name
		return number
	})
	logY := spansOrders(v.Points, func(p study.Point) float64 { return v.Value(p, value).Value })
	return []spec.Output{table, {Kind: spec.Plot, Name: s.Name, Value: value, X: x, LogX: logX, LogY: logY}}
}

func swept(s spec.Spec, axis string) bool {
	return slices.ContainsFunc(s.Cases, func(c spec.Case) bool { return len(c.Axes[axis]) > 1 })
}

// spansOrders reports whether a linear axis would squeeze the smaller values into its first few percent.
func spansOrders(points study.Points, value func(study.Point) float64) bool {
	const widestLinear = 20
	var values []float64
	for _, p := range points {
		if x := value(p); x > 0 {
			values = append(values, x)
		}
	}
	return len(values) > 0 && slices.Max(values) > widestLinear*slices.Min(values)
}
