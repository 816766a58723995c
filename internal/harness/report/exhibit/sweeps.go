package exhibit

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/spec"
)

// sweep is a component of Figures 5 and 6, by one of its sizes.
type sweep struct {
	op, letter, axis, label string
	size                    func(spec.Config) int
}

var (
	bitwiseANDSweep = sweep{spec.OpBitwiseAND, "a", "l_S", "Value width l_S (bits)", func(c spec.Config) int { return c.LS }}
	sumSweep        = sweep{spec.OpSum, "b", "M", "Rows M", func(c spec.Config) int { return c.M }}
)

// panel draws a value of each point. The model fills in only what was not measured.
func (s sweep) panel(v study.View, y figure.Axis, value func(study.Point) stats.Estimate) figure.Panel {
	points := slices.Concat(v.Points, v.Twins(v.OnPapersMachine).Where(func(m study.Point) bool {
		return !v.Points.Any(func(p study.Point) bool {
			return p.Config == m.Config && p.Hardware == m.Hardware && !p.Oversubscribed()
		})
	})).Where(func(p study.Point) bool { return p.Op == s.op })
	slices.SortStableFunc(points, func(a, b study.Point) int { return cmp.Or(cmp.Compare(a.Backend, b.Backend), a.NP-b.NP) })
	label := func(p study.Point) string {
		if p.IsBaseline() {
			return p.Platform() + ", level none"
		}
		return study.Join(p.Platform(), p.Setting("n_p"))
	}
	name := v.Namer(points, func(p study.Point) string { return label(p) + p.Get(s.axis) })
	panel := figure.Panel{X: figure.Axis{Label: s.label}, Y: y}
	for _, p := range points {
		panel.Add(name(p, label(p)), sourceOf(p), float64(s.size(p.Config)), value(p))
	}
	return panel
}

func (s sweep) times(v study.View) *figure.Figure {
	f := &figure.Figure{Name: "fig5" + s.letter, Title: fmt.Sprintf("Figure 5%s: Time of %s by %s", s.letter, paper.Term(s.op), s.axis)}
	f.Add(s.panel(v, figure.Axis{Label: "Time", Unit: figure.Milliseconds, Log: true}, func(p study.Point) stats.Estimate { return p.Seconds.Times(1e3) }))
	if f.Has(figure.Modelled) {
		f.Note(modelledTimeNote)
	}
	return finishPapers(f, v)
}

func (s sweep) speedups(v study.View) *figure.Figure {
	f := &figure.Figure{Name: "fig6" + s.letter, Title: fmt.Sprintf("Figure 6%s: Speed-up of %s by %s", s.letter, paper.Term(s.op), s.axis)}
	panel := s.panel(v, speedupAxis, v.Speedup)
	for _, stated := range paper.Speedups {
		if stated.Op != s.op || len(panel.Series) == 0 {
			continue
		}
		name, x := platformOf(stated)+", best n_p", float64(s.size(spec.Config{M: stated.M, LS: stated.LS}))
		if stated.NP > 0 {
			name = fmt.Sprintf("%s, n_p = %d", platformOf(stated), stated.NP)
		}
		if x == 0 {
			points := panel.Series[0].Points
			x = points[len(points)-1].X
			f.Note("The paper gives its best speed-up without its " + s.axis + "; it is drawn at the largest.")
		}
		if stated.Value == paper.BestSpeedup {
			f.Note("The model is set to meet the paper's point here, so their agreement is no evidence.")
		}
		panel.Add(name, figure.Published, x, stats.Exactly(stated.Value))
	}
	f.Add(panel)
	return finishPapers(f, v)
}
