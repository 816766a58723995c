package study

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

// skipped returns the configurations that the view's specs list and a machine did
// not measure, by the reason.
func (v View) skipped() map[string]Points {
	byReason := map[string]Points{}
	for _, e := range v.Experiments {
		for _, record := range e.Records {
			for _, s := range record.Skipped {
				byReason[s.Reason] = append(byReason[s.Reason], Point{Config: s.Config, Hardware: record.Machine.Hardware(), Experiment: e})
			}
		}
	}
	return byReason
}

// SkippedFor reports whether a configuration was left out for the reason.
func (v View) SkippedFor(reason string) bool { return len(v.skipped()[reason]) > 0 }

// SkippedNotes says what was left out and why, with the values that no sample has.
func (v View) SkippedNotes() (notes []string) {
	skipped := v.skipped()
	for _, reason := range slices.Sorted(maps.Keys(skipped)) {
		parts := []string{reason}
		for _, axis := range spec.Axes {
			unseen := skipped[reason].Where(func(s Point) bool { return !v.Points.Any(func(p Point) bool { return p.Get(axis) == s.Get(axis) }) })
			if values := unseen.Distinct(func(p Point) string { return p.Get(axis) }); len(values) > 0 {
				parts = append(parts, axis+" "+strings.Join(values, ", "))
			}
		}
		count := len(GroupBy(skipped[reason], func(p Point) spec.Config { return p.Config }))
		notes = append(notes, fmt.Sprintf("Left out: %s (%s).", numeral.Plural(count, "configuration"), strings.Join(parts, "; ")))
	}
	return notes
}

// Gaps says what an experiment lacks, or nothing if it is complete.
func Gaps(e *results.Experiment) string {
	var shards, gaps []string
	for _, shard := range e.MissingShards() {
		shards = append(shards, shard.String())
	}
	if len(shards) > 0 {
		gaps = append(gaps, "shard "+strings.Join(shards, ", "))
	}
	if missing := e.Missing(); len(missing) > 0 {
		samples := 0
		for _, p := range missing {
			samples += p.Repeats
		}
		gaps = append(gaps, fmt.Sprintf("%s in %d of its %s", numeral.Plural(samples, "sample"), len(missing), numeral.Plural(len(e.Planned()), "configuration")))
	}
	if len(gaps) == 0 {
		return ""
	}
	return "Incomplete: " + e.Spec.Name + " lacks " + strings.Join(gaps, ", and ") + "."
}
