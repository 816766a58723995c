package spec

import (
	"fmt"
	"maps"
	"slices"

	"example.org/velopir/accel"
	"example.org/velopir/datasets"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// Download is the baseline among the engines: the client fetches the whole table,
// compressed, and looks it up in the clear.
const Download velopir.Engine = "download"

var (
	gateNames = slices.Sorted(maps.Keys(Gates))
	ops       = map[Kind][]string{
		Circuit: append([]string{OpCompLE, OpCompL, OpEQ, OpValidate, OpBitwiseAND, OpSum}, gateNames...),
		Noise:   append([]string{OpFresh}, gateNames...),
	}
	words = map[string][]string{
		"mode":    numeral.Strings(velopir.Modes()),
		"params":  numeral.Strings(velopir.ParamSets()),
		"engine":  numeral.Strings(append(velopir.Engines(), Download)),
		"circuit": numeral.Strings(velopir.Circuits()),
		"overlap": numeral.Strings(velopir.Overlaps()),
		"backend": numeral.Strings(accel.Names()),
		"kernel":  append([]string{auto}, kernel.Names()...),
		"level":   numeral.Strings(velopir.Levels()),
	}
	// defaults holds the axes that are not auto unless given.
	defaults = Config{Engine: velopir.Gates, Circuit: velopir.CircuitPaper, Overlap: velopir.OverlapSmallest, Level: velopir.LevelAll, Backend: accel.CPU, Params: velopir.Paper}
)

// Axes lists the axes that the spec's kind can sweep.
func (s Spec) Axes() []string {
	queryAxes := []string{"dataset", "engine", "overlap", "K", "within"}
	foreign := map[Kind][]string{
		Query: {"op"}, Protocol: {"op"}, Command: {"op"}, Circuit: queryAxes,
		Noise: append([]string{"mode", "l_I", "l_S", "circuit"}, queryAxes...), Nothing: Axes,
	}[s.Run]
	return slices.DeleteFunc(slices.Clone(Axes), func(axis string) bool { return slices.Contains(foreign, axis) })
}

// Choices lists the values of an axis, or nothing for a number.
func (s Spec) Choices(axis string) []string {
	switch axis {
	case "op":
		return ops[s.Run]
	case "engine":
		return slices.Concat(words[axis], numeral.Strings(slices.Sorted(maps.Keys(s.Commands))))
	case "params":
		return slices.Concat(words[axis], numeral.Strings(slices.Sorted(maps.Keys(s.ParamSets))))
	case "dataset":
		var names []string
		for _, info := range datasets.List() {
			names = append(names, info.Name)
		}
		return slices.Concat(slices.Compact(names), []string{Synthetic}, slices.Sorted(maps.Keys(s.Files)))
	}
	return words[axis]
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
