package experiments

import (
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/backends"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
)

var remedies = map[string]string{
	results.BeyondCores: "--set n_p=N measures beyond them, flagged as oversubscribed",
	results.NoGPU:       "--backend gpu runs on any OpenCL device that `reproduce backends` lists",
	results.NoMemory:    "a machine with more memory measures them",
	results.NoKernel:    "`reproduce backends` lists those that it has",
}

// idleSettings names what --set asked for and no configuration has, which would
// otherwise pass for measured. It needs the jobs of all shards.
func (p *Plan) idleSettings() (notes []string) {
	for _, axis := range spec.Axes {
		var values []string
		for _, e := range p.Experiments {
			spelled, _ := e.Record.Spec.Set(p.options.Settings, axis) // an error is of a spec without the axis
			values = append(values, spelled...)
		}
		slices.Sort(values)
		for _, value := range slices.Compact(values) {
			want := spec.Config{}.With(axis, value).Get(axis)
			if !p.anyJob(func(job *Job) bool { return job.asked.Get(axis) == want }) {
				notes = append(notes, fmt.Sprintf("--set %s=%s has no effect: it does not go with the other values of any configuration.", axis, value))
			}
		}
	}
	return notes
}

func (p *Plan) anyJob(is func(*Job) bool) bool {
	return slices.ContainsFunc(p.Experiments, func(e *Experiment) bool { return slices.ContainsFunc(e.Jobs, is) })
}

// machineNotes says what this machine leaves out, and what it measures with a caveat.
func (p *Plan) machineNotes() (notes []string) {
	skipped := map[string]int{}
	for _, e := range p.Experiments {
		for _, s := range e.Record.Skipped {
			skipped[s.Reason]++
		}
	}
	for _, reason := range []string{results.BeyondCores, results.NoGPU, results.NoKernel, results.NoMemory} {
		if skipped[reason] > 0 {
			notes = append(notes, fmt.Sprintf("Configurations left out: %d (%s); %s.", skipped[reason], reason, remedies[reason]))
		}
	}
	if p.anyJob(func(job *Job) bool { return p.hardware.oversubscribed(job.Config) }) {
		notes = append(notes, "Samples with n_p beyond the cores of this machine are flagged as oversubscribed.")
	}
	if p.anyJob(func(job *Job) bool { return backends.FallsBack(job.asked.Backend, job.asked.Kernel) }) {
		notes = append(notes, backends.PortableIsSlow)
	}
	return slices.Concat(notes, p.hardware.notes(), p.capNotes())
}

// capNotes keeps the n_p that a device chose from being read as its gates in flight.
func (p *Plan) capNotes() []string {
	limit, widest := 0, 0
	for _, e := range p.Experiments {
		for _, job := range e.Jobs {
			if job.inFlight > 0 {
				limit, widest = max(limit, job.NP), max(widest, job.inFlight)
			}
		}
	}
	if widest == limit {
		return nil
	}
	return []string{fmt.Sprintf("Without n_p a device takes all gates that are ready, here at most %d at once. Its samples record the cap, %d, as n_p and batch.", widest, limit)}
}

// neighbourNotes names the folder's other experiments that were measured in another
// way, since one report will show them all.
func (p *Plan) neighbourNotes() []string {
	folder, err := results.Read(p.options.Shard.Dir(p.options.Results))
	if err != nil || len(p.Experiments) == 0 {
		return nil // a damaged file is the report's to name
	}
	var foreign []string
	now := p.Experiments[0].Record
	for _, e := range folder.Experiments {
		was := e.Records[0]
		inPlan := slices.ContainsFunc(p.Experiments, func(own *Experiment) bool { return own.Record.Spec.Name == e.Spec.Name })
		alike := was.Build.Code == now.Build.Code && was.Spec.Profile == now.Spec.Profile && was.Machine.Hardware() == now.Machine.Hardware()
		if !inPlan && !alike && len(e.Samples) > 0 {
			foreign = append(foreign, e.Spec.Name)
		}
	}
	if len(foreign) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s also holds %s, of another build, machine or profile. The report will show both; --results keeps them apart.",
		p.options.Results, strings.Join(foreign, ", "))}
}

// buildNotes names the experiments to which this build adds after another.
func (p *Plan) buildNotes() []string {
	var names []string
	for _, e := range p.Experiments {
		if left, _ := e.Left(); e.otherBuild && left > 0 {
			names = append(names, e.Record.Spec.Name)
		}
	}
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Another build took the samples so far of %s. They are kept, and the report joins none with this build's; --fresh measures all with this one.",
		strings.Join(names, ", "))}
}
