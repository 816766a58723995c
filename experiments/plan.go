package experiments

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/datasets"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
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
	// Elsewhere makes a dry run one for another machine, such as a cluster's node. It opens
	// no device, leaves nothing out, and estimates for a few cores like this machine's.
	Elsewhere     bool
	AllowCommands bool // start the programs that a spec names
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
	Names
	Left        []int // the repeats still to take
	Bootstraps  int
	Seconds     float64 // 0 where nothing is Left
	Setup       float64 // the seconds before its first sample, to make and compile a large table
	MemoryBytes int64

	asked    spec.Config // before anything was resolved
	group    spec.Config
	table    tableKey
	program  *spec.Program // nil but for a command
	tooLarge bool          // for this machine's memory
	inFlight int           // the most gates at once, where a device chose n_p
}

// NewPlan checks all that can be checked before anything is measured.
func NewPlan(ctx context.Context, specs []spec.Spec, options Options) (*Plan, error) {
	p := &Plan{options: options, hardware: newHardware(options), unlock: func() error { return nil }}
	p.tables = newTables(&p.options.Datasets)
	for _, step := range []func(context.Context) error{
		func(ctx context.Context) error { return p.expand(ctx, specs) }, p.checkCommands, p.gatherFacts, p.lock, p.resolve, p.resume, p.estimate, p.exportNames,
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
