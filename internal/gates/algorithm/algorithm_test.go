package algorithm

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/gates/circuit"
)

var levels = []circuit.Tag{LevelNone, LevelOutermost, LevelOuterMid, LevelAll}

func appendWords(bits []bool, width int, numbers ...int64) []bool {
	for _, number := range numbers {
		for i := range width {
			bits = append(bits, number>>i&1 == 1)
		}
	}
	return bits
}

// testNumbers is every number of a small width, or else the extremes and random
// numbers with their neighbours.
func testNumbers(r *rand.Rand, width int) (numbers []int64) {
	half := int64(1) << (width - 1)
	if width <= 5 {
		for n := -half; n < half; n++ {
			numbers = append(numbers, n)
		}
		return numbers
	}
	for range 12 {
		n := r.Int64N(2*half-2) - half + 1
		numbers = append(numbers, n-1, n, n+1, n^1<<r.IntN(width-1))
	}
	return append(numbers, -half, -1, 0, 1, half-1)
}

func TestComparisons(t *testing.T) { forEachVariant(t, testComparisons) }

func testComparisons(t *testing.T, v Variant) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	for _, width := range []int{1, 2, 3, 4, 5, 16, 32} {
		for _, level := range levels {
			b := circuit.NewBuilder(level)
			in := InputWords(b, 2, width)
			c, numbers := b.Build(v.CompLE(b, in[0], in[1]), v.CompL(b, in[0], in[1]), v.EQ(b, in[0], in[1])), testNumbers(r, width)
			for _, x := range numbers {
				for _, y := range numbers {
					if got := c.Evaluate(appendWords(nil, width, x, y)); !slices.Equal(got, []bool{x <= y, x < y, x == y}) {
						t.Fatalf("%d bits, level %b: ≤, < and = of %d and %d gave %v", width, level, x, y, got)
					}
				}
			}
		}
	}
}

func matches(mode engine.Mode, query, location []int64) bool {
	if mode == engine.IntV {
		return location[0] <= query[0] && query[0] < location[1] && location[2] <= query[1] && query[1] < location[3]
	}
	return slices.Equal(query, location)
}

func TestValidationOnEveryInputOfTwoBits(t *testing.T) { forEachVariant(t, testValidation) }

func testValidation(t *testing.T, v Variant) {
	t.Helper()
	for name, mode := range Modes {
		for _, level := range levels {
			b, count := circuit.NewBuilder(level), mode.QueryWords+mode.RowWords
			in := InputWords(b, count, 2)
			c := b.Build(v.Validate(b, mode, in[:mode.QueryWords], in[mode.QueryWords:]))
			for input := range int64(1) << (2 * count) {
				words := make([]int64, count)
				for i := range words {
					words[i] = input>>(2*i)&3 - 2
				}
				if c.Evaluate(appendWords(nil, 2, words...))[0] != matches(name, words[:mode.QueryWords], words[mode.QueryWords:]) {
					t.Fatalf("%s at level %b is wrong for %v", name, level, words)
				}
			}
		}
	}
}

func TestSum(t *testing.T) { forEachVariant(t, testSum) }

func testSum(t *testing.T, v Variant) {
	t.Helper()
	r := rand.New(rand.NewPCG(5, 5))
	for _, rows := range []int{1, 2, 13, 14, 15, 27, 28, 200} {
		for _, level := range levels {
			b, values, sum := circuit.NewBuilder(level), make([]int64, rows), int64(0)
			for i := range values {
				values[i] = r.Int64()
				sum ^= values[i]
			}
			c := b.Build(v.Sum(b, InputWords(b, rows, 20))...)
			if !slices.Equal(c.Evaluate(appendWords(nil, 20, values...)), appendWords(nil, 20, sum)) {
				t.Errorf("the sum of %d rows is wrong at level %b", rows, level)
			}
		}
	}
}

func TestKeepFirstOnEveryInput(t *testing.T) {
	for rows := 1; rows <= 11; rows++ {
		b := circuit.NewBuilder(LevelAll)
		first, found := keepFirst(b, b.Input(rows))
		c := b.Build(append(first, found)...)
		for valid := range int64(1) << rows {
			if got := c.Evaluate(appendWords(nil, rows, valid)); !slices.Equal(got, append(appendWords(nil, rows, valid&-valid), valid != 0)) {
				t.Fatalf("%d rows: %b gave %v", rows, valid, got)
			}
		}
		if len(c.Gates) >= 3*rows {
			t.Errorf("%d rows take %d gates", rows, len(c.Gates))
		}
	}
}

