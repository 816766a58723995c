package verdict

import (
	"fmt"
	"io"
	"slices"

	"example.org/velopir/internal/report/table"
	"example.org/velopir/internal/report/typeset"
)

// With returns the results that have a verdict.
func With(results []Result, v Verdict) []Result {
	return slices.DeleteFunc(slices.Clone(results), func(r Result) bool { return r.Verdict != v })
}

// Meaning says in a sentence what a verdict rests on.
func (v Verdict) Meaning() string {
	return map[Verdict]string{
		Reproduced:  "Measured or counted here, and within the tolerance.",
		Differs:     "Measured or counted here, and outside the tolerance.",
		ModelOnly:   "Not measured; a simulation of the real circuit with measured gate costs is within the tolerance.",
		NotTestable: "Not measured, for the reason given. A model outside the tolerance refutes nothing, as it ignores contention between cores.",
	}[v]
}

// Table lists the results.
func Table(results []Result) *table.Table {
	t := &table.Table{Name: "verdicts", Title: "The paper's claims and their verdicts"}
	t.Columns = []table.Column{
		{Head: "No."}, {Head: "Where"}, {Head: "Claim", Prose: true}, table.Right("Paper"),
		table.Right("Here", "here", "here_low", "here_high", "basis"), table.Right("Tolerance"), {Head: "Verdict"}, {Head: "Reason", Prose: true},
	}
	for _, r := range results {
		here := table.Value(r.Here, r.Value.Value, r.Value.Low, r.Value.High)
		here.Fields = append(here.Fields, r.Basis)
		t.Add(slices.Concat(table.Texts(r.ID, r.Where, r.Claim, r.Paper), []table.Cell{here}, table.Texts(r.Tolerance, string(r.Verdict), r.Reason))...)
	}
	for _, v := range Verdicts {
		t.Note(string(v) + ": " + v.Meaning())
	}
	return t
}

// Summarize prints the counts, each claim that differs, and what stood in the way of the untested.
func Summarize(w io.Writer, results []Result) {
	const width = 92
	fmt.Fprintf(w, "Verdicts on the paper's %d claims\n", len(results))
	for _, v := range Verdicts {
		with := With(results, v)
		fmt.Fprintf(w, "%4d %s\n", len(with), v)
		var obstacles []string
		counts := map[string]int{}
		for _, r := range with {
			if v == Differs {
				line := fmt.Sprintf("%s: paper %s, %s %s", r.Claim, r.Paper, r.Basis, r.Here)
				if r.Basis == "measured" {
					line += " from " + typeset.Plural(r.Value.N, "sample")
				}
				fmt.Fprintf(w, "     %4s %s\n", r.ID, table.Wrap(line, width, "          "))
			}
			if counts[r.Obstacle]++; v == NotTestable && counts[r.Obstacle] == 1 {
				obstacles = append(obstacles, r.Obstacle)
			}
		}
		for _, obstacle := range obstacles {
			fmt.Fprintf(w, "     %4d %s\n", counts[obstacle], obstacle)
		}
	}
}
