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
// paper's machine, and as published.
type levelPanel struct {
	figure.Panel
	keep     func(study.Point) bool
	levels   []velopir.Level
	speedups bool
}

func (l levelPanel) value(seconds, speedup stats.Estimate) stats.Estimate {
	if l.speedups {
		return speedup
	}
	return seconds
}

func (l levelPanel) draw(v study.View) figure.Panel {
	name := levelNamer(v)
	for _, query := range queries(v.Where(l.keep)) {
		query = query.Where(func(p study.Point) bool {
			return slices.Contains(l.levels, p.Level) && l.value(p.Seconds, v.Speedup(p)).Known()
		})
		if len(query) == 0 {
			continue
		}
		x := l.Category(categoryOf(query, !allBatched(v)))
		row, published := paper.Find(query[0].Dataset, query[0].Mode)
		points := slices.Concat(query.Where(func(p study.Point) bool { return !p.OnDevice() }), query.Where(study.Point.OnDevice))
		for _, level := range l.levels {
			series := "" // the model's and the paper's values go with the level's first
			for _, p := range points.Where(func(p study.Point) bool { return p.Level == level }) {
				l.Add(name(p), sourceOf(p), x, l.value(p.Seconds, v.Speedup(p)))
				series = cmp.Or(series, name(p))
			}
			if published {
				series, i := cmp.Or(series, string(level)), slices.Index(paper.Levels[:], level)
				l.Add(series, figure.Modelled, x, l.value(modelledRow(row, level)))
				l.Add(series, figure.Published, x, l.value(stats.Exactly(row.Seconds[i]), stats.Exactly(row.Speedups[i])))
			}
		}
	}
	return l.Panel
}

// allBatched reports whether batching is better named in the legend than at each query.
func allBatched(v study.View) bool {
	return !v.Points.Any(func(p study.Point) bool { return parallel(p) && !p.OnDevice() && p.Batch == 1 })
}

// categoryOf names a query, with what sets its measured values apart from the paper's.
func categoryOf(query study.Points, markBatched bool) string {
	var marks []string
	for _, p := range query {
		p.Samples = nil // oversubscription has a marker of its own
		marks = append(marks, p.Marks()...)
		if markBatched && p.Batch > 1 && !p.OnDevice() {
			marks = append(marks, "batched")
		}
	}
	if len(marks) == 0 {
		return queryName(query[0])
	}
	slices.Sort(marks)
	return queryName(query[0]) + " (" + study.Join(slices.Compact(marks)...) + ")"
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

// mostLikePapers keeps, of each query's runs on the CPU, those that are most like
// the paper's, with their baselines.
func mostLikePapers(v study.View) study.View {
	likeness := func(p study.Point) int {
		return slices.Index([]bool{p.LikePaper() && p.Circuit == velopir.CircuitAuthors, p.LikePaper(), p.Batch == 1, true}, true)
	}
	runs := v.Points.Where(func(p study.Point) bool { return p.Backend == accel.CPU && parallel(p) })
	return v.Where(func(p study.Point) bool {
		rivals := runs.Where(func(q study.Point) bool { return queryName(q) == queryName(p) })
		if p.Backend != accel.CPU || len(rivals) == 0 {
			return true
		}
		best := slices.MinFunc(rivals, func(a, b study.Point) int { return likeness(a) - likeness(b) })
		return rivals.Any(func(q study.Point) bool {
			return likeness(q) == likeness(best) && (q.Config == p.Config || p.IsBaseline() && q.Work() == p.Work())
		})
	})
}

func levelFigure(all study.View, f *figure.Figure, panels ...levelPanel) *figure.Figure {
	v := mostLikePapers(all)
	if len(v.Points) < len(all.Points) {
		f.Note("Of each query's CPU runs, those most like the paper's are drawn: without batching, and on as many cores. Table 4 has all.")
	}
	f.Wide, f.Across = true, len(panels)
	f.Label(figure.Published, fmt.Sprintf("paper, %d cores and a GPU", paper.Cores))
	workers := v.Points.Where(func(p study.Point) bool { return parallel(p) && !p.OnDevice() }).Distinct(func(p study.Point) string { return p.Setting("n_p") })
	if len(workers) > 0 {
		if allBatched(v) {
			workers = append(workers, "batched")
		}
		f.Label(figure.Measured, "measured (CPU: "+study.Join(workers...)+")")
	}
	for _, panel := range panels {
		f.Add(panel.draw(v))
	}
	return finishPapers(f, v)
}

func figure7(v study.View) *figure.Figure {
	panel := func(title string, identifiers bool) levelPanel {
		keep := func(p study.Point) bool { return (p.Mode == velopir.IdM) == identifiers }
		return levelPanel{figure.Panel{Title: title, Y: speedupAxis}, keep, paper.Levels[1:], true}
	}
	return levelFigure(v, &figure.Figure{Name: "fig7", Title: "Figure 7: Speed-up of whole queries by optimization level"},
		panel("(a) IntV and CoV", false), panel("(b) IdM", true))
}

// figure8 gives each level's times a panel, as one linear axis cannot show both.
func figure8(v study.View) *figure.Figure {
	covid := func(p study.Point) bool { return p.Dataset == "covid-kor" || p.Dataset == "covid-usa" }
	times := func(level velopir.Level) levelPanel {
		y := figure.Axis{Label: "Server time", Unit: figure.Seconds}
		return levelPanel{figure.Panel{Title: "(a) Time at level " + string(level), Y: y}, covid, []velopir.Level{level}, false}
	}
	f := levelFigure(v.Where(covid), &figure.Figure{Name: "fig8", Title: "Figure 8: IntV against IdM on the two COVID-19 datasets"},
		times(velopir.LevelNone), times(velopir.LevelAll),
		levelPanel{figure.Panel{Title: "(b) Speed-up", Y: speedupAxis}, covid, []velopir.Level{velopir.LevelAll}, true})
	f.Note(modelledRowNote)
	return f
}
