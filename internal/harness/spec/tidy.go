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

// The tidy methods refuse a combination that cannot be, and clear the axes that do not
// apply, so that combinations which differ only there become one.

// tidyEngine keeps what the engine uses. Where the parameter set was not chosen, an
// engine that lacks the paper's takes the library's default.
func (c Config) tidyEngine(s Spec, paramsChosen bool) (Config, error) {
	switch {
	case !c.Engine.Bootstraps():
		c.Circuit, c.Level, c.Batch = "", "", 0
	case c.Level == velopir.LevelNone:
		c.NP, c.Batch = 1, 1
	}
	if c.Engine == Download {
		c.NP = 1
	}
	if program, isCommand := s.Commands[c.Engine]; isCommand && !program.Uses("n_p") {
		c.NP = 0 // nothing is known of the threads of a program that is not told
	}
	if !c.InLibrary() {
		c.Params, c.Backend, c.Kernel = "", "", ""
		return c, nil
	}
	if c.Backend != accel.CPU {
		c.Kernel = ""
	}
	if !paramsChosen && c.Engine.Supports(velopir.Needs{Params: c.Params}) != nil {
		c.Params = velopir.ParamSets()[0]
	}
	needs := velopir.Needs{Mode: c.Mode, Params: c.Params, Overlap: c.Overlap, Backend: c.Backend}
	if _, own := s.ParamSets[c.Params]; own {
		if !c.Engine.Bootstraps() || c.Backend == accel.GPU {
			return c, fmt.Errorf("the spec's own parameter set %s needs the %s engine, on the backend %s or %s", c.Params, velopir.Gates, accel.CPU, accel.Lattigo)
		}
		needs.Params = ""
	}
	return c, c.Engine.Supports(needs)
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
	if c.Mode == velopir.Nearest {
		c.K, c.Overlap = cmp.Or(c.K, 1), ""
	} else {
		c.K, c.Within = 0, 0
	}
	if !c.HasWidth() {
		c.LI = 0
	}
	return c, nil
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
	if _, isGate := Gates[c.Op]; isGate {
		c.Circuit = defaults.Circuit // a lone gate is the same in every circuit
	}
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
