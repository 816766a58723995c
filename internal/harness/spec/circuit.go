package spec

import (
	"fmt"

	"example.org/velopir/accel"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/velopir"
)

// The ops besides the Gates, with the axes that shape each.
const (
	OpCompLE     = "comp-le"     // HomCompLE: l_I
	OpCompL      = "comp-l"      // HomCompL: l_I
	OpEQ         = "eq"          // HomEQ: l_I
	OpValidate   = "validate"    // IntV, CoV or IdM on one row: mode, l_I
	OpBitwiseAND = "bitwise-and" // HomBitwiseAND: l_S
	OpSum        = "sum"         // HomSum: M, l_S
	OpFresh      = "fresh"       // encryption alone, for Noise: M
)

// Gates holds the ops that are M independent gates.
var Gates = map[string]tfhe.Op{"and": tfhe.AND, "or": tfhe.OR, "xor": tfhe.XOR, "xnor": tfhe.XNOR, "mux": tfhe.MUX}

var (
	comparisons = map[string]func(algorithm.Variant, *circuit.Builder, algorithm.Word, algorithm.Word) circuit.Wire{
		OpCompLE: algorithm.Variant.CompLE, OpCompL: algorithm.Variant.CompL, OpEQ: algorithm.Variant.EQ,
	}
	selections = map[velopir.Overlap]algorithm.Selection{
		velopir.OverlapXOR: algorithm.BareXOR, velopir.OverlapSmallest: algorithm.FirstMatch,
		velopir.OverlapFirst: algorithm.FirstMatch, velopir.OverlapError: algorithm.ReportMatches,
	}
)

// Build makes the circuit that a resolved configuration of the gates engine runs, under its
// level's schedule: its op, or else the whole query.
func (c Config) Build() (*circuit.Circuit, error) {
	level, err := algorithm.ParseLevel(engine.Level(c.Level))
	if err != nil {
		return nil, err
	}
	variant, err := algorithm.NewVariant(engine.Circuit(c.Circuit), c.gatesInFlight())
	if err != nil {
		return nil, err
	}
	b := circuit.NewBuilder(level)
	mode, hasMode := algorithm.Modes[engine.Mode(c.Mode)]
	selection, hasSelection := selections[c.Overlap]
	gate, isGate := Gates[c.Op]
	switch {
	case c.Op == "" && hasMode && hasSelection && min(c.M, c.LI, c.LS) > 0:
		return algorithm.Lookup{Mode: mode, Rows: c.M, LocationBits: c.LI, ValueBits: c.LS, Selection: selection, Variant: variant}.Circuit(level), nil
	case isGate && c.M > 0:
		return independentGates(b, gate, c.M), nil
	case c.Op == OpFresh && c.M > 0:
		return b.Build(b.Input(c.M)...), nil
	case comparisons[c.Op] != nil && c.LI > 0:
		return b.Build(comparisons[c.Op](variant, b, b.Input(c.LI), b.Input(c.LI))), nil
	case c.Op == OpValidate && hasMode && c.LI > 0:
		return b.Build(variant.Validate(b, mode, algorithm.InputWords(b, mode.QueryWords, c.LI), algorithm.InputWords(b, mode.RowWords, c.LI))), nil
	case c.Op == OpBitwiseAND && c.LS > 0:
		return b.Build(variant.BitwiseAND(b, b.Input(1)[0], b.Input(c.LS))...), nil
	case c.Op == OpSum && min(c.M, c.LS) > 0:
		return b.Build(variant.Sum(b, algorithm.InputWords(b, c.M, c.LS))...), nil
	}
	return nil, fmt.Errorf("no circuit fits %v", c)
}

func (c Config) gatesInFlight() int {
	if c.Backend == accel.GPU {
		return c.NP // a device's batch is its n_p
	}
	return c.NP * c.Batch
}

// independentGates gives each gate three inputs of its own, whether or not it reads the third.
func independentGates(b *circuit.Builder, op tfhe.Op, count int) *circuit.Circuit {
	inputs, outputs := algorithm.InputWords(b, count, 3), make([]circuit.Wire, count)
	b.Block(circuit.Outermost, count, func(i int) {
		in := [3]circuit.Wire{circuit.True, circuit.True, circuit.True}
		copy(in[:op.Inputs()], inputs[i])
		outputs[i] = b.Gate(op, in[0], in[1], in[2])
	})
	return b.Build(outputs...)
}
