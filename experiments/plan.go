package experiments

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"example.org/velopir/datasets"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/version"
)

// Options shape a run.
type Options struct {
	Results  string // the folder
	Settings spec.Settings
	Device   string // an OpenCL device, which then runs the gpu series whatever its type
	Shard    results.Shard
	Datasets datasets.Loader
	Fresh    bool // discard these experiments' samples
	DryRun   bool // leave the folder alone
}

// Plan is a checked run on this machine. It holds its folder until Close.
type Plan struct {
	Experiments []*Experiment
	Notes       []string // what the user should know before it starts

	options  Options
	hardware *hardware
	tables   *tables
	facts    *results.Facts
	unlock   func() error
}

// Experiment is one spec's part of a Plan.
type Experiment struct {
	Record results.Record
	Jobs   []*Job // this shard's

	otherBuild bool // some of its samples on disk are another build's
}

// Job is a configuration, with estimates for one of its samples.
type Job struct {
	results.Planned
	Left        []int // the repeats still to take
	Bootstraps  int
	Seconds     float64 // 0 where nothing is Left
	MemoryBytes int64

	asked    spec.Config // before anything was resolved
	group    spec.Config
	table    tableKey
	inFlight int // the most gates at once, where a device chose n_p
}

// NewPlan checks all that can be checked before anything is measured.
func NewPlan(ctx context.Context, specs []spec.Spec, options Options) (*Plan, error) {
	p := &Plan{options: options, hardware: newHardware(options), unlock: func() error { return nil }}
	p.tables = newTables(&p.options.Datasets)
	for _, step := range []func(context.Context) error{
		func(ctx context.Context) error { return p.expand(ctx, specs) }, p.gatherFacts, p.lock, p.resolve, p.resume, p.estimate,
	} {
		if err := step(ctx); err != nil {
			return nil, errors.Join(err, p.Close())
		}
	}
	p.Notes = slices.Concat(p.Notes, p.tables.notes(), p.machineNotes(), p.buildNotes(), p.neighbourNotes())
	return p, nil
}

// Close releases the folder.
func (p *Plan) Close() error { return p.unlock() }

// expand makes the jobs of every shard, as far as they do not depend on the machine.
func (p *Plan) expand(ctx context.Context, specs []spec.Spec) error {
	code, err := version.Code()
	if err != nil {
		return err
	}
	for axis := range p.options.Settings {
		if !slices.ContainsFunc(specs, func(s spec.Spec) bool { return axis == "repeats" || slices.Contains(s.Axes(), axis) }) {
			return fmt.Errorf("--set %s: none of these experiments has that axis", axis)
		}
	}
	for _, s := range specs {
		entries, err := s.Expand(p.options.Settings)
		if err != nil {
			return err
		}
		e := &Experiment{Record: results.Record{
			Started: time.Now().UTC().Format(time.RFC3339), Machine: p.hardware.machine, Shard: p.options.Shard, SpecHash: s.Hash(), Spec: s,
			Build: results.Build{Code: code, Commit: version.Commit(), Release: version.Release(), Go: runtime.Version()},
		}}
		for _, entry := range entries {
			job := &Job{Planned: results.Planned{Config: entry.Config, Repeats: entry.Repeats}, asked: entry.Config, group: entry.Group}
			if err := p.shape(ctx, e, job); err != nil {
				return fmt.Errorf("%s, %v: %w", s.Name, entry.Config, err)
			}
			e.Jobs = append(e.Jobs, job)
		}
		p.Experiments = append(p.Experiments, e)
	}
	p.Notes = p.idleSettings()
	p.shareOut()
	return nil
}

// shape settles a job's data and widths, and refuses one that cannot fit.
func (p *Plan) shape(ctx context.Context, e *Experiment, job *Job) error {
	if job.Data = spec.Synthetic; job.Op == "" {
		file, err := p.tables.choose(ctx, e.Record.Spec, job)
		if err != nil {
			return err
		}
		if file != nil && !slices.Contains(e.Record.Data, *file) {
			e.Record.Data = append(e.Record.Data, *file)
		}
	}
	if err := p.fit(job); err != nil || job.Op != "" {
		return err
	}
	if err := p.tables.check(job); err != nil {
		return err
	}
	return p.fit(job) // now with the widths of a user's file
}

func (p *Plan) fit(job *Job) error {
	job.MemoryBytes = memoryBytes(job.Config)
	if limit := p.hardware.machine.MemoryBytes; limit > 0 && job.MemoryBytes > limit {
		return fmt.Errorf("it needs about %.1f GiB of memory, and this machine has %.1f GiB; lower M, l_S, n_p or batch",
			float64(job.MemoryBytes)/(1<<30), float64(limit)/(1<<30))
	}
	return nil
}

// lock comes before the first bootstrap, so that a second run does not disturb the first.
func (p *Plan) lock(context.Context) error {
	if p.options.DryRun {
		return nil
	}
	unlock, err := results.Lock(p.options.Results, p.options.Shard)
	if err == nil {
		p.unlock = unlock
	}
	return err
}

// resume finds the repeats that the folder lacks.
func (p *Plan) resume(context.Context) error {
	for _, e := range p.Experiments {
		taken, err := p.taken(e)
		if err != nil {
			return err
		}
		for _, job := range e.Jobs {
			for repeat := 1; repeat <= job.Repeats; repeat++ {
				if !taken[results.Slot{Config: job.Config, Repeat: repeat}] {
					job.Left = append(job.Left, repeat)
				}
			}
		}
	}
	return nil
}

// taken returns the experiment's samples that are on disk and are to be kept.
func (p *Plan) taken(e *Experiment) (map[results.Slot]bool, error) {
	if p.options.Fresh {
		return nil, nil
	}
	elsewhere, err := results.InOtherShards(p.options.Results, &e.Record)
	if err != nil {
		return nil, fmt.Errorf("%w\nGive every shard the same command and data. Give a new command to a shard that has started first; to start over, add --fresh to each", err)
	}
	own, err := results.Existing(p.options.Results, &e.Record)
	if err != nil {
		return nil, fmt.Errorf("%w\nKeep them and choose another folder with --results, or discard them with --fresh", err)
	}
	taken := map[results.Slot]bool{}
	for _, s := range slices.Concat(own, elsewhere) {
		taken[s.Slot()] = true
		e.otherBuild = e.otherBuild || s.Code != e.Record.Build.ShortCode()
	}
	return taken, nil
}
