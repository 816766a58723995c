package algorithm

import (
	"testing"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/gates/circuit"
)

// depth is the time, in bootstraps, that a circuit takes with a worker for every gate.
func depth(c *circuit.Circuit) int {
	return int(c.Simulate(len(c.Gates), 1, func(_, bootstraps int) float64 { return float64(bootstraps) }))
}

func TestAuthorsSchedule(t *testing.T) {
	const (
		rows, locationBits, valueBits = 9, 16, 10
		comparison                    = 3 * locationBits
		parallelComparison            = 2 + 2*locationBits // the signs, all XNORs at once, then the MUXes
		maskOnFourThreads             = 3
		sum                           = 4 * valueBits // four rounds, with the bits of a pair in order
	)
	for _, c := range []struct {
		level         circuit.Tag
		threads, want int
	}{
		{LevelNone, 32, rows * (4*comparison + 3 + 2*valueBits)},
		{LevelOutermost, 32, 4*comparison + 3 + valueBits + sum},
		{LevelOuterMid, 32, 4*comparison + 3 + maskOnFourThreads + sum},
		{LevelAll, 32, 4*parallelComparison + 3 + maskOnFourThreads + sum},
		{LevelOutermost, 8, 2*(4*comparison+3+valueBits) + sum},             // one thread has two rows
		{LevelOutermost, 3, 3*(4*comparison+3+valueBits) + sum + valueBits}, // and here one has two pairs
	} {
		l := Lookup{Modes[engine.IntV], rows, locationBits, valueBits, BareXOR, Variant{engine.CircuitAuthors, c.threads}}
		built := l.Circuit(c.level)
		if got := depth(built); got != c.want {
			t.Errorf("level %b on %d threads takes %d bootstraps' time, want %d", c.level, c.threads, got, c.want)
		}
		l.Variant = Variant{}
		if got, want := built.Bootstraps(), l.Circuit(c.level).Bootstraps(); got != want {
			t.Errorf("level %b has %d bootstraps, and the paper's circuit %d", c.level, got, want)
		}
	}
}

func TestAuthorsComponentsAreNotNested(t *testing.T) {
	v := Variant{name: engine.CircuitAuthors}
	for name, c := range map[string]struct {
		build func(b *circuit.Builder)
		width int
	}{
		"sum":         {func(b *circuit.Builder) { v.Sum(b, InputWords(b, 64, 16)) }, 32},
		"bitwise AND": {func(b *circuit.Builder) { v.BitwiseAND(b, b.Input(1)[0], b.Input(16)) }, 16},
		"validate":    {func(b *circuit.Builder) { v.Validate(b, Modes[engine.IntV], InputWords(b, 2, 8), InputWords(b, 4, 8)) }, 4},
	} {
		b := circuit.NewBuilder(LevelOuterMid)
		c.build(b)
		if got := b.Build().Width(); got != c.width {
			t.Errorf("%s runs %d gates at once, want %d", name, got, c.width)
		}
	}
}

func TestUnknownVariant(t *testing.T) {
	if _, err := NewVariant("fat", 0); err == nil {
		t.Error("an unknown circuit was accepted")
	}
}
