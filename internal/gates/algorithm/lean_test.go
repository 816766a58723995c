package algorithm

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/circuit"
)

var leanVariant = Variant{name: engine.CircuitLean}

func TestLeanBootstrapsOfTable4(t *testing.T) {
	for want, l := range map[int]Lookup{
		670: {Modes[engine.IntV], 9, 16, 9, BareXOR, leanVariant}, 180: {Modes[engine.IdM], 9, 4, 24, BareXOR, leanVariant},
		4564: {Modes[engine.IntV], 56, 16, 24, BareXOR, leanVariant}, 2352: {Modes[engine.IdM], 56, 6, 64, BareXOR, leanVariant},
		330: {Modes[engine.CoV], 9, 16, 16, BareXOR, leanVariant}, 23792: {Modes[engine.IdM], 304, 9, 128, BareXOR, leanVariant},
	} {
		for _, level := range levels {
			if got := l.Circuit(level).Bootstraps(); got != want {
				t.Errorf("M = %d, l_S = %d, level %b: %d bootstraps, want %d", l.Rows, l.ValueBits, level, got, want)
			}
		}
	}
}

func TestLeanLevels(t *testing.T) {
	const rows, bits = 5, 16
	l := Lookup{Modes[engine.CoV], rows, bits, 2, BareXOR, leanVariant}
	for i, want := range []int{1, rows, 2 * rows, rows * bits} {
		if got := l.Circuit(levels[i]).Width(); got != want {
			t.Errorf("level %b runs %d gates at once, want %d", levels[i], got, want)
		}
	}
}

// Two workers with batches of 32 should spend nearly all their batches full.
func TestLeanKeepsBatchesFull(t *testing.T) {
	c := Lookup{Modes[engine.IntV], 56, 16, 24, BareXOR, leanVariant}.Circuit(LevelAll)
	rounds := c.Simulate(2, 32, func(_, _ int) float64 { return 1 })
	if full := float64(len(c.Gates)) / (2 * 32 * rounds); full < 0.9 {
		t.Errorf("batches are %.0f%% full", 100*full)
	}
}

// A tally must not lose a difference, so this tries every set of differing bits.
func TestLeanEqualityOnEveryDifference(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for width := 1; width <= 14; width++ {
		b := circuit.NewBuilder(LevelAll)
		c := b.Build(leanEQ(b, b.Input(width), b.Input(width)))
		for difference := range int64(1) << width {
			x := r.Int64()
			if c.Evaluate(appendWords(nil, width, x, x^difference))[0] != (difference == 0) {
				t.Fatalf("%d bits: wrong where the bits %b differ", width, difference)
			}
		}
	}
}

// maskAndSum has each row's validation bit and then its value as inputs.
func maskAndSum(rows, valueBits int) *circuit.Circuit {
	b := circuit.NewBuilder(LevelAll)
	shares := InputWords(b, rows, 1+valueBits)
	for i, row := range shares {
		shares[i] = lean{}.mask(b, row[0], row[1:])
	}
	return b.Build(lean{}.sum(b, shares)...)
}

func expectMaskedSum(t *testing.T, c *circuit.Circuit, valueBits int, rows []int64) {
	t.Helper()
	var sum int64
	for _, row := range rows {
		sum ^= row & 1 * (row >> 1)
	}
	if got := c.Evaluate(appendWords(nil, 1+valueBits, rows...)); !slices.Equal(got, appendWords(nil, valueBits, sum)) {
		t.Fatalf("the rows %b gave %v", rows, got)
	}
}

func TestLeanMaskingOnEveryInputOfThreeRows(t *testing.T) {
	for valueBits := 1; valueBits <= 3; valueBits++ {
		c, size := maskAndSum(3, valueBits), int64(2)<<valueBits
		for input := range size * size * size {
			expectMaskedSum(t, c, valueBits, []int64{input % size, input / size % size, input / size / size})
		}
	}
}

func TestLeanMaskingAroundTheSizesOfItsGroups(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for _, count := range []int{27, 28, 29, 56, 57, 392, 393, 800} {
		c, rows := maskAndSum(count, 3), make([]int64, count)
		for range 20 {
			for i := range rows {
				rows[i] = r.Int64N(16)
			}
			expectMaskedSum(t, c, 3, rows)
		}
	}
}

func TestEveryCircuitFailsLessThanOnceIn2To64(t *testing.T) {
	forEachVariant(t, func(t *testing.T, v Variant) {
		t.Helper()
		b := circuit.NewBuilder(LevelAll)
		circuits := []*circuit.Circuit{b.Build(v.Sum(b, InputWords(b, 400, 1))...)}
		for _, mode := range Modes {
			for selection := BareXOR; selection <= ReportMatches; selection++ {
				circuits = append(circuits, Lookup{mode, 1, 1, 1, selection, v}.Circuit(LevelAll), Lookup{mode, 30, 32, 4, selection, v}.Circuit(LevelNone))
			}
		}
		circuits = append(circuits, Lookup{Modes[engine.IdM], 800, 10, 3, FirstMatch, v}.Circuit(LevelAll))
		for _, p := range tfhe.Sets() {
			worst := circuits[0].FailureLog2(p)
			for _, c := range circuits {
				worst = max(worst, c.FailureLog2(p))
			}
			t.Logf("%s: 2^%.1f", p.Name, worst)
			if !(worst < -64) {
				t.Errorf("%s: a gate fails at a rate of 2^%.1f", p.Name, worst)
			}
		}
	})
}
