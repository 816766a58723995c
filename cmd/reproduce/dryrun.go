package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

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

func summary(plan *experiments.Plan) string {
	left, seconds := plan.Left()
	text := fmt.Sprintf("%s to take, in about %s", counted(left, "sample"), numeral.Seconds(seconds))
	if taken := total(plan) - left; taken > 0 {
		text += fmt.Sprintf("; %d on disk already", taken)
	}
	return text
}

func printPlan(w io.Writer, plan *experiments.Plan) error {
	for _, e := range plan.Experiments {
		if len(e.Jobs) == 0 {
			continue
		}
		left, seconds := e.Left()
		fmt.Fprintf(w, "\n%s: %s to take, in about %s\n", e.Record.Spec.Name, counted(left, "sample"), numeral.Seconds(seconds))
		if err := printJobs(w, e.Jobs); err != nil {
			return err
		}
	}
	fmt.Fprintf(w, "\nA row's bootstraps, time and memory are those of one sample; time and memory are estimates.\nIn all: %s.\n", summary(plan))
	return nil
}

// printJobs gives a column to each axis that varies, and a line to the others.
func printJobs(w io.Writer, jobs []*experiments.Job) error {
	var varying []string
	common := jobs[0].Config
	for _, axis := range spec.Axes {
		if slices.ContainsFunc(jobs, func(job *experiments.Job) bool { return job.Get(axis) != jobs[0].Get(axis) }) {
			varying, common = append(varying, axis), common.With(axis, "")
		}
	}
	fmt.Fprintln(w, common)
	var rows [][]string
	for _, job := range jobs {
		var row []string
		for _, axis := range varying {
			row = append(row, cmp.Or(job.Get(axis), "-"))
		}
		data, time := job.Data, "done"
		if job.CutFrom > 0 {
			data += ", cut"
		}
		if len(job.Left) > 0 {
			time = numeral.Seconds(job.Seconds)
		}
		rows = append(rows, append(row, data, strconv.Itoa(job.Repeats), strconv.Itoa(job.Bootstraps), time, fmt.Sprintf("%d MiB", job.MemoryBytes>>20)))
	}
	return printRows(w, append(varying, "data", "repeats", "bootstraps", "time", "memory"), rows)
}
