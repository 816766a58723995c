package spec

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.org/velopir/accel"
	"example.org/velopir/datasets"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// PaperCircuit is the circuit of the paper's text, and the default.
const PaperCircuit = "paper"

var (
	gateNames = slices.Sorted(maps.Keys(Gates))
	ops       = map[Kind][]string{
		Circuit: append([]string{OpCompLE, OpCompL, OpEQ, OpValidate, OpBitwiseAND, OpSum}, gateNames...),
		Noise:   append([]string{OpFresh}, gateNames...),
	}
	words = map[string][]string{
		"mode":    numeral.Strings(velopir.Modes()),
		"params":  numeral.Strings(velopir.ParamSets()),
		"engine":  numeral.Strings(velopir.Engines()),
		"circuit": {PaperCircuit},
		"overlap": numeral.Strings(velopir.Overlaps()),
		"backend": numeral.Strings(accel.Names()),
		"kernel":  {auto, kernel.AVX512, kernel.AVX2, kernel.Portable},
		"level":   numeral.Strings(velopir.Levels()),
	}
	// limits holds the largest value of each number.
	limits = map[string]int{"M": 100_000_000, "l_I": 32, "l_S": 1 << 19, "n_p": 1 << 16, "batch": 1 << 16, "repeats": 100_000}
	// defaults holds the axes that are not auto unless given.
	defaults = Config{Engine: velopir.Gates, Circuit: PaperCircuit, Overlap: velopir.OverlapSmallest, Level: velopir.LevelAll, Backend: accel.CPU, Params: velopir.Paper}
)

// Axes lists the axes that the spec's kind can sweep.
func (s Spec) Axes() []string {
	foreign := map[Kind][]string{
		Query: {"op"}, Protocol: {"op"}, Circuit: {"dataset", "engine", "overlap"},
		Noise: {"dataset", "engine", "overlap", "mode", "l_I", "l_S"}, Nothing: Axes,
	}[s.Run]
	return slices.DeleteFunc(slices.Clone(Axes), func(axis string) bool { return slices.Contains(foreign, axis) })
}

// Choices lists the values of an axis, or nothing for a number.
func (s Spec) Choices(axis string) []string {
	switch axis {
	case "op":
		return ops[s.Run]
	case "dataset":
		var names []string
		for _, info := range datasets.List() {
			names = append(names, info.Name)
		}
		return slices.Concat(slices.Compact(names), []string{Synthetic}, slices.Sorted(maps.Keys(s.Files)))
	}
	return words[axis]
}

// checkValue checks one value of an axis, or of repeats.
func (s Spec) checkValue(axis, value string) error {
	limit, isNumber := limits[axis]
	if !isNumber {
		return oneOf(axis, value, s.Choices(axis))
	}
	if n, err := strconv.Atoi(value); err == nil && n >= 1 && n <= limit || value == auto && axis != "repeats" {
		return nil
	}
	choices := fmt.Sprintf("a whole number from 1 to %d", limit)
	if axis != "repeats" {
		choices += ", or " + auto
	}
	return fmt.Errorf("bad %s %q; give %s", axis, value, choices)
}

func oneOf(what, value string, choices []string) error {
	switch {
	case slices.Contains(choices, value):
		return nil
	case len(choices) == 0:
		return fmt.Errorf("unknown %s %q; there is none to choose here", what, value)
	}
	return fmt.Errorf("unknown %s %q; choose from %s", what, value, strings.Join(choices, ", "))
}

// paperModes lists the modes of one of the paper's datasets, and none for another.
func paperModes(dataset string) (modes []velopir.Mode) {
	for _, info := range datasets.List() {
		if info.Name == dataset {
			modes = append(modes, info.Mode)
		}
	}
	return modes
}

// checkRows refuses more rows than one of the paper's datasets has.
func (c Config) checkRows() error {
	for _, info := range datasets.List() {
		if info.Name == c.Dataset && c.M > info.Rows {
			return fmt.Errorf("bad M %d for %s; give a whole number from 1 to %d, or use dataset %s", c.M, c.Dataset, info.Rows, Synthetic)
		}
	}
	return nil
}
