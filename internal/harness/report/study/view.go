package study

import (
	"slices"
	"strings"

	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
)

// View is the part of a study that one output rests on.
type View struct {
	*Study
	Experiments []*results.Experiment
	Points      Points
}

// Of returns the view of some experiments.
func (s *Study) Of(experiments ...*results.Experiment) View {
	return View{s, experiments, s.Points.Where(func(p Point) bool { return slices.Contains(experiments, p.Experiment) })}
}

// IsPapers reports whether a built-in output is one of the paper's tables and figures.
func IsPapers(output string) bool {
	return strings.HasPrefix(output, "table") || strings.HasPrefix(output, "fig")
}

// For returns the view of the experiments that list a built-in output. The paper's
// outputs see only the paper's gates: other engines and circuits are extensions.
func (s *Study) For(output string) View {
	v := s.Of(slices.DeleteFunc(slices.Clone(s.Experiments), func(e *results.Experiment) bool {
		return !slices.ContainsFunc(e.Spec.Outputs, func(o spec.Output) bool { return o.Kind == spec.Builtin && o.Name == output })
	})...)
	if IsPapers(output) {
		v.Points = v.Points.Where(Point.Published)
	}
	return v
}

// Where narrows the view's points.
func (v View) Where(keep func(Point) bool) View {
	v.Points = v.Points.Where(keep)
	return v
}

// HasGPU reports whether any machine of the study has a GPU.
func (s *Study) HasGPU() bool {
	return slices.ContainsFunc(s.Experiments, func(e *results.Experiment) bool {
		return slices.ContainsFunc(e.Records, func(r *results.Record) bool { return len(r.Machine.GPUs) > 0 })
	})
}
