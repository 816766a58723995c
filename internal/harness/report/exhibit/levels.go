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
	"example.org/velopir/velopir"
)

// levelPanel draws, for each query, some levels as measured, as modelled on the
// paper's cores, and as published.
type levelPanel struct {
	figure.Panel
	keep     func(study.Point) bool
	levels   []velopir.Level
	speedups bool
}

func (l levelPanel) draw(v study.View) figure.Panel {
	value := func(p study.Point) stats.Estimate {
		if l.speedups {
			return v.Speedup(p)
		}
		return p.Seconds
	}
	shown := func(p study.Point) bool { return slices.Contains(l.levels, p.Level) && value(p).Known() }
	name := levelNamer(v)
	for _, query := range queries(v.Where(l.keep)) {
		if !query.Any(shown) {
			continue
		}
		label := query[0]
		label.Samples = nil // oversubscription has a marker of its own
		for _, p := range query {
			label.CutFrom = max(label.CutFrom, p.CutFrom)
		}
		x := l.Category(label.Marked(queryName(label)))
		row, published := paper.Find(label.Dataset, label.Mode)
		points := slices.Concat(query.Where(func(p study.Point) bool { return !p.OnDevice() }), query.Where(study.Point.OnDevice))
		if !query.Any(func(p study.Point) bool { return p.LikePaper() && p.CutFrom == 0 }) {
			points = append(points, atPaperScale(v, query)...)
		}
		for _, level := range l.levels {
			series := "" // the paper's value goes with the level's first
			for _, p := range points.Where(func(p study.Point) bool { return p.Level == level }) {
				l.Add(name(p), sourceOf(p), x, value(p))
				series = cmp.Or(series, name(p))
			}
			series = cmp.Or(series, string(level))
			if i := slices.Index(paper.Levels[:], level); published && l.speedups {
				l.Add(series, figure.Published, x, stats.Exactly(row.Speedups[i]))
			} else if published {
				l.Add(series, figure.Published, x, stats.Exactly(row.Seconds[i]))
			}
		}
	}
	return l.Panel
}

// levelNamer names a series by its level, and by its platform unless that is the CPU.
func levelNamer(v study.View) func(study.Point) string {
	label := func(p study.Point) string {
		if p.Backend == accel.CPU {
			return string(p.Level)
		}
		return study.Join(string(p.Level), p.Platform())
	}
	name := v.Namer(v.Points, func(p study.Point) string { return queryName(p) + label(p) })
	return func(p study.Point) string { return name(p, label(p)) }
}

func levelFigure(v study.View, f *figure.Figure, panels ...levelPanel) *figure.Figure {
	f.Wide, f.Across = true, 2
	if likePaper := v.Points.Where(study.Point.LikePaper); len(likePaper) > 0 {
		v = v.Where(func(p study.Point) bool {
			return p.Backend != accel.CPU || p.IsBaseline() || p.LikePaper() || !likePaper.Any(func(q study.Point) bool { return queryName(q) == queryName(p) })
		})
		f.Note("Of the CPU runs, those on as many cores as the paper's and without batching are drawn; Table 4 has all.")
	}
	f.Labels = map[figure.Source]string{
		figure.Modelled:  fmt.Sprintf("model, n_p = %d, uncut, no batching", paper.Cores),
		figure.Published: fmt.Sprintf("paper, %d cores and a GPU", paper.Cores),
	}
	workers := v.Points.Where(func(p study.Point) bool { return !p.IsBaseline() && !p.OnDevice() }).Distinct(func(p study.Point) string { return p.Setting("n_p") })
	if len(workers) == 1 {
		f.Labels[figure.Measured] = "measured (CPU: " + workers[0] + ")"
	}
	for _, panel := range panels {
		f.Add(panel.draw(v))
	}
	f.Note(batchingNote(v))
	return finish(f, v)
}

func figure7(v study.View) *figure.Figure {
	panel := func(title string, identifiers bool) levelPanel {
		keep := func(p study.Point) bool { return (p.Mode == velopir.IdM) == identifiers }
		return levelPanel{figure.Panel{Title: title, Y: speedupAxis}, keep, paper.Levels[1:], true}
	}
	return levelFigure(v, &figure.Figure{Name: "fig7", Title: "Figure 7: Speed-up of whole queries by optimization level"},
		panel("(a) IntV and CoV", false), panel("(b) IdM", true))
}

func figure8(v study.View) *figure.Figure {
	covid := func(p study.Point) bool { return p.Dataset == "covid-kor" || p.Dataset == "covid-usa" }
	return levelFigure(v.Where(covid), &figure.Figure{Name: "fig8", Title: "Figure 8: IntV against IdM on the two COVID-19 datasets"},
		levelPanel{figure.Panel{Title: "(a) Time", Y: figure.Axis{Label: "Server time (s)", Log: true}}, covid, []velopir.Level{velopir.LevelNone, velopir.LevelAll}, false},
		levelPanel{figure.Panel{Title: "(b) Speed-up", Y: speedupAxis}, covid, []velopir.Level{velopir.LevelAll}, true})
}
