package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// resolve settles what depends on the machine, records every shard's jobs and keeps this one's.
func (p *Plan) resolve(ctx context.Context) error {
	planned, skipped := 0, ""
	for _, e := range p.Experiments {
		if err := p.resolveJobs(ctx, e); err != nil {
			return err
		}
		for _, job := range e.Jobs {
			e.Record.Planned = append(e.Record.Planned, job.Planned)
		}
		planned += len(e.Jobs)
		if len(e.Record.Skipped) > 0 {
			skipped = e.Record.Skipped[0].Reason
		}
		if !p.options.Elsewhere {
			e.Jobs = slices.DeleteFunc(e.Jobs, func(job *Job) bool { return job.Shard != p.options.Shard.Index })
		}
	}
	if planned == 0 && skipped != "" {
		return fmt.Errorf("nothing can run: %s; %s", skipped, remedies[skipped])
	}
	if p.options.Device != "" && !p.options.Elsewhere && !p.hardware.deviceUsed() {
		return errors.New("--device: none of these configurations runs on a device; add --backend gpu")
	}
	return nil
}

func (p *Plan) resolveJobs(ctx context.Context, e *Experiment) error {
	asked := map[spec.Config]bool{}
	for _, job := range e.Jobs {
		asked[job.asked] = true
	}
	var jobs []*Job
	known := map[spec.Config]*Job{}
	for _, job := range e.Jobs {
		if job.Config.Backend == accel.GPU && job.Config.Level == velopir.LevelNone && !p.requested("backend") && asked[job.asked.With("backend", string(accel.CPU))] {
			continue // a device's baseline is the processor's, as in the paper
		}
		reason, err := p.resolveJob(ctx, job)
		switch skip := (results.Skipped{Config: job.Config, Reason: reason}); {
		case err != nil:
			return fmt.Errorf("%s: %w", e.Record.Spec.Name, err)
		case reason != "":
			if !slices.Contains(e.Record.Skipped, skip) {
				e.Record.Skipped = append(e.Record.Skipped, skip)
			}
		case known[job.Config] != nil && !p.options.Elsewhere: // such as kernel auto and the one that it stands for
			known[job.Config].Repeats = max(known[job.Config].Repeats, job.Repeats)
		default:
			known[job.Config], jobs = job, append(jobs, job)
		}
	}
	e.Jobs = jobs
	return nil
}

// requested tells the command line's wishes, which are met or fail, from a spec's,
// which are skipped where the machine falls short.
func (p *Plan) requested(axis string) bool { return len(p.options.Settings[axis]) > 0 }

// resolveJob returns the reason for skipping the job, if there is one.
func (p *Plan) resolveJob(ctx context.Context, job *Job) (skip string, err error) {
	h := p.hardware
	if job.tooLarge {
		return results.NoMemory, nil
	}
	if job.program != nil && job.program.Uses("n_p") {
		job.NP = cmp.Or(job.NP, h.machine.Cores)
	}
	if p.options.Elsewhere {
		return "", h.settleAsIfHere(ctx, &job.Config)
	}
	if job.Config.Backend == accel.GPU && !p.requested("backend") && h.device == "" {
		return results.NoGPU, nil
	}
	if job.Kernel != "" && !p.requested("kernel") && !h.hasKernel(job.Kernel) {
		return results.NoKernel, nil
	}
	if err := h.settle(ctx, &job.Config); err != nil {
		if job.Config.Backend == accel.GPU && !p.requested("backend") && p.options.Device == "" {
			err = fmt.Errorf("%w\n--backend cpu leaves the GPU series out", err)
		}
		return "", err
	}
	if h.oversubscribed(job.Config) && !p.requested("n_p") {
		return results.BeyondCores, nil
	}
	if _, isGate := spec.Gates[job.Op]; isGate && job.Config.Backend != accel.GPU {
		return "", p.fit(job) // their number may follow from n_p and the batch, which are known only now
	}
	return "", nil
}
