package study

import (
	"fmt"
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

// For returns the view of the experiments that list a built-in output. The direct
// engine is an extension, and is seen only by the outputs that are not the paper's.
func (s *Study) For(output string) View {
	v := s.Of(slices.DeleteFunc(slices.Clone(s.Experiments), func(e *results.Experiment) bool {
		return !slices.ContainsFunc(e.Spec.Outputs, func(o spec.Output) bool { return o.Kind == spec.Builtin && o.Name == output })
	})...)
	if strings.HasPrefix(output, "table") || strings.HasPrefix(output, "fig") {
		v.Points = v.Points.Where(func(p Point) bool { return !p.Direct() })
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

// Cores is the most cores of any machine of the study.
func (s *Study) Cores() (cores int) {
	for _, e := range s.Experiments {
		for _, record := range e.Records {
			cores = max(cores, record.Machine.Cores)
		}
	}
	return cores
}

// Varying lists the axes on which the points differ.
func (ps Points) Varying() []string {
	return slices.DeleteFunc(slices.Clone(spec.Axes), func(axis string) bool {
		return !ps.Any(func(p Point) bool { return p.Axis(axis) != ps[0].Axis(axis) })
	})
}

// Setting gives one axis of a point in a few words, or nothing if it does not apply.
func (p Point) Setting(axis string) string {
	value := p.Axis(axis)
	switch {
	case axis == "device":
		return p.Device
	case value == "" || slices.Contains([]string{"dataset", "mode", "op", "engine", "backend", "kernel"}, axis):
		return value
	case axis == "n_p" || axis == "M" || axis == "l_I" || axis == "l_S":
		return axis + " = " + value
	}
	return axis + " " + value
}

// Namer returns a function that adds to a label what else it takes to tell the
// points apart that share a place: whatever --set added, and always the machine.
func (s *Study) Namer(points Points, place func(Point) string) func(p Point, label string) string {
	var axes []string
	name := func(p Point, label string) string {
		parts := []string{label}
		for _, axis := range axes {
			parts = append(parts, p.Setting(axis))
		}
		return Join(append(parts, s.Machine(p.Hardware))...)
	}
	for _, axis := range append(slices.Clone(spec.Axes), "device") {
		groups := GroupBy(points, func(p Point) string { return name(p, fmt.Sprint(place(p), p.Measured())) })
		if slices.ContainsFunc(groups, func(group Points) bool {
			return group.Any(func(p Point) bool { return p.Setting(axis) != group[0].Setting(axis) })
		}) {
			axes = append(axes, axis)
		}
	}
	return name
}

// Join lists the parts that are not empty.
func Join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), ", ")
}

// Distinct lists the different non-empty texts of the points, as they first appear.
func (ps Points) Distinct(text func(Point) string) (texts []string) {
	for _, p := range ps {
		if t := text(p); t != "" && !slices.Contains(texts, t) {
			texts = append(texts, t)
		}
	}
	return texts
}

// FixedNote names those of the axes that have one value at all points.
func (ps Points) FixedNote(axes ...string) string {
	var settings []string
	for _, axis := range axes {
		if len(ps) == 0 || slices.Contains(ps.Varying(), axis) || ps[0].Axis(axis) == "" {
			continue
		}
		setting := ps[0].Setting(axis)
		if !strings.HasPrefix(setting, axis+" ") {
			setting = axis + " " + setting
		}
		settings = append(settings, setting)
	}
	if list := Join(settings...); list != "" {
		return "All with " + list + "."
	}
	return ""
}
