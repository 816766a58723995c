package exhibit

import (
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/report/paper"
	"example.org/velopir/internal/report/stats"
	"example.org/velopir/internal/report/study"
	"example.org/velopir/internal/report/table"
	"example.org/velopir/internal/report/typeset"
)

// queries groups whole queries by dataset and mode.
func queries(v study.View) []study.Points {
	return study.GroupBy(v.Points.Where(func(p study.Point) bool { return p.Op == "" }), queryName)
}

func queryName(p study.Point) string { return p.Dataset + " " + paper.Term(p.Mode) }

// runs splits one query's points into the rows of Table 4. A baseline stands in
// each row that is held against it, and alone only if there is none.
func runs(v study.View, query study.Points) (rows []study.Points) {
	rows = study.GroupBy(query.Where(func(p study.Point) bool { return !p.IsBaseline() }), func(p study.Point) string {
		p.Level = ""
		return fmt.Sprint(p.Config, p.Device, p.Hardware, p.Experiment.Spec.Name)
	})
	for i, row := range rows {
		if baseline, ok := v.Baseline(row[0]); ok {
			rows[i] = append(row, baseline)
		}
	}
	for _, p := range query.Where(study.Point.IsBaseline) {
		if !slices.ContainsFunc(rows, func(row study.Points) bool {
			return row.Any(func(q study.Point) bool { return q.Config == p.Config && q.Hardware == p.Hardware })
		}) {
			rows = append(rows, study.Points{p})
		}
	}
	return rows
}

// atPaperScale models a query at each level on as many cores as the paper had.
func atPaperScale(v study.View, query study.Points) (points study.Points) {
	for _, p := range query.Where(func(p study.Point) bool { return !p.OnDevice() }) {
		if v.AtScale(p, "none", 1).Seconds.Known() {
			for _, level := range paper.Levels {
				points = append(points, v.AtScale(p, level, paper.Cores))
			}
			break
		}
	}
	return points
}

func runLabel(p study.Point) string {
	label := fmt.Sprintf("%s n_p=%d", p.Platform(), p.NP)
	if p.Batch > 1 && !p.OnDevice() {
		label += fmt.Sprintf(" batch=%d", p.Batch)
	}
	return label
}

func table4(v study.View) *table.Table {
	t := &table.Table{Name: "table4", Title: "Table 4: Server time in seconds, and speed-up over level none"}
	t.Columns = slices.Concat(table.Left("Dataset", "Mode", "Source"), shapeColumns())
	for _, level := range paper.Levels {
		f := strings.ReplaceAll(level, "+", "_")
		t.Columns = append(t.Columns, table.Right(level,
			f+"_seconds", f+"_seconds_low", f+"_seconds_high", f+"_speedup", f+"_speedup_low", f+"_speedup_high"))
	}
	var firsts study.Points
	for _, query := range queries(v) {
		for _, run := range runs(v, query) {
			firsts = append(firsts, run[0])
		}
	}
	name := v.Namer(firsts, func(p study.Point) string {
		return fmt.Sprint(queryName(p), runLabel(p), p.Batch, p.M, p.LI, p.LS, p.IsBaseline())
	})
	modelled := false
	for _, query := range queries(v) {
		start, first := len(t.Rows), query[0]
		add := func(source string, shape paper.Shape, times []table.Cell, unmeasured bool) {
			t.Rows = append(t.Rows, table.Row{
				Cells:     slices.Concat(table.Texts(first.Dataset, paper.Term(first.Mode), source), shapeCells(shape.M, shape.LI, shape.LS), times),
				Continues: min(len(t.Rows)-start, 1) * 2, Unmeasured: unmeasured,
			})
		}
		for _, run := range runs(v, query) {
			p := run[0]
			add(p.Marked(name(p, runLabel(p))), paper.Shape{M: p.M, LI: p.LI, LS: p.LS}, levelCells(v, run), false)
		}
		if model := atPaperScale(v, query); model != nil {
			p := model[0]
			add(study.Join(fmt.Sprintf("model n_p=%d", paper.Cores), v.Machine(p.Hardware)), paper.Shape{M: p.M, LI: p.LI, LS: p.LS}, levelCells(v, model), true)
			modelled = true
		}
		if row, ok := paper.Find(first.Dataset, first.Mode); ok {
			var cells []table.Cell
			for i := range paper.Levels {
				cells = append(cells, levelCell(stats.Exactly(row.Seconds[i]), stats.Exactly(row.Speedups[i]), i))
			}
			add("published", row.Timed, cells, true)
		}
	}
	t.Note(v.Notes()...)
	t.Note("Every measured answer was decrypted and checked.", batchingNote(v), unpairedNote(v))
	if modelled {
		t.Note(v.ModelNote() + " Its rows are uncut and without batching.")
	}
	t.Note("Published: the paper's Table 4, on a "+paper.Machine+", with the widths that the authors' code uses.", absentRowsNote(v))
	return t
}

func levelCells(v study.View, run study.Points) (cells []table.Cell) {
	for i, level := range paper.Levels {
		cell := table.Value(typeset.Absent)
		for _, p := range run.Where(func(p study.Point) bool { return p.Level == level }) {
			cell = levelCell(p.Seconds, v.Speedup(p), i)
		}
		cells = append(cells, cell)
	}
	return cells
}

func levelCell(seconds, speedup stats.Estimate, level int) table.Cell {
	cell := estimateCell(seconds, typeset.Number)
	if speedup.Known() && level > 0 {
		cell.Text += " (" + typeset.Ratio(speedup.Value) + ")"
	}
	cell.Fields = append(cell.Fields, estimateCell(speedup, typeset.Ratio).Fields...)
	return cell
}

func batchingNote(v study.View) string {
	batched := v.Points.Where(func(p study.Point) bool { return p.Batch > 1 && !p.OnDevice() && !p.IsBaseline() })
	if len(batched) == 0 {
		return ""
	}
	note, p := "The measured speed-ups include batching, which the paper lacks", batched[0]
	cost := func(batch int) float64 {
		gates := p
		gates.Config = p.Work()
		gates.Backend, gates.Kernel, gates.Op, gates.Level, gates.M, gates.NP, gates.Batch = p.Backend, p.Kernel, "and", "all", p.Batch, 1, batch
		return v.Model(gates).Seconds.Value
	}
	if gain := stats.Exactly(cost(1) / cost(p.Batch)); gain.Known() {
		return fmt.Sprintf("%s: by the gate experiment, full batches of %d give %s.", note, p.Batch, typeset.Ratio(gain.Value))
	}
	return note + "; the gate experiment shows how much it gives."
}

func unpairedNote(v study.View) string {
	if v.Points.Any(func(p study.Point) bool { return !v.Speedup(p).Known() }) {
		return "There is no speed-up where level none was not measured on the same machine."
	}
	return ""
}

func absentRowsNote(v study.View) string {
	var absent []string
	for _, row := range paper.Table4 {
		if !v.Points.Any(func(p study.Point) bool { return queryName(p) == row.Name() }) {
			absent = append(absent, row.Name())
		}
	}
	if len(absent) == 0 {
		return ""
	}
	return "Not measured: " + strings.Join(absent, ", ") + "."
}
