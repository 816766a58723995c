package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

// Notes says what a reader must know of the view: how sure its medians are, where
// they were taken, on which data, and what is missing. Some may be empty.
func (v View) Notes() []string {
	notes := slices.Concat([]string{v.sampleNote(), v.machineNote()}, v.dataNotes(), v.deviceNotes())
	if v.Points.Any(Point.Oversubscribed) {
		notes = append(notes, "Oversubscribed: run with more workers than the machine has cores.")
	}
	for _, e := range v.Experiments {
		notes = append(notes, Gaps(e))
	}
	return notes
}

func (v View) sampleNote() string {
	if len(v.Points) == 0 {
		return ""
	}
	fewest, most := math.MaxInt, 0
	for _, p := range v.Points {
		fewest, most = min(fewest, len(p.Samples)), max(most, len(p.Samples))
	}
	count := numeral.Plural(most, "sample")
	if fewest < most {
		count = fmt.Sprintf("%d to %s", fewest, count)
	}
	switch {
	case most == 1:
		return "One sample each: too few for an interval."
	case most < stats.IntervalSamples:
		return fmt.Sprintf("Medians of %s: too few for an interval.", count)
	case fewest < stats.IntervalSamples:
		return fmt.Sprintf("Medians of %s, with 95%% confidence intervals where there are at least %d.", count, stats.IntervalSamples)
	}
	return fmt.Sprintf("Medians of %s, with 95%% confidence intervals.", count)
}

func (v View) machineNote() string {
	if len(v.Points) == 0 {
		return ""
	}
	machines := v.Points.Distinct(func(p Point) string {
		if name := v.Machine(p.Hardware); name != "" {
			return name + " (" + p.Hardware + ")"
		}
		return p.Hardware
	})
	note := "Measured on " + strings.Join(machines, " and ")
	for _, axis := range []string{"kernel", "params"} {
		if values := v.Points.Distinct(func(p Point) string { return p.Get(axis) }); len(values) > 0 {
			note += "; " + axis + " " + strings.Join(values, ", ")
		}
	}
	if len(machines) > 1 {
		return note + ". No ratio joins two machines."
	}
	return note + "."
}

func (v View) dataNotes() (notes []string) {
	standIns := v.Points.Where(func(p Point) bool { return p.Data == spec.StandIn }).Distinct(func(p Point) string { return p.Dataset })
	if len(standIns) > 0 {
		notes = append(notes, "stand-in: generated data of the same size took the place of "+strings.Join(standIns, ", ")+".")
	}
	cuts := v.Points.Where(func(p Point) bool { return p.CutFrom > 0 }).Distinct(func(p Point) string {
		return fmt.Sprintf("%d of %d rows of %s", p.M, p.CutFrom, p.Dataset)
	})
	if len(cuts) > 0 {
		notes = append(notes, "cut: only the first "+strings.Join(cuts, ", ")+".")
	}
	return notes
}

func (v View) deviceNotes() (notes []string) {
	for _, points := range GroupBy(v.Points.Where(Point.OnDevice), func(p Point) string { return p.Device }) {
		var kernels, transfers float64
		for _, p := range points {
			kernels, transfers = kernels+p.Metric("kernel_seconds").Value, transfers+p.Metric("transfer_seconds").Value
		}
		note := points[0].Platform() + " is " + points[0].Device
		if kernels > 0 {
			note += "; transfers took " + typeset.Percent(transfers/(kernels+transfers)) + " of its time"
		}
		if points.Any(func(p Point) bool { baseline, ok := v.Baseline(p); return ok && !baseline.OnDevice() }) {
			note += "; its speed-ups are over level none on the same machine's CPU"
		}
		notes = append(notes, note+".")
	}
	if v.SkippedFor(results.NoGPU) && !v.Points.Any(Point.OnGPU) {
		notes = append(notes, "No GPU series: "+results.NoGPU+".")
	}
	return notes
}

// SkippedFor reports whether a configuration was left out for the reason.
func (v View) SkippedFor(reason string) bool {
	return slices.ContainsFunc(v.Experiments, func(e *results.Experiment) bool {
		return slices.ContainsFunc(e.Records, func(r *results.Record) bool {
			return slices.ContainsFunc(r.Skipped, func(s results.Skipped) bool { return s.Reason == reason })
		})
	})
}

// ModelNote says what the model is, and how far it is from the view's measurements.
func (v View) ModelNote() string {
	cost := "measured gate costs"
	if v.Points.Any(func(p Point) bool { return !p.OnDevice() && !v.gateCosts[p.worker()] }) {
		cost = "the baselines' cost per bootstrap"
	}
	note := "Model: not measured, but the real circuit and schedule simulated with " + cost + ", on cores that never slow each other."
	if errors := v.ModelErrors(); len(errors) > 0 {
		note += fmt.Sprintf(" Where both exist it is off by %s at the median and %s at most.",
			typeset.Percent(stats.Median(errors).Value), typeset.Percent(slices.Max(errors)))
	}
	return note
}

// ModelErrors lists the size of each ModelError that there is.
func (v View) ModelErrors() (errors []float64) {
	for _, p := range v.Points {
		if e := v.ModelError(p); !math.IsNaN(e) {
			errors = append(errors, math.Abs(e))
		}
	}
	return errors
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
