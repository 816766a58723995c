package experiments

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/results"
)

// Progress says how far a run is. Its seconds are estimated ones, as in Job.
type Progress struct {
	Experiment      string
	Samples, Total  int // taken in this sitting, and to take in all
	Seconds, Needed float64
}

func (job *Job) secondsLeft() float64 { return job.Setup + float64(len(job.Left))*job.Seconds }

// Left returns the samples still to take, and their estimated seconds.
func (e *Experiment) Left() (samples int, seconds float64) {
	for _, job := range e.Jobs {
		samples, seconds = samples+len(job.Left), seconds+job.secondsLeft()
	}
	return samples, seconds
}

// Left sums Experiment.Left.
func (p *Plan) Left() (samples int, seconds float64) {
	for _, e := range p.Experiments {
		n, s := e.Left()
		samples, seconds = samples+n, seconds+s
	}
	return samples, seconds
}

// Run takes the samples that are left, and puts each on disk at once. It calls
// tell while the clock runs, one call at a time, so tell must be quick.
func (p *Plan) Run(ctx context.Context, tell func(Progress)) (err error) {
	if p.options.DryRun {
		return errors.New("the plan is for a dry run")
	}
	// All records are written first, so that a report of a stopped run can name what is missing.
	dir, logs := p.options.Shard.Dir(p.options.Results), make([]*results.Log, len(p.Experiments))
	for i, e := range p.Experiments {
		if p.options.Fresh {
			if err := results.Discard(dir, e.Record.Spec.Name); err != nil {
				return err
			}
		}
		if logs[i], err = results.Open(p.options.Results, e.Record); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, logs[i].Close()) }()
	}
	if p.facts != nil {
		if err := results.WriteFacts(dir, *p.facts); err != nil {
			return err
		}
	}
	r := &runner{bench: newBench(p.hardware), tell: tell}
	defer func() { err = errors.Join(err, r.bench.clear()) }()
	r.progress.Total, r.progress.Needed = p.Left()
	for i, e := range p.Experiments {
		if err := r.experiment(ctx, e, logs[i]); err != nil {
			return err
		}
	}
	return nil
}

type runner struct {
	bench    *bench
	tell     func(Progress)
	progress Progress
}

// experiment lets the jobs of a group take turns, so that a drift in the machine's
// speed falls on all alike.
func (r *runner) experiment(ctx context.Context, e *Experiment, log *results.Log) error {
	r.progress.Experiment = e.Record.Spec.Name
	for _, jobs := range groups(e.Jobs) {
		for repeat := 1; slices.ContainsFunc(jobs, func(job *Job) bool { return len(job.Left) > 0 }); repeat++ {
			for _, job := range jobs {
				if len(job.Left) == 0 || job.Left[0] != repeat {
					continue
				}
				if err := r.sample(ctx, e, job, log); err != nil {
					return fmt.Errorf("%s, %v: %w", e.Record.Spec.Name, job.Config, err)
				}
			}
		}
		if err := r.bench.closeSessions(); err != nil {
			return err
		}
	}
	return r.bench.clear()
}

func (r *runner) sample(ctx context.Context, e *Experiment, job *Job, log *results.Log) error {
	r.tell(r.progress)
	sample, err := r.bench.measure(ctx, e.Record.Spec, job, job.Left[0], func(bootstraps int) {
		partly := r.progress
		partly.Seconds += job.Seconds * float64(bootstraps) / float64(job.Bootstraps)
		r.tell(partly)
	})
	if err == nil {
		err = log.Append(sample)
	}
	if err != nil {
		return err
	}
	r.progress.Samples, r.progress.Seconds = r.progress.Samples+1, r.progress.Seconds+job.Setup+job.Seconds
	job.Left, job.Setup = job.Left[1:], 0
	r.tell(r.progress)
	return nil
}
