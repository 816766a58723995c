package exhibit

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/velopir"
)

// queries groups whole queries by dataset and mode, in the paper's order and then the spec's.
func queries(v study.View) []study.Points {
	rank := func(query study.Points) uint {
		return uint(slices.IndexFunc(paper.Table4, func(row paper.Row) bool { return row.Name() == queryName(query[0]) }))
	}
	groups := study.GroupBy(v.Points.Where(func(p study.Point) bool { return p.Op == "" }), queryName)
	slices.SortStableFunc(groups, func(a, b study.Points) int { return cmp.Compare(rank(a), rank(b)) })
	return groups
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

// modelledRow gives a level of a row of Table 4 as the model of the paper's machine
// has it. The model knows no seconds, so the time is the published baseline's over its speed-up.
func modelledRow(row paper.Row, level velopir.Level) (seconds, speedup stats.Estimate) {
	if level == velopir.LevelNone {
		return stats.None(), stats.None()
	}
	gain := model.AsPublished.Speedup(row.Query(level))
	return stats.Exactly(row.Seconds[0] / gain), stats.Exactly(gain)
}

const modelledRowNote = "The model's times are the published time at level none, divided by its speed-up."

func batchingNote(v study.View) string {
	batched := v.Points.Where(func(p study.Point) bool { return p.Batch > 1 && !p.OnDevice() && v.Speedup(p).Known() })
	if len(batched) == 0 {
		return ""
	}
	note, p := "Measured speed-ups include batching, which the paper lacks", batched[0]
	if v.Points.Any(func(p study.Point) bool { return p.Batch == 1 && parallel(p) }) {
		note = "Speed-ups at batch 1 are like for like. The others include batching, which the paper lacks"
	}
	cost := func(batch int) float64 {
		gates := p
		gates.Config = p.Work()
		gates.Backend, gates.Kernel, gates.Op, gates.Level, gates.M, gates.NP, gates.Batch = p.Backend, p.Kernel, "and", velopir.LevelAll, p.Batch, 1, batch
		return v.Model(gates).Seconds.Value
	}
	if gain := stats.Exactly(cost(1) / cost(p.Batch)); gain.Known() {
		return fmt.Sprintf("%s: full batches of %d alone give %s in the gate experiment.", note, p.Batch, typeset.Ratio(gain.Value))
	}
	return fmt.Sprintf("%s: the gate experiment shows what batches of %d give.", note, p.Batch)
}
