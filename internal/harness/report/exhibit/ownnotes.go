package exhibit

import (
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/spec"
)

// ownNotes says all that a user's table or figure does not show: every setting
// beside the shown axes, what its values mean, and what was left out.
func ownNotes(v study.View, points study.Points, metrics, shown []string) []string {
	notes := []string{points.FixedNote(spec.Axes...), workersNote(points)}
	for _, axis := range alsoVarying(points, shown) {
		notes = append(notes, variationNote(points, axis, shown))
	}
	if slices.Contains(metrics, spec.Speedup) {
		notes = append(notes, "Speed-up is over the same work at level none.", unpairedNote(v), batchingNote(v))
	}
	if slices.Contains(metrics, spec.Latency) {
		notes = append(notes, v.LatencyNotes()...)
	}
	return slices.Concat(notes, engineNotes(v), v.Notes(), v.SkippedNotes())
}

// workersNote gives the settings that follow from the level, and so get no column or series.
func workersNote(points study.Points) string {
	note := points.Where(parallel).FixedNote("n_p", "batch")
	if note == "" || note == points.FixedNote("n_p", "batch") {
		return ""
	}
	return strings.TrimSuffix(note, ".") + ", except level none, which runs one gate at a time."
}

// alsoVarying lists the axes that vary though they are not shown, such as l_I,
// which grows with M. Those that workersNote gives are left out.
func alsoVarying(points study.Points, shown []string) []string {
	return slices.DeleteFunc(points.Varying(), func(axis string) bool {
		followsLevel := (axis == "n_p" || axis == "batch") && points.Where(parallel).FixedNote(axis) != ""
		return followsLevel || slices.Contains(shown, axis)
	})
}

// variationNote gives an axis' values, by a shown axis if one decides them.
func variationNote(points study.Points, axis string, shown []string) string {
	applies := points.Where(func(p study.Point) bool { return p.Axis(axis) != "" })
	values := applies.Distinct(func(p study.Point) string { return p.Axis(axis) })
	if len(values) == 1 {
		return fmt.Sprintf("Where it applies, %s is %s.", axis, values[0])
	}
	for _, decider := range shown {
		if applies.Any(func(p study.Point) bool { return p.Axis(decider) == "" }) {
			continue
		}
		groups := study.GroupBy(applies, func(p study.Point) string { return p.Axis(decider) })
		if !slices.ContainsFunc(groups, func(group study.Points) bool { return slices.Contains(group.Varying(), axis) }) {
			values = applies.Distinct(func(p study.Point) string { return p.Axis(axis) + " at " + p.Setting(decider) })
			break
		}
	}
	return fmt.Sprintf("%s varies too: %s.", axis, strings.Join(values, ", "))
}
