package cpu_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/velopir/accel/internal/backendtest"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/internal/gates/scheduler"
)

var poolRows = flag.Int("pool", 192, "the rows that the lean gates' noise is measured on")

// row holds a wire of each kind that the lean gates read.
type row struct{ x, y, bit, tally, half, share circuit.Wire }

// leanInputs gives each lean gate the noisiest inputs that it gets in a lookup.
var leanInputs = map[tfhe.Op]func(r []row) []circuit.Wire{
	tfhe.Majority: func(r []row) []circuit.Wire { return []circuit.Wire{r[0].x.Not(), r[0].y, r[1].bit} },
	tfhe.Differ:   func(r []row) []circuit.Wire { return []circuit.Wire{r[0].x, r[0].y, r[1].x, r[1].y} },
	tfhe.Tally:    func(r []row) []circuit.Wire { return []circuit.Wire{r[0].tally, r[1].tally, r[2].tally} },
	tfhe.IsZero:   func(r []row) []circuit.Wire { return []circuit.Wire{r[0].tally, r[1].tally} },
	tfhe.Halve:    func(r []row) []circuit.Wire { return []circuit.Wire{r[0].bit} },
	tfhe.MaskPair: func(r []row) []circuit.Wire { return []circuit.Wire{r[0].half, r[1].x, r[1].y} },
	tfhe.Parity: func(rows []row) (wires []circuit.Wire) {
		for _, r := range rows[:tfhe.Parity.Inputs()/2] {
			wires = append(wires, r.share, r.bit)
		}
		return wires
	},
	tfhe.WideXOR: func(rows []row) (wires []circuit.Wire) {
		for _, r := range rows[:tfhe.WideXOR.Inputs()] {
			wires = append(wires, r.bit)
		}
		return wires
	},
}

// pool is many rows, bootstrapped once. Gates draw their inputs from it at random, since
// fresh inputs for each sample of Parity would take minutes.
type pool struct {
	circuit     *circuit.Circuit // its outputs are all its values, in order
	rows        []row
	ciphertexts []tfhe.LWE
	exact       []uint32
}

func newPool(t *testing.T, keys backendtest.Keys, random *rand.Rand) pool {
	t.Helper()
	size := *poolRows
	b, rows := circuit.NewBuilder(circuit.Outermost), make([]row, size)
	in := b.Input(3 * size)
	b.Block(circuit.Outermost, size, func(i int) {
		r := &rows[i]
		r.x, r.y = in[3*i], in[3*i+1]
		r.bit, r.tally = b.Gate(tfhe.Majority, in[3*i:]...), b.Gate(tfhe.Differ, r.x, r.y)
		r.half = b.Gate(tfhe.Halve, r.bit)
		ofY, ofXOR := b.MaskPair(r.half, r.x, r.y)
		r.share = []circuit.Wire{ofY, ofXOR}[i%2]
	})
	c, bits := b.Build(), make([]bool, len(in))
	for value := range c.Values {
		c.Outputs = append(c.Outputs, circuit.Wire(2*value))
	}
	for i := range bits {
		bits[i] = random.IntN(2) == 1
	}
	ciphertexts, _, err := scheduler.Run(t.Context(), keys.Load(t, backend(t, "")), c, keys.Encrypt(bits), scheduler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return pool{c, rows, ciphertexts, c.Phases(bits)}
}

// noise gives the error of a gate's linear step, before the modulus switch and after it.
func (p pool) noise(key *tfhe.SecretKey, g circuit.Gate) (before, after float64) {
	sum, exact := make(tfhe.LWE, key.Params.LWELen()), uint32(0)
	for i, w := range g.In {
		factor := uint32(g.Op.Combinations()[0].Factors[i] * w.Sign())
		exact += factor * p.exact[w.Value()]
		for j, word := range p.ciphertexts[w.Value()] {
			sum[j] += factor * word
		}
	}
	before = tfhe.Distance(key.Phase(sum), exact)
	for j, word := range sum {
		sum[j] = uint32(tfhe.SwitchModulus(word, key.Params.N) << 31 / key.Params.N)
	}
	return before, tfhe.Distance(key.Phase(sum), exact)
}

// The mean square is taken about zero, so a bias that the inputs share counts in full.
func TestInputNoiseOfTheLeanGates(t *testing.T) {
	// A root mean square over n rows has a standard error of 1/√(2n). Three of those are allowed.
	draws, tolerance := 5**poolRows, 3/math.Sqrt(float64(2**poolRows))
	for _, params := range tfhe.Sets() {
		keys, random := backendtest.SharedKeys(params), rand.New(rand.NewPCG(1, 1))
		p := newPool(t, keys, random)
		for _, op := range tfhe.Ops()[slices.Index(tfhe.Ops(), tfhe.MUX)+1:] {
			g := circuit.Gate{Op: op}
			var step, switched float64
			for range draws {
				random.Shuffle(len(p.rows), func(i, j int) { p.rows[i], p.rows[j] = p.rows[j], p.rows[i] })
				g.In = leanInputs[op](p.rows)
				before, after := p.noise(keys.Secret, g)
				step += before * before / float64(draws)
				switched += after * after / float64(draws)
			}
			formula := p.circuit.InputVariance(params, g, op.Combinations()[0])
			whole := formula + params.ModulusSwitchVariance()
			t.Logf("%s %s: %.5f measured, %.5f by the formula, which gives a failure of 2^%.0f",
				params.Name, op, math.Sqrt(switched), math.Sqrt(whole), params.RotationFailureLog2(op, formula))
			for when, ratio := range map[string]float64{"before": step / formula, "after": switched / whole} {
				if !(math.Abs(math.Sqrt(ratio)-1) < tolerance) {
					t.Errorf("%s %s: %s the modulus switch, the noise is %.2f times the formula's", params.Name, op, when, math.Sqrt(ratio))
				}
			}
			if failure := tfhe.TailLog2(op.Margin(), switched); !(failure < -64) {
				t.Errorf("%s %s: the measured noise gives a failure of 2^%.1f", params.Name, op, failure)
			}
		}
	}
}