// randomLookup puts each row's words on or beside the query's, and gives the inputs
// with the outputs that they should have.
func randomLookup(r *rand.Rand, name engine.Mode, l Lookup) (inputs, outputs []bool) {
	half, query := int64(1)<<(l.LocationBits-1), make([]int64, l.Mode.QueryWords)
	for i := range query {
		query[i] = []int64{r.Int64N(2*half) - half, -half, -1, 0, half - 1}[r.IntN(5)]
	}
	inputs = appendWords(nil, l.LocationBits, query...)
	var sum int64
	var valid []bool
	for range l.Rows {
		location, value := make([]int64, l.Mode.RowWords), r.Int64N(1<<l.ValueBits)
		for i := range location {
			offset := []int64{0, 0, 0, -1, 1, r.Int64N(2*half) - half}[r.IntN(6)]
			if name == engine.IntV && i%2 == 1 {
				offset++
			}
			location[i] = min(max(query[i*len(query)/len(location)]+offset, -half), half-1)
		}
		inputs = appendWords(appendWords(inputs, l.LocationBits, location...), l.ValueBits, value)
		match := matches(name, query, location)
		if match && (l.Selection != FirstMatch || !slices.Contains(valid, true)) {
			sum ^= value
		}
		valid = append(valid, match)
	}
	flags := [][]bool{BareXOR: nil, FirstMatch: {slices.Contains(valid, true)}, ReportMatches: valid}
	return inputs, append(appendWords(nil, l.ValueBits, sum), flags[l.Selection]...)
}

func forEachVariant(t *testing.T, test func(*testing.T, Variant)) {
	t.Helper()
	for _, name := range engine.Circuits() {
		t.Run(string(name), func(t *testing.T) { test(t, Variant{name, 3}) })
	}
}

func TestWholeLookups(t *testing.T) { forEachVariant(t, testWholeLookups) }

func testWholeLookups(t *testing.T, variant Variant) {
	t.Helper()
	for name, mode := range Modes {
		r := rand.New(rand.NewPCG(2, 2))
		for _, shape := range [][2]int{{1, 16}, {1, 32}, {2, 3}, {7, 16}, {8, 16}, {13, 32}} {
			for selection := BareXOR; selection <= ReportMatches; selection++ {
				l := Lookup{mode, shape[0], shape[1], 7, selection, variant}
				for _, level := range levels {
					c := l.Circuit(level)
					for range 60 {
						if inputs, want := randomLookup(r, name, l); !slices.Equal(c.Evaluate(inputs), want) {
							t.Fatalf("%s, M and l_I %v, selection %d, level %b: got %v, want %v", name, shape, selection, level, c.Evaluate(inputs), want)
						}
					}
				}
			}
		}
	}
}

func TestBootstrapsOfThePapersTable4(t *testing.T) {
	for want, l := range map[int]Lookup{
		1917: {Modes[engine.IntV], 9, 16, 9, BareXOR, Variant{}}, 504: {Modes[engine.IdM], 9, 4, 24, BareXOR, Variant{}},
		13608: {Modes[engine.IntV], 56, 16, 24, BareXOR, Variant{}}, 7840: {Modes[engine.IdM], 56, 6, 64, BareXOR, Variant{}},
		873: {Modes[engine.CoV], 9, 16, 16, BareXOR, Variant{}}, 83296: {Modes[engine.IdM], 304, 9, 128, BareXOR, Variant{}},
	} {
		if got := l.Circuit(LevelNone).Bootstraps(); got != want {
			t.Errorf("M = %d, l_S = %d: %d bootstraps, want %d", l.Rows, l.ValueBits, got, want)
		}
	}
}

func TestEachLevelRunsMoreSideBySide(t *testing.T) {
	const rows, bits = 5, 16
	l := Lookup{Modes[engine.IntV], rows, bits, 2, BareXOR, Variant{}}
	for i, want := range []int{1, rows, 4 * rows, 4 * rows * (bits - 1)} {
		if got := l.Circuit(levels[i]).Width(); got != want {
			t.Errorf("level %b runs %d gates at once, want %d", levels[i], got, want)
		}
	}
}
