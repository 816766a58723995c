package verdict

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/table"
)

// With returns the results that have a verdict.
func With(results []Result, v Verdict) []Result {
	return slices.DeleteFunc(slices.Clone(results), func(r Result) bool { return r.Verdict != v })
}

// Meaning says in a sentence what a verdict rests on.
func (v Verdict) Meaning() string {
	return map[Verdict]string{
		Reproduced:  "Found here, and within the tolerance.",
		Differs:     "Found here, and outside the tolerance by more than noise explains.",
		Undecided:   "Measured, but too noisy to tell. More repeats would decide it.",
		ModelOnly:   "Not measured; a simulation is within the tolerance.",
		ModelMisses: "Not measured; a simulation is outside the tolerance. Either may be wrong.",
		NotRun:      "This machine could measure it, but the folder has no sample.",
		NotTestable: "This machine cannot measure it, and no model stands in.",
	}[v]
}

// Legend explains the words of the tables of verdicts.
const Legend = "Implied: the paper prints no such figure; it is what its words or its other numbers come to. " +
	"Measured: timed here. Counted: from the data or the circuits. Recomputed: from the paper's own numbers. " +
	"Estimated: by a lattice estimator, once."

// Expected is the paper's figure, marked where the paper only implies it.
func (r Result) Expected() string {
	if r.Implied {
		return r.Paper + " (implied)"
	}
	return r.Paper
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
		t.Add(slices.Concat(table.Texts(r.ID, r.Where, r.Claim, r.Expected()), []table.Cell{here}, table.Texts(r.Tolerance, string(r.Verdict), r.Reason))...)
	}
	for _, v := range Verdicts {
		t.Note(string(v) + ": " + v.Meaning())
	}
	t.Note(Legend)
	return t
}

// Summarize prints the counts, each claim that differs, and what stood in the way of the untested.
func Summarize(w io.Writer, results []Result) {
	const width = 88
	fmt.Fprintf(w, "Verdicts on %d claims that the paper states or implies\n", len(results))
	for _, v := range Verdicts {
		with := With(results, v)
		if len(with) == 0 {
			continue
		}
		fmt.Fprintf(w, "%4d %s", len(with), v)
		if v == Reproduced {
			fmt.Fprintf(w, " (%s)", strings.Join(tally(with, "%d %s", func(r Result) string { return r.Basis }), ", "))
		}
		fmt.Fprintln(w)
		switch v {
		case Differs:
			for _, r := range with {
				fmt.Fprintf(w, "     %4s %s\n", r.ID, table.Wrap(r.sentence(), width, "          "))
			}
		case NotRun, NotTestable:
			for _, line := range tally(with, "%4d %s", func(r Result) string { return r.Obstacle }) {
				fmt.Fprintf(w, "     %s\n", line)
			}
		}
	}
}

func (r Result) sentence() string {
	verb := "gives"
	if r.Implied {
		verb = "implies"
	}
	text := fmt.Sprintf("%s: %s %s, where the paper %s %s", r.Claim, r.Basis, r.Here, verb, r.Paper)
	if r.Reason != "" {
		text += " (" + r.Reason + ")"
	}
	return text
}

// tally formats how many results have each key, in the order of first appearance.
func tally(results []Result, format string, key func(Result) string) (lines []string) {
	counts := map[string]int{}
	for _, r := range results {
		counts[key(r)]++
	}
	for _, r := range results {
		if n, ok := counts[key(r)]; ok {
			lines = append(lines, fmt.Sprintf(format, n, key(r)))
			delete(counts, key(r))
		}
	}
	return lines
}
