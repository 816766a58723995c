package experiments

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/internal/version"
	"example.org/velopir/velopir"
)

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
	if err := defineParamSets(specs); err != nil {
		return err
	}
	for _, s := range specs {
		e := &Experiment{Record: results.Record{
			Started: time.Now().UTC().Format(time.RFC3339), Machine: p.hardware.machine, Shard: p.options.Shard, SpecHash: s.Hash(), Spec: s,
			Build: results.Build{Code: code, Commit: version.Commit(), Release: version.Release(), Go: runtime.Version()},
		}}
		if err := p.addJobs(ctx, e); err != nil {
			return err
		}
		p.Experiments, p.Notes = append(p.Experiments, e), append(p.Notes, s.Warnings...)
	}
	p.Notes = append(p.Notes, p.idleSettings()...)
	p.shareOut()
	return nil
}

// defineParamSets makes the specs' own parameter sets known to the library.
func defineParamSets(specs []spec.Spec) error {
	sets := map[velopir.Params]tfhe.Params{}
	for _, s := range specs {
		for name, set := range s.ParamSets {
			if other, known := sets[name]; known && other != set {
				return fmt.Errorf("two specs define different parameter sets named %s; rename one", name)
			}
			sets[name] = set
			if err := tfhe.Define(set); err != nil {
				return err
			}
		}
	}
	return nil
}

// errNoMemory marks a job that is too large for this machine.
var errNoMemory = errors.New("lower M, l_S, n_p or batch")

// addJobs leaves the largest tables of a sweep to larger machines. A size that the
// command line asked for, or a spec of which nothing fits, is refused.
func (p *Plan) addJobs(ctx context.Context, e *Experiment) error {
	s := e.Record.Spec
	entries, err := s.Expand(p.options.Settings)
	if err != nil {
		return err
	}
	var tooLarge error
	for _, entry := range entries {
		job := &Job{Planned: results.Planned{Config: entry.Config, Repeats: entry.Repeats}, asked: entry.Config, group: entry.Group}
		if program, isCommand := s.Commands[job.Config.Engine]; isCommand {
			job.program = &program
		}
		if err := p.shape(ctx, e, job); err != nil {
			err = fmt.Errorf("%s, %v: %w", s.Name, entry.Config, err)
			if !errors.Is(err, errNoMemory) || slices.ContainsFunc([]string{"M", "l_S", "n_p", "batch"}, p.requested) {
				return err
			}
			job.tooLarge, tooLarge = true, err
		}
		e.Jobs = append(e.Jobs, job)
	}
	if !slices.ContainsFunc(e.Jobs, func(job *Job) bool { return !job.tooLarge }) {
		return tooLarge
	}
	return nil
}

// shape settles a job's data and widths, and refuses one that cannot fit.
func (p *Plan) shape(ctx context.Context, e *Experiment, job *Job) error {
	job.Data = spec.Synthetic
	if job.Op == "" {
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
		return fmt.Errorf("it needs about %s of memory, and this machine has %s; %w", numeral.Bytes(job.MemoryBytes), numeral.Bytes(limit), errNoMemory)
	}
	return nil
}
