package experiments

import (
	"context"

	"example.org/velopir/internal/gates/circuit"
)

// Names repeats a job's names as plain strings, which is how the first release exports
// them. NewPlan fills them in last, so this package reads the typed ones in Job.Config.
type Names struct{ Backend, Engine, Level, Mode, Overlap, Params string }

// Circuit builds what a job of the gates engine runs.
func (j Job) Circuit() (*circuit.Circuit, error) { return j.Build() }

func (p *Plan) exportNames(context.Context) error {
	for _, e := range p.Experiments {
		for _, job := range e.Jobs {
			c := job.Config
			job.Names = Names{string(c.Backend), string(c.Engine), string(c.Level), string(c.Mode), string(c.Overlap), string(c.Params)}
		}
	}
	return nil
}
