package exhibit

import (
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/numeral"
)

var phases = []struct {
	name, paid string
	seconds    func(results.Sample) float64
}{
	{"Encode the table", "once", func(s results.Sample) float64 { return s.CompileSeconds }},
	{"Secret key", "per client", func(s results.Sample) float64 { return s.KeyGenSeconds }},
	{"Evaluation key", "per client", func(s results.Sample) float64 { return s.EvaluationKeySeconds }},
	{"PubKeyGen", "per client", func(s results.Sample) float64 { return s.PublicKeySeconds }},
	{"Load the key", "per client", func(s results.Sample) float64 { return s.LoadKeySeconds }},
	{"ServerEnc", "per client", func(s results.Sample) float64 { return s.ServerEncSeconds }},
	{"Encrypt the query", "per query", func(s results.Sample) float64 { return s.QuerySeconds }},
	{"Evaluate", "per query", func(s results.Sample) float64 { return s.Seconds }},
	{"Decrypt", "per query", func(s results.Sample) float64 { return s.DecryptSeconds }},
}

var sizes = []struct{ name, paid, metric string }{
	{"Evaluation key size", "per client", "evk_bytes"},
	{"Public key size", "per client", "pk_bytes"},
	{"Query size", "per query", "query_bytes"},
	{"Reply size", "per query", "reply_bytes"},
	{"Peak memory", "", "peak_memory_bytes"},
}

// protocolTable has a column for each query, and a group of rows for each way to run it.
func protocolTable(v study.View) *table.Table {
	t := &table.Table{Name: "protocol-cost", Title: "Time and bytes of each phase of the protocol", Columns: table.Left("Setting", "Phase", "Paid")}
	query := func(p study.Point) string { return p.Marked(queryName(p)) }
	heads := v.Points.Distinct(query)
	for _, head := range heads {
		t.Columns = append(t.Columns, estimateColumn(head, head))
	}
	name := v.Namer(v.Points, func(p study.Point) string { return query(p) + string(p.Params) })
	for _, group := range study.GroupBy(v.Points, func(p study.Point) string { return name(p, string(p.Params)) }) {
		start := len(t.Rows)
		add := func(phase, paid string, value func(study.Point) stats.Estimate, format func(float64) string) {
			cells := table.Texts(name(group[0], string(group[0].Params)), phase, paid)
			for _, head := range heads {
				cell := table.Value(numeral.Absent)
				for _, p := range group.Where(func(p study.Point) bool { return query(p) == head }) {
					cell = estimateCell(value(p), format)
				}
				cells = append(cells, cell)
			}
			t.Rows = append(t.Rows, table.Row{Cells: cells, Continues: min(len(t.Rows)-start, 1)})
		}
		for _, phase := range phases {
			add(phase.name, phase.paid, func(p study.Point) stats.Estimate { return stats.Median(p.Values(phase.seconds)) }, numeral.Seconds)
		}
		for _, size := range sizes {
			add(size.name, size.paid, func(p study.Point) stats.Estimate { return p.Metric(size.metric) }, numeral.Bytes)
		}
	}
	t.Note("The paper times only the evaluation. Peak memory is of client and server in one process.", v.Points.FixedNote("overlap", "level", "n_p", "batch"))
	t.Note(v.Notes()...)
	return t
}
