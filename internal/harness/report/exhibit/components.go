package exhibit

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
)

func parallel(p study.Point) bool { return !p.IsBaseline() }

// withModel adds what a model makes of the points, unless the machine had cores for the whole sweep.
func withModel(v study.View, twin func(study.Point) study.Point) study.Points {
	if v.SkippedFor(results.BeyondCores) || v.Points.Any(study.Point.Oversubscribed) {
		return slices.Concat(v.Points, v.Twins(twin))
	}
	return v.Points
}

const modelledTimeNote = "A modelled time is level none here, divided by the model's speed-up."

func figure3(v study.View) *figure.Figure {
	f := &figure.Figure{
		Name: "fig3", Title: "Figure 3: Time of the comparisons and of one row's validation by processing units", Wide: true, Across: 2,
		Labels: map[figure.Source]string{figure.Published: "level none here, divided by the paper's speed-up"},
	}
	label := func(p study.Point) string {
		if p.Op == spec.OpValidate {
			return study.Join(paper.ComponentOf(p.Config).String(), p.Platform())
		}
		return fmt.Sprintf("%d-bit, %s", p.LI, p.Platform())
	}
	all := withModel(v, v.OnPapersMachine)
	name := v.Namer(all.Where(parallel), func(p study.Point) string { return fmt.Sprint(p.Op, label(p), p.NP) })
	for i, op := range []string{spec.OpCompLE, spec.OpCompL, spec.OpEQ, spec.OpValidate} {
		panel := figure.Panel{
			Title: fmt.Sprintf("(%c) %s", 'a'+i, paper.Term(op)), X: workersAxis, Y: figure.Axis{Label: "Time", Unit: figure.Milliseconds},
		}
		if op == spec.OpValidate {
			panel.Title = "(d) IntV and CoV"
		}
		points := all.Where(func(p study.Point) bool { return p.Op == op && parallel(p) })
		for _, series := range study.GroupBy(points, func(p study.Point) string { return name(p, label(p)) }) {
			workerSweep(&panel, v, name(series[0], label(series[0])), series)
		}
		f.Add(panel)
	}
	f.Note("Where a CPU series has no run on one unit, its point at n_p = 1 is level none.", absentPanelsNote(f))
	if f.Has(figure.Modelled) {
		f.Note(modelledTimeNote)
	}
	return finishPapers(f, v)
}

func absentPanelsNote(f *figure.Figure) string {
	if len(f.Panels) == 4 {
		return ""
	}
	return "Some panels are missing: the whole figure takes the experiments comparison and validation."
}

// workerSweep draws one series of Figure 3, with the paper's speed-ups as times.
func workerSweep(panel *figure.Panel, v study.View, name string, series study.Points) {
	add := func(p study.Point) { panel.Add(name, sourceOf(p), float64(p.NP), p.Seconds.Times(1e3)) }
	for _, p := range series {
		add(p)
	}
	first := series[0]
	baseline, ok := v.Baseline(first)
	if !ok {
		return
	}
	if !first.OnDevice() && !series.Any(func(p study.Point) bool { return p.NP == 1 }) {
		add(baseline)
		if !series[len(series)-1].Measured() {
			add(v.OnPapersMachine(baseline))
		}
	}
	for _, stated := range paper.Speedups {
		if stated.Is(first.Config) && stated.NP > 0 && onPapersPlatform(first, stated) {
			panel.Add(name, figure.Published, float64(stated.NP), stats.Exactly(1e3*baseline.Seconds.Value/stated.Value))
		}
	}
}

func onPapersPlatform(p study.Point, stated paper.Speedup) bool {
	return stated.GPU && p.OnGPU() || !stated.GPU && p.Backend == accel.CPU
}

func platformOf(stated paper.Speedup) string {
	if stated.GPU {
		return "GPU"
	}
	return "CPU"
}

func figure4(v study.View) *figure.Figure {
	f := &figure.Figure{Name: "fig4", Title: "Figure 4: Best speed-up of each operation", Wide: true}
	// The paper reads its speed-ups of the comparisons at 8 units.
	const comparisonUnits = 8
	all := withModel(v, v.OnPapersMachine).Where(func(p study.Point) bool {
		return parallel(p) && v.Speedup(p).Known() && (p.Op == spec.OpValidate || p.NP <= comparisonUnits)
	})
	component := func(p study.Point) string { return paper.ComponentOf(p.Config).String() }
	name := v.Namer(all, func(p study.Point) string { return fmt.Sprint(component(p), p.Platform(), p.NP) })
	panel := figure.Panel{Y: speedupAxis}
	for _, points := range study.GroupBy(all, component) {
		x := panel.Category(component(points[0]))
		for _, sweep := range study.GroupBy(points, func(p study.Point) string { return name(p, p.Platform()) + string(sourceOf(p)) }) {
			best := slices.MaxFunc(sweep, func(a, b study.Point) int { return cmp.Compare(v.Speedup(a).Value, v.Speedup(b).Value) })
			panel.Add(name(best, best.Platform()), sourceOf(best), x, v.Speedup(best))
		}
		for _, stated := range paper.Speedups {
			series := platformOf(stated)
			if same := points.Where(func(p study.Point) bool { return onPapersPlatform(p, stated) }); len(same) > 0 {
				series = name(same[0], series)
			}
			if stated.Is(points[0].Config) {
				panel.Add(series, figure.Published, x, stats.Exactly(stated.Value))
			}
		}
	}
	f.Add(panel)
	if onHost := all.Where(func(p study.Point) bool { return p.Measured() && !p.OnDevice() }); len(onHost) > 0 {
		widest := slices.MaxFunc(onHost, func(a, b study.Point) int { return a.NP - b.NP })
		f.Labels = map[figure.Source]string{figure.Measured: fmt.Sprintf("measured (CPU: n_p up to %d)", widest.NP)}
	}
	f.Note(fmt.Sprintf("A measured bar is the best of the n_p that were run, and a modelled one of all that the spec lists. As in the paper, the comparisons get at most %d units.", comparisonUnits))
	return finishPapers(f, v)
}
