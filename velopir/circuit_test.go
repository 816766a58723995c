package velopir_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

func TestEveryCircuitAnswersTheSameQuery(t *testing.T) {
	rows := []velopir.Row{{ID: "a", Value: "1"}, {ID: "b", Value: "6"}, {ID: "b", Value: "3"}}
	table := velopir.Table{Mode: velopir.IdM, Encoding: velopir.Unsigned, Rows: rows}
	p := connect(t, table, velopir.Config{Engine: velopir.Gates, Overlap: velopir.OverlapXOR})
	query, err := p.client.Query(velopir.ID("b"))
	if err != nil {
		t.Fatal(err)
	}
	bootstraps := map[velopir.Circuit]int{}
	for _, circuit := range append(velopir.Circuits(), "") {
		reply, stats, err := p.session.Evaluate(t.Context(), query, velopir.Options{Circuit: circuit})
		if err != nil {
			t.Fatal(err)
		}
		if answer, err := p.client.Decrypt(query, reply); err != nil || !slices.Equal(answer.Values, []string{"5"}) {
			t.Errorf("circuit %q gave %q, %v; want 6 XOR 3", circuit, answer.Values, err)
		}
		bootstraps[circuit] = stats.Bootstraps
	}
	if paper := bootstraps[velopir.CircuitPaper]; bootstraps[""] != paper || bootstraps[velopir.CircuitLean] == paper {
		t.Errorf("the bootstraps are %v; want the paper's by default, and others for lean", bootstraps)
	}
	if _, _, err := p.session.Evaluate(t.Context(), query, velopir.Options{Circuit: "fat"}); err == nil || !strings.Contains(err.Error(), "paper, authors, lean") {
		t.Errorf("got %v, want the circuits to choose from", err)
	}
}

// BenchmarkCircuits times the paper's circuit and the lean one in turns, on the same keys,
// table and query, at level all on every core.
func BenchmarkCircuits(b *testing.B) {
	for _, c := range []struct {
		dataset string
		mode    velopir.Mode
	}{{"covid-usa", velopir.IntV}, {"weather-usa", velopir.IdM}} {
		b.Run(fmt.Sprintf("dataset=%s/mode=%s", c.dataset, c.mode), func(b *testing.B) {
			table := paperTable(c.dataset, c.mode)(b)
			p := connect(b, table, velopir.Config{Engine: velopir.Gates, Params: velopir.Paper, Overlap: velopir.OverlapXOR})
			query, err := p.client.Query(targetOf(table, table.Rows[0]))
			if err != nil {
				b.Fatal(err)
			}
			spent := map[velopir.Circuit]time.Duration{}
			for b.Loop() {
				for _, circuit := range []velopir.Circuit{velopir.CircuitPaper, velopir.CircuitLean} {
					start := time.Now()
					reply, stats, err := p.session.Evaluate(b.Context(), query, velopir.Options{Circuit: circuit})
					if err != nil {
						b.Fatal(err)
					}
					spent[circuit] += time.Since(start)
					if answer, err := p.client.Decrypt(query, reply); err != nil || !slices.Equal(answer.Values, []string{table.Rows[0].Value}) {
						b.Fatalf("%s gave %q, %v; want %q", circuit, answer.Values, err, table.Rows[0].Value)
					}
					b.ReportMetric(float64(stats.Bootstraps), string(circuit)+"-bootstraps")
				}
			}
			for circuit, total := range spent {
				b.ReportMetric(total.Seconds()/float64(b.N), string(circuit)+"-s")
			}
			b.ReportMetric(spent[velopir.CircuitLean].Seconds()/spent[velopir.CircuitPaper].Seconds(), "lean/paper")
		})
	}
}
