package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"example.org/velopir/experiments"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

func total(plan *experiments.Plan) (samples int) {
	for _, e := range plan.Experiments {
		for _, job := range e.Jobs {
			samples += job.Repeats
		}
	}
	return samples
}

func toTake(samples int, seconds float64) string {
	return fmt.Sprintf("%s to take, in about %s", numeral.Plural(samples, "sample"), numeral.Seconds(seconds))
}

func summary(plan *experiments.Plan) string {
	left, seconds := plan.Left()
	text := toTake(left, seconds)
	if taken := total(plan) - left; taken > 0 {
		text += fmt.Sprintf("; %s on disk already", numeral.Count(taken))
	}
	return text
}

// printEstimate is for scripts/slurm/submit.sh.
func printEstimate(w io.Writer, plan *experiments.Plan) {
	seconds, memoryBytes := plan.LargestShare()
	fmt.Fprintf(w, "%.0f %d\n", math.Ceil(seconds), memoryBytes)
}

func printPlan(w io.Writer, plan *experiments.Plan) {
	for _, e := range plan.Experiments {
		if len(e.Jobs) > 0 {
			fmt.Fprintln(w)
			printWrapped(w, e.Record.Spec.Name+": "+toTake(e.Left()), "  ")
			printJobs(w, e.Jobs)
		}
	}
	fmt.Fprintln(w)
	printWrapped(w, "A row's bootstraps, time and memory are those of one sample. Time and memory are estimates; the totals add the setting up of tables, and leave out other programs.", "")
	printWrapped(w, "In all: "+summary(plan)+".", "  ")
}

// setting is a job's value on an axis, or where its data come from.
func setting(job *experiments.Job, name string) string {
	switch {
	case name != "data":
		return job.Get(name)
	case job.CutFrom > 0:
		return job.Data + ",cut"
	}
	return job.Data
}

// printJobs gives a column to each setting that varies, and a line to the others. Where
// that is too wide, each value of the first such setting gets a table of its own.
func printJobs(w io.Writer, jobs []*experiments.Job) {
	var varying, common []string
	for _, name := range append(slices.Clone(spec.Axes), "data") {
		value := setting(jobs[0], name)
		if slices.ContainsFunc(jobs, func(job *experiments.Job) bool { return setting(job, name) != value }) {
			varying = append(varying, name)
		} else if value != "" {
			common = append(common, name+"="+value)
		}
	}
	var rows [][]string
	for _, job := range jobs {
		rows = append(rows, jobRow(job, varying))
	}
	text := aligned(slices.Concat(varying, []string{"repeats", "bootstraps", "time", "memory"}), rows)
	if fits(text) || len(varying) == 0 {
		printWrapped(w, strings.Join(common, " "), "  ")
		fmt.Fprint(w, text)
		return
	}
	for len(jobs) > 0 {
		value := setting(jobs[0], varying[0])
		same := func(job *experiments.Job) bool { return setting(job, varying[0]) == value }
		printJobs(w, slices.DeleteFunc(slices.Clone(jobs), func(job *experiments.Job) bool { return !same(job) }))
		jobs = slices.DeleteFunc(slices.Clone(jobs), same)
		if len(jobs) > 0 {
			fmt.Fprintln(w)
		}
	}
}

func jobRow(job *experiments.Job, settings []string) (row []string) {
	for _, name := range settings {
		row = append(row, cmp.Or(setting(job, name), "-"))
	}
	time := numeral.Seconds(job.Seconds)
	if len(job.Left) == 0 {
		time = "done"
	} else if job.Seconds == 0 {
		time = "unknown"
	}
	return append(row, numeral.Count(job.Repeats), numeral.Count(job.Bootstraps), time, numeral.Bytes(job.MemoryBytes))
}
