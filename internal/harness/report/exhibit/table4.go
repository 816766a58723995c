package exhibit

import (
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// runNamer names a row by its platform and workers, and by what else tells it from the others.
func runNamer(v study.View) func(study.Point) string {
	onHost := v.Points.Where(func(p study.Point) bool { return parallel(p) && !p.OnDevice() })
	batchVaries := slices.Contains(onHost.Varying(), "batch")
	label := func(p study.Point) string {
		if p.OnDevice() { // where n_p only caps the gates in flight
			return fmt.Sprintf("%s n_p≤%d", p.Platform(), p.NP)
		}
		label := fmt.Sprintf("%s n_p=%d", p.Platform(), p.NP)
		if batchVaries && parallel(p) {
			label += fmt.Sprintf(" batch=%d", p.Batch)
		}
		return label
	}
	name := v.Namer(v.Points, func(p study.Point) string { return fmt.Sprint(queryName(p), label(p), p.Level, p.M, p.LI, p.LS) })
	return func(p study.Point) string { return p.Marked(name(p, label(p))) }
}

func table4(v study.View) *table.Table {
	t := &table.Table{Name: "table4", Title: "Table 4: Server time in seconds, and speed-up over level none"}
	t.Columns = slices.Concat(table.Left("Dataset", "Mode", "Source"), shapeColumns())
	for _, level := range paper.Levels {
		f := strings.ReplaceAll(string(level), "+", "_")
		t.Columns = append(t.Columns, table.Right(string(level),
			f+"_seconds", f+"_seconds_low", f+"_seconds_high", f+"_speedup", f+"_speedup_low", f+"_speedup_high"))
	}
	name, modelled := runNamer(v), false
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
			add(name(p), paper.Shape{M: p.M, LI: p.LI, LS: p.LS}, levelCells(v, run), false)
		}
		if row, ok := paper.Find(first.Dataset, first.Mode); ok {
			var model, published []table.Cell
			for i, level := range paper.Levels {
				seconds, speedup := modelledRow(row, level)
				model = append(model, levelCell(seconds, speedup, i))
				published = append(published, levelCell(stats.Exactly(row.Seconds[i]), stats.Exactly(row.Speedups[i]), i))
			}
			add(fmt.Sprintf("model n_p=%d", paper.Threads), row.Timed, model, true)
			add("published", row.Timed, published, true)
			modelled = true
		}
	}
	t.Note(v.Notes()...)
	t.Note(otherCircuitNote(v), "Every measured answer was decrypted and checked.", batchingNote(v), unpairedNote(v))
	if modelled {
		t.Note(v.PapersModelNote(), modelledRowNote)
	}
	t.Note("Published: the paper's Table 4, on a "+paper.Machine+", with the widths that the authors' code uses.", absentRowsNote(v))
	return t
}

func levelCells(v study.View, run study.Points) (cells []table.Cell) {
	for i, level := range paper.Levels {
		cell := table.Value(numeral.Absent)
		for _, p := range run.Where(func(p study.Point) bool { return p.Level == level }) {
			cell = levelCell(p.Seconds, v.Speedup(p), i)
		}
		cells = append(cells, cell)
	}
	return cells
}

func levelCell(seconds, speedup stats.Estimate, level int) table.Cell {
	cell := estimateCell(seconds, numeral.Number)
	if speedup.Known() && level > 0 {
		cell.Text += " (" + typeset.Ratio(speedup.Value) + ")"
	}
	cell.Fields = append(cell.Fields, estimateCell(speedup, typeset.Ratio).Fields...)
	return cell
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

func otherCircuitNote(v study.View) string {
	rules := v.Points.Where(func(p study.Point) bool { return p.Overlap != velopir.OverlapXOR }).Distinct(func(p study.Point) string { return string(p.Overlap) })
	if len(rules) == 0 {
		return ""
	}
	return "The overlap rule " + strings.Join(rules, ", ") + " is not in the paper, whose circuit is xor."
}
