package spec

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Settings holds the values that --set gives to axes, and to repeats.
type Settings map[string][]string

// ParseSettings reads arguments of the form AXIS=V1,V2. Their values are checked
// against each spec when it is expanded.
func ParseSettings(arguments []string) (Settings, error) {
	settings := Settings{}
	for _, argument := range arguments {
		axis, values, ok := strings.Cut(argument, "=")
		if !ok {
			return nil, fmt.Errorf("--set %s: write AXIS=VALUE or AXIS=V1,V2, such as level=none,all", argument)
		}
		axis, err := oneOf("axis", axis, append(slices.Clone(Axes), "repeats"))
		if err != nil {
			return nil, fmt.Errorf("--set %s: %w", argument, err)
		}
		for value := range strings.SplitSeq(values, ",") {
			settings[axis] = append(settings[axis], strings.TrimSpace(value))
		}
	}
	if len(settings["repeats"]) > 1 {
		return nil, fmt.Errorf("--set repeats takes one number, not %s", strings.Join(settings["repeats"], ","))
	}
	return settings, nil
}

// Set returns the values that the settings give to one of the spec's axes, checked and
// spelled as results spell them.
func (s Spec) Set(settings Settings, axis string) (values []string, err error) {
	for _, text := range settings[axis] {
		read, err := s.values(axis, text)
		if err != nil {
			return nil, fmt.Errorf("--set for %s: %w", s.Name, err)
		}
		values = append(values, read...)
	}
	return values, nil
}

// apply returns the cases under the settings. A number replaces the cases' own. A
// word picks the cases that have it, or else goes into all of them.
func (s Spec) apply(settings Settings) ([]Case, error) {
	cases := slices.Clone(s.Cases)
	for _, axis := range append(s.Axes(), "repeats") {
		values, err := s.Set(settings, axis)
		if err != nil {
			return nil, err
		}
		if len(values) == 0 {
			continue
		}
		_, isNumber := limits[axis]
		var kept []Case
		for _, c := range cases {
			own := slices.DeleteFunc(slices.Clone(values), func(value string) bool {
				return !isNumber && !c.has(axis, value) && slices.ContainsFunc(cases, func(other Case) bool { return other.has(axis, value) })
			})
			if len(own) > 0 {
				kept = append(kept, c.with(axis, own))
			}
		}
		cases = kept
	}
	return cases, nil
}

func (c Case) has(axis, value string) bool {
	if values, given := c.Axes[axis]; given {
		return slices.Contains(values, value)
	}
	return value == cmp.Or(defaults.Get(axis), auto)
}

// with takes checked values, for an axis or for repeats.
func (c Case) with(axis string, values []string) Case {
	if axis == "repeats" {
		c.Repeats, _ = strconv.Atoi(values[0])
		return c
	}
	return c.under(Case{Axes: map[string][]string{axis: values}})
}

// under returns c with what top sets in its place.
func (c Case) under(top Case) Case {
	axes := map[string][]string{}
	maps.Copy(axes, c.Axes)
	maps.Copy(axes, top.Axes)
	return Case{axes, cmp.Or(top.Repeats, c.Repeats)}
}
