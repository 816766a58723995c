package circuit

import (
	"math"
	"testing"

	"example.org/velopir/internal/fhe/tfhe"
)

func TestInputVariance(t *testing.T) {
	p, b := tfhe.Paper(), NewBuilder(0)
	in := b.Input(2)
	and, or, mux := b.AND(in[0], in[1]), b.OR(in[0], in[1]), b.MUX(in[0], in[1], True)
	first, second := b.MaskPair(in[0], in[1], False)
	c, gate := b.Build(), p.GateVariance(tfhe.AND)
	for name, test := range map[string]struct {
		op   tfhe.Op
		in   []Wire
		want float64
	}{
		"fresh inputs and a constant": {tfhe.Majority, []Wire{in[0], in[1], False}, 2 * p.FreshVariance()},
		"two gates, with their bias":  {tfhe.AND, []Wire{and, or}, 2*gate + 2*p.SharedVariance(tfhe.AND)},
		"one wire twice":              {tfhe.XOR, []Wire{mux, mux}, 16 * p.GateVariance(tfhe.MUX)},
		"both outputs of a gate":      {tfhe.Parity, []Wire{first, second}, 4 * gate},
	} {
		if got := c.InputVariance(p, Gate{Op: test.op, In: test.in}, test.op.Combinations()[0]); math.Abs(got/test.want-1) > 1e-9 {
			t.Errorf("%s: got %g, want %g", name, got, test.want)
		}
	}
}

func TestFailureIsThatOfTheWorstGate(t *testing.T) {
	p, b := tfhe.Paper(), NewBuilder(0)
	in := b.Input(3)
	mux := b.MUX(in[0], in[1], in[2])
	c := b.Build(b.OR(b.AND(mux, mux), in[0]))
	if got, want := c.FailureLog2(p), p.GateFailureLog2(tfhe.AND); math.Abs(got-want) > 1e-6 {
		t.Errorf("got 2^%.2f, want 2^%.2f", got, want)
	}
}
