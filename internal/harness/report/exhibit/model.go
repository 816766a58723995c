package exhibit

import (
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

func withinAimColumn() table.Column {
	return table.Right(fmt.Sprintf("Within %.0f%%", 100*model.Aim), "within_aim")
}

func modelTable(s *study.Study) *table.Table {
	t := &table.Table{Name: "model", Title: "The model's error on this machine, where a configuration was also measured"}
	t.Columns = append(table.Left("Experiment"), table.Right("Compared"), table.Right("Median", "median_error"), table.Right("Worst", "worst_error"),
		withinAimColumn(), table.Right("Beyond", "beyond_aim"), table.Right("Up to n_p", "checked_up_to_n_p"))
	for _, e := range s.Experiments {
		errors, workers := s.Of(e).ModelErrors()
		if len(errors) == 0 {
			continue
		}
		within := len(slices.DeleteFunc(slices.Clone(errors), func(e float64) bool { return e > model.Aim }))
		t.Add(table.Cell{Text: e.Spec.Name}, table.Count(len(errors)),
			valueCell(stats.Median(errors).Value, typeset.Percent), valueCell(slices.Max(errors), typeset.Percent),
			table.Count(within), table.Count(len(errors)-within), table.Count(workers))
	}
	t.Note("The error is the modelled time's distance from the measured median. The samples that gave the model its costs are left out.",
		s.Of(s.Experiments...).ModelNote())
	return t
}

func contentionTable(v study.View) *table.Table {
	t := &table.Table{Name: "gate-contention", Title: "How much this machine's workers slow each other"}
	// Runs that differ only in length share one slowdown, so the first stands for all.
	shown := map[string]bool{}
	v = v.Where(func(p study.Point) bool {
		kind := fmt.Sprint(p.Hardware, p.With("M", ""))
		first := v.Slowdown(p).Known() && !shown[kind]
		shown[kind] = shown[kind] || first
		return first
	})
	fill(t, append(axisColumns(v, slices.DeleteFunc(v.Points.Varying(), numeric)),
		metricColumn("batch", "batch", whole), metricColumn("n_p", "n_p", whole),
		numberColumn("Slowdown", "slowdown", func(p study.Point) float64 { return v.Slowdown(p).Value }, typeset.Ratio),
	), 0, v.Points)
	t.Note("The time of a batch of ANDs while n_p workers are busy, over its time on one worker alone. The model takes a value below 1 as 1.")
	t.Note(v.Notes()...)
	return t
}

func explanationTable(v study.View) *table.Table {
	t := &table.Table{Name: "table4-model", Title: "The speed-ups of Table 4 beside those of the model of the paper's machine"}
	t.Columns = append(table.Left("Dataset", "Mode", "Level"), table.Right("Published", "published_speedup"),
		table.Right("Model", "modelled_speedup"), table.Right("Difference", "difference"), table.Column{Head: "Miss"})
	fit := model.AsPublished.Table4()
	for _, p := range fit.All {
		row := table.Row{Unmeasured: true, Cells: append(table.Texts(p.Row.Dataset, paper.Term(p.Row.Mode), string(p.Level)),
			valueCell(p.Published, typeset.Ratio), valueCell(p.Modelled, typeset.Ratio), valueCell(p.Deviation(), typeset.Change), table.Cell{})}
		if slices.Contains(fit.Misses, p) {
			row.Cells[len(row.Cells)-1].Text = "miss"
		}
		if p.Level != velopir.LevelOutermost {
			row.Continues = 2
		}
		t.Rows = append(t.Rows, row)
	}
	t.Note(fmt.Sprintf("%d of %d are within %.0f%%, and the median difference is %s.", fit.Hits(), len(fit.All), 100*model.Aim, typeset.Percent(fit.Median)),
		v.PapersModelNote(), "That a model without a GPU fits suggests that the paper's GPU did no work. It does not prove it.")
	return t
}

func sensitivityTable(study.View) *table.Table {
	t := &table.Table{Name: "table4-sensitivity", Title: "How the model's fit to Table 4 depends on what goes into it"}
	t.Columns = append(table.Left("Model", "Schedule"), table.Right("Best speed-up", "best_speedup"), table.Right("α", "alpha"),
		withinAimColumn(), table.Right("Median", "median_difference"), table.Right("Worst", "worst_difference"))
	add := func(name string, m model.PapersMachine) {
		fit := m.Table4()
		t.Add(append(table.Texts(name, string(m.Circuit)), valueCell(m.Best, typeset.Ratio), valueCell(m.Alpha(), numeral.Number),
			table.Value(fmt.Sprintf("%d of %d", fit.Hits(), len(fit.All)), float64(fit.Hits())),
			valueCell(fit.Median, typeset.Percent), valueCell(fit.Worst, typeset.Percent))...)
	}
	add("As used", model.AsPublished)
	for _, change := range []float64{-0.15, -0.05, 0.05, 0.15} {
		add("Constant "+typeset.Change(change), model.PapersMachine{Best: paper.BestSpeedup * (1 + change), Circuit: velopir.CircuitAuthors})
	}
	add("The text's schedule", model.PapersMachine{Best: paper.BestSpeedup, Circuit: velopir.CircuitPaper})
	add("No contention", model.PapersMachine{Best: paper.Threads, Circuit: velopir.CircuitAuthors})
	add("Neither", model.PapersMachine{Best: paper.Threads, Circuit: velopir.CircuitPaper})
	t.Note(fmt.Sprintf("Nothing here is measured. Each of k busy threads takes 1 + α(k − 1) times as long as one alone; α makes the best speed-up that of %d independent gates.", paper.Threads))
	return t
}
