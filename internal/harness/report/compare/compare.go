// Package compare shows how the time of each configuration changed between two
// results folders.
package compare

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

const (
	faster        = "B is faster"
	slower        = "B is slower"
	insignificant = "not significant"
	tooFew        = "too few samples"
)

type pair struct{ a, b study.Point }

// Tables returns a table for each experiment that both folders have measured, and
// notes on the whole.
func Tables(before, after *results.Folder) (tables []*table.Table, notes []string, err error) {
	a, b := study.New(before), study.New(after)
	var all []pair
	for _, points := range study.GroupBy(a.Points, func(p study.Point) string { return p.Experiment.Spec.Name }) {
		name := points[0].Experiment.Spec.Name
		if pairs := match(points, b.Points.Where(func(p study.Point) bool { return p.Experiment.Spec.Name == name })); len(pairs) > 0 {
			tables, all = append(tables, changes(name, pairs)), append(all, pairs...)
		}
	}
	if len(tables) == 0 {
		return nil, nil, errors.New("the two folders have no measured configuration in common")
	}
	notes = []string{overview(all)}
	if !slices.Equal(a.Machines, b.Machines) {
		notes = append(notes, fmt.Sprintf("The machines differ, so a change may be theirs. A: %s. B: %s.", strings.Join(a.Machines, "; "), strings.Join(b.Machines, "; ")))
	}
	if paired := len(all); len(a.Points)+len(b.Points) > 2*paired {
		notes = append(notes, fmt.Sprintf("Left out: %s only in A, and %d only in B.", numeral.Plural(len(a.Points)-paired, "configuration"), len(b.Points)-paired))
	}
	return tables, append(notes, fmt.Sprintf(
		"Medians, with 95%% intervals from %d samples. Significant means p < %g in a Mann-Whitney test, which takes about 4 samples on each side; of many unchanged rows, one in twenty will seem so.",
		stats.IntervalSamples, stats.Alpha)), nil
}

func overview(pairs []pair) string {
	counts := map[string]int{}
	for _, p := range pairs {
		_, finding := judge(p)
		counts[finding]++
	}
	return fmt.Sprintf("Of %s: B is faster in %d and slower in %d; no significant change in %d; too few samples in %d.",
		numeral.Plural(len(pairs), "configuration"), counts[faster], counts[slower], counts[insignificant], counts[tooFew])
}

// match pairs equal configurations, and then those that differ only in what a
// machine chooses for itself, where that leaves no doubt.
func match(as, bs study.Points) (pairs []pair) {
	partner, taken := make([]int, len(as)), map[int]bool{}
	for i, a := range as {
		partner[i] = -1
		for j, b := range bs {
			if a.Config == b.Config && !taken[j] && partner[i] < 0 {
				partner[i], taken[j] = j, true
			}
		}
	}
	loose := func(p study.Point) spec.Config {
		p.Kernel, p.Device, p.Data = "", "", ""
		return p.Config
	}
	for i, a := range as {
		like := func(p study.Point) bool { return loose(p) == loose(a) }
		if partner[i] < 0 && len(as.Where(like)) == 1 && len(bs.Where(like)) == 1 {
			partner[i] = slices.IndexFunc(bs, like)
		}
		if partner[i] >= 0 {
			pairs = append(pairs, pair{a, bs[partner[i]]})
		}
	}
	return pairs
}

func changes(name string, pairs []pair) *table.Table {
	t := &table.Table{Name: name, Title: name}
	var points study.Points
	for _, p := range pairs {
		points = append(points, p.a, p.b)
	}
	axes := points.Varying()
	t.Columns = append(table.Left(axes...), table.Right("A"), table.Right("B"), table.Right("change"), table.Right("p"), table.Right("samples"), table.Column{Head: "finding"})
	logs := 0.0
	for _, p := range pairs {
		var cells []string
		for _, axis := range axes {
			cells = append(cells, strings.Join(slices.Compact([]string{p.a.Axis(axis), p.b.Axis(axis)}), " / "))
		}
		ratio := p.b.Seconds.Value / p.a.Seconds.Value
		logs += math.Log(ratio)
		pValue, finding := judge(p)
		marks := study.Join(slices.Compact(slices.Sorted(slices.Values(append(p.a.Marks(), p.b.Marks()...))))...)
		t.Add(table.Texts(append(cells, typeset.Interval(p.a.Seconds, numeral.Seconds), typeset.Interval(p.b.Seconds, numeral.Seconds), typeset.Change(ratio-1), pValue,
			fmt.Sprintf("%d+%d", len(p.a.Samples), len(p.b.Samples)), study.Join(finding, marks))...)...)
	}
	t.Note(points.FixedNote(spec.Axes...))
	if len(pairs) > 1 {
		t.Note("Geometric mean of the changes: " + typeset.Change(math.Exp(logs/float64(len(pairs)))-1) + ".")
	}
	return t
}

func judge(p pair) (pValue, finding string) {
	value, enough := stats.Compare(p.a.Times(), p.b.Times())
	pValue = fmt.Sprintf("%.3f", value)
	switch {
	case !enough:
		return numeral.Absent, tooFew
	case value >= stats.Alpha:
		return pValue, insignificant
	case p.b.Seconds.Value < p.a.Seconds.Value:
		return pValue, faster
	}
	return pValue, slower
}
