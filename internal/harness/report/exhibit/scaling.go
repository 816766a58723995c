package exhibit

import (
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/numeral"
)

// growth is points that differ in one size only.
type growth struct {
	sweep
	points study.Points
	name   string
}

func growths(v study.View) (all []growth) {
	name := v.Namer(v.Points, func(p study.Point) string { return fmt.Sprint(p.Mode, p.M, p.LS) })
	for _, s := range []sweep{sumSweep, bitwiseANDSweep} {
		for _, points := range study.GroupBy(v.Points, func(p study.Point) string { return fmt.Sprint(p.With(s.axis, ""), p.Device, p.Hardware) }) {
			if len(points) > 1 {
				p, fixed := points[0], map[string]string{"M": "l_S", "l_S": "M"}[s.axis]
				all = append(all, growth{s, points, p.Marked(name(p, study.Join(paper.Term(p.Mode), p.Setting(fixed))))})
			}
		}
	}
	return all
}

func (g growth) fit(metric string) (stats.Line, bool) {
	var x, y []float64
	for _, p := range g.points {
		x, y = append(x, float64(g.size(p.Config))), append(y, p.Metric(metric).Value)
	}
	return stats.Fit(x, y)
}

func scalingTable(v study.View) *table.Table {
	t := &table.Table{Name: "scaling", Title: "Fitted cost of a row and of a bit of each value"}
	t.Columns = append(table.Left("Query", "Per"), table.Right("Sizes"), table.Right("Bootstraps", "bootstraps_per_unit"),
		table.Right("Time", "seconds_per_unit"), table.Right("Offset", "offset_seconds"), table.Right("R²", "r_squared"))
	for _, g := range growths(v) {
		time, ok := g.fit("seconds")
		if !ok {
			continue
		}
		bootstraps, _ := g.fit("bootstraps")
		t.Add(append(table.Texts(g.name, map[string]string{"M": "row", "l_S": "bit"}[g.axis]), table.Count(len(g.points)),
			valueCell(bootstraps.Slope, whole), valueCell(time.Slope, numeral.Seconds), valueCell(time.Intercept, numeral.Seconds),
			valueCell(time.RSquared, func(r float64) string { return fmt.Sprintf("%.3f", r) }))...)
	}
	t.Note("Least squares through the medians of at least three sizes.", v.Points.FixedNote("l_I", "level", "n_p", "batch"))
	t.Note(v.Notes()...)
	return t
}

func scalingFigure(v study.View) *figure.Figure {
	f := &figure.Figure{Name: "scaling", Title: "Time of whole queries by M and by l_S", Wide: true, Across: 2}
	for _, s := range []sweep{sumSweep, bitwiseANDSweep} {
		panel := figure.Panel{X: figure.Axis{Label: s.label}, Y: figure.Axis{Label: "Server time", Unit: figure.Seconds}}
		for _, g := range slices.DeleteFunc(growths(v), func(g growth) bool { return g.axis != s.axis }) {
			line, fitted := g.fit("seconds")
			for _, p := range g.points {
				x := float64(s.size(p.Config))
				panel.Add(g.name, sourceOf(p), x, p.Seconds)
				if fitted {
					panel.Add(g.name, figure.Fitted, x, stats.Exactly(line.Intercept+line.Slope*x))
				}
			}
		}
		f.Add(panel)
	}
	f.Note(v.Points.FixedNote("l_I", "level", "n_p", "batch"))
	return finish(f, v)
}
