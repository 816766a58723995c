package spec

import (
	"cmp"
	"fmt"
)

// Entry is a configuration as a spec asks for it. What is empty or 0 is for the
// dataset, the backend or the machine to settle.
type Entry struct {
	Config
	Repeats int
	// Group is the same for entries that are compared with each other. They take
	// turns, and stay in one shard.
	Group Config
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
		combined, err := s.combinations(c)
		impossible = cmp.Or(impossible, err)
		for _, entry := range combined {
			if _, known := places[entry.Config]; !known {
				places[entry.Config], entries = len(entries), append(entries, entry)
			}
			first := &entries[places[entry.Config]]
			first.Repeats = max(first.Repeats, entry.Repeats)
		}
	}
	if len(entries) == 0 && impossible != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, impossible)
	}
	return entries, nil
}

func (s Spec) group(c Config) Config {
	for _, axis := range append([]string{"engine", "circuit", "backend", "kernel", "level", "n_p", "batch"}, s.Compare...) {
		c = c.With(axis, "")
	}
	return c
}

// combinations returns the possible ones, and the first reason why one is not.
func (s Spec) combinations(c Case) (entries []Entry, impossible error) {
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
		config, err := tidy(s)
		group := s.group(config) // before the engine clears any axis, so that all engines share it
		if err == nil {
			config, err = config.tidyEngine(s, len(c.Axes["params"]) > 0)
		}
		if err != nil {
			impossible = cmp.Or(impossible, err)
			continue
		}
		entries = append(entries, Entry{config, c.Repeats, group})
	}
	return entries, impossible
}
