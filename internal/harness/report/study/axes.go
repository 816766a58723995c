package study

import (
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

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
	case slices.Contains([]string{"n_p", "M", "l_I", "l_S", "K"}, axis):
		return axis + " = " + value
	}
	return axis + " " + value
}

// Namer returns a function that adds to a label what else it takes to tell the
// points apart that share a place: whatever --set added, and always the machine. A
// circuit is named unless it is the paper's.
func (s *Study) Namer(points Points, place func(Point) string) func(p Point, label string) string {
	axes := points.Telling(place)
	return func(p Point, label string) string {
		parts := append([]string{label}, p.Settings(axes...)...)
		if p.OnGates() && p.Circuit != velopir.CircuitPaper && !slices.Contains(axes, "circuit") && !strings.Contains(label, p.Setting("circuit")) {
			parts = append(parts, p.Setting("circuit"))
		}
		return Join(append(parts, s.Machine(p.Hardware))...)
	}
}

// Telling lists the axes that it takes to tell apart the points of one machine that share a place.
func (ps Points) Telling(place func(Point) string) (axes []string) {
	all := append(slices.Clone(spec.Axes), "device")
	// The engine is tried first, as it decides which of the other axes apply.
	for _, axis := range append([]string{"engine"}, all...) {
		groups := GroupBy(ps, func(p Point) string { return fmt.Sprint(place(p), p.Measured(), p.Settings(axes...), p.Hardware) })
		if slices.ContainsFunc(groups, func(group Points) bool {
			return group.Any(func(p Point) bool { return p.Setting(axis) != group[0].Setting(axis) })
		}) {
			axes = append(axes, axis)
		}
	}
	return slices.DeleteFunc(all, func(axis string) bool { return !slices.Contains(axes, axis) })
}

// Settings gives the Setting of each axis.
func (p Point) Settings(axes ...string) (settings []string) {
	for _, axis := range axes {
		settings = append(settings, p.Setting(axis))
	}
	return settings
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
