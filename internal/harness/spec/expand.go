package spec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/accel"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// Entry is a configuration as a spec asks for it. What is empty or 0 is for the
// dataset, the backend or the machine to settle.
type Entry struct {
	Config
	Repeats int
}

// maxCombinations stops a mistyped case before it fills the memory.
const maxCombinations = 100_000

// Expand lists the spec's configurations under the given settings. Combinations
// that a setting makes impossible are left out, unless nothing else remains.
func (s Spec) Expand(settings Settings) ([]Entry, error) {
	cases, err := s.apply(settings)
	if err != nil {
		return nil, err
	}
	var entries []Entry
	var impossible error
	places := map[Config]int{}
	for _, c := range cases {
		configs, err := s.combinations(c)
		impossible = cmp.Or(impossible, err)
		for _, config := range configs {
			if _, known := places[config]; !known {
				places[config], entries = len(entries), append(entries, Entry{Config: config})
			}
			entry := &entries[places[config]]
			entry.Repeats = max(entry.Repeats, c.Repeats)
		}
	}
	if len(entries) == 0 && impossible != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, impossible)
	}
	return entries, nil
}

// Group is the same for configurations that are compared with each other. They
// take turns, and stay in one shard.
func (s Spec) Group(c Config) Config {
	for _, axis := range append([]string{"engine", "circuit", "backend", "kernel", "level", "n_p", "batch"}, s.Compare...) {
		c = c.With(axis, "")
	}
	return c
}

// combinations returns the possible ones, and the first reason why one is not.
func (s Spec) combinations(c Case) (configs []Config, impossible error) {
	all := []Config{defaults}
	for _, axis := range Axes {
		values := c.Axes[axis]
		if len(values) == 0 {
			continue
		} else if len(all)*len(values) > maxCombinations {
			return nil, fmt.Errorf("a case has more than %d combinations", maxCombinations)
		}
		var longer []Config
		for _, config := range all {
			for _, value := range values {
				longer = append(longer, config.With(axis, value))
			}
		}
		all = longer
	}
	for _, config := range all {
		tidy := config.tidyQuery
		if s.Run == Circuit || s.Run == Noise {
			tidy = config.tidyOp
		}
		if config, err := tidy(s); err != nil {
			impossible = cmp.Or(impossible, err)
		} else {
			configs = append(configs, config.tidySchedule())
		}
	}
	return configs, impossible
}

// tidySchedule and the other tidy methods clear the axes that do not apply, so that
// combinations which differ only there become one.
func (c Config) tidySchedule() Config {
	switch {
	case !c.Engine.Bootstraps():
		c.Circuit, c.Level, c.Batch = "", "", 0
	case c.Level == velopir.LevelNone:
		c.NP, c.Batch = 1, 1
	}
	if c.Backend != accel.CPU {
		c.Kernel = ""
	}
	return c
}

func (c Config) tidyQuery(s Spec) (Config, error) {
	modes := paperModes(c.Dataset)
	if c.Mode == "" && len(modes) > 0 {
		c.Mode = modes[0]
	}
	switch {
	case c.Dataset == "":
		return c, fmt.Errorf("the axis dataset is missing; choose from %s", strings.Join(s.Choices("dataset"), ", "))
	case len(modes) > 0 && !slices.Contains(modes, c.Mode):
		return c, fmt.Errorf("%s has no mode %s; choose from %s", c.Dataset, c.Mode, numeral.Join(modes, ", "))
	case c.Dataset == Synthetic && (c.Mode == "" || c.M == 0):
		return c, errors.New("synthetic data need the axes mode and M")
	case c.Mode != velopir.IdM && c.LI == 1:
		return c, errors.New("coordinates need an l_I of at least 2")
	}
	return c, c.Engine.Supports(velopir.Needs{Mode: c.Mode, Params: c.Params, Overlap: c.Overlap, Backend: c.Backend})
}

// opAxes holds the axes that shape each op but the gates.
var opAxes = map[string][]string{
	OpCompLE: {"l_I"}, OpCompL: {"l_I"}, OpEQ: {"l_I"}, OpValidate: {"mode", "l_I"}, OpBitwiseAND: {"l_S"}, OpSum: {"M", "l_S"}, OpFresh: {"M"},
}

func (c Config) tidyOp(s Spec) (Config, error) {
	if c.Op == "" {
		return c, fmt.Errorf("the axis op is missing; choose from %s", strings.Join(s.Choices("op"), ", "))
	}
	c.Dataset, c.Overlap = Synthetic, ""
	needed, shaped := opAxes[c.Op]
	if !shaped && (s.Run == Noise || c.M > 0) { // without M, gates fill whole batches
		needed = []string{"M"}
	}
	for _, axis := range []string{"mode", "M", "l_I", "l_S"} {
		if !slices.Contains(needed, axis) {
			c = c.With(axis, "")
		} else if c.Get(axis) == "" {
			return c, fmt.Errorf("op %s needs the axis %s", c.Op, axis)
		}
	}
	return c, nil
}
