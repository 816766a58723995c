package exhibit

import (
	"fmt"
	"slices"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

func kernelLabel(p study.Point) string {
	if p.Backend == accel.CPU {
		return "CPU " + p.Kernel
	}
	return p.Platform()
}

func gateNamer(v study.View) func(study.Point) string {
	name := v.Namer(v.Points, func(p study.Point) string { return fmt.Sprint(p.Params, p.Op, kernelLabel(p), p.Batch) })
	return func(p study.Point) string { return name(p, kernelLabel(p)) }
}

func perBootstrap(p study.Point) stats.Estimate { return p.Metric("seconds_per_bootstrap") }

// costsAlone leaves out the runs that measure contention, and a run that a longer one repeats.
func costsAlone(v study.View) study.View {
	return v.Where(func(p study.Point) bool {
		return !v.Slowdown(p).Known() && !v.Points.Any(func(q study.Point) bool {
			return q.M > p.M && q.With("M", "") == p.With("M", "") && q.Hardware == p.Hardware
		})
	})
}

func gateTable(v study.View) *table.Table {
	v = costsAlone(v)
	t := &table.Table{Name: "gate", Title: "Milliseconds per bootstrap, by the gates in a batch", Columns: table.Left("Params", "Kernel", "Gate")}
	var batches []int
	for _, p := range v.Points {
		batches = append(batches, p.Batch)
	}
	slices.Sort(batches)
	batches = slices.Compact(batches)
	for _, batch := range batches {
		t.Columns = append(t.Columns, estimateColumn(numeral.Count(batch), fmt.Sprintf("batch_%d_seconds", batch)))
	}
	t.Columns = append(t.Columns, table.Right("Gain", "batching_gain"))
	name := gateNamer(v)
	for _, set := range study.GroupBy(v.Points, func(p study.Point) velopir.Params { return p.Params }) {
		for _, kernel := range study.GroupBy(set, name) {
			for _, row := range study.GroupBy(kernel, func(p study.Point) string { return p.Op }) {
				cells := table.Texts(string(row[0].Params), row[0].Marked(name(row[0])), paper.Term(row[0].Op))
				lone, largest := stats.None(), stats.None()
				for _, batch := range batches {
					cost := stats.None()
					for _, p := range row.Where(func(p study.Point) bool { return p.Batch == batch }) {
						cost = perBootstrap(p)
						if batch == 1 {
							lone = cost
						} else {
							largest = cost
						}
					}
					cells = append(cells, estimateCell(cost, milliseconds))
				}
				t.Add(append(cells, valueCell(lone.Value/largest.Value, typeset.Ratio))...)
			}
		}
	}
	t.Note("Key switching is included; a MUX is two bootstraps. Gain is a lone gate's cost over the cost in the largest batch.")
	t.Note(v.Notes()...)
	return t
}

func gateFigure(v study.View) *figure.Figure {
	f := &figure.Figure{Name: "gate", Wide: true, Across: 2, Labels: map[figure.Source]string{figure.Published: "paper, Section 6"}}
	v = costsAlone(v)
	if len(v.Points) == 0 {
		return f
	}
	op, name := v.Points[0].Op, gateNamer(v)
	v = v.Where(func(p study.Point) bool { return p.Op == op })
	f.Title = "Time per bootstrap of " + paper.Term(op) + " gates by kernel and batch"
	for _, set := range study.GroupBy(v.Points, func(p study.Point) velopir.Params { return p.Params }) {
		panel := figure.Panel{
			Title: "Parameter set " + string(set[0].Params),
			X:     figure.Axis{Label: "Gates in a batch", Log: true}, Y: figure.Axis{Label: "Time per bootstrap", Unit: figure.Milliseconds, Log: true},
		}
		for _, p := range set {
			panel.Add(name(p), sourceOf(p), float64(p.Batch), perBootstrap(p).Times(1e3))
		}
		if set[0].Params == velopir.Paper {
			panel.Add("", figure.Published, 1, stats.Exactly(1e3*paper.GateSeconds))
		}
		f.Add(panel)
	}
	return finish(f, v)
}
