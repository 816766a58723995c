package tfhe

import (
	"slices"
	"testing"
)

// expectOutputs also holds the gate to its margin: any noise below it changes nothing.
func expectOutputs(t *testing.T, op Op, inputs []uint32, want ...uint32) {
	t.Helper()
	for output := range op.Outputs() {
		if got := op.Apply(inputs, output); got != want[output] {
			t.Fatalf("%s of %x: output %d is %#x, want %#x", op, inputs, output, got, want[output])
		}
		margin := uint32(definitions[op].margin)
		for _, c := range op.Combinations() {
			phase := c.Phase(inputs) + uint32(output*int(quarter))
			for _, noise := range []uint32{margin - 1, margin / 2, -(margin / 2), 1 - margin} {
				if op.Table().At(phase+noise) != op.Table().At(phase) {
					t.Fatalf("%s of %x goes wrong at a noise of %v", op, inputs, Distance(noise, 0))
				}
			}
		}
	}
}

// bitsOf gives the low bits of a number, plain and encoded.
func bitsOf(number, count int) (bits []bool, encoded []uint32) {
	for i := range count {
		bits = append(bits, number>>i&1 == 1)
		encoded = append(encoded, Encode(bits[i]))
	}
	return bits, encoded
}

func oneIf(bit bool) uint32 {
	if bit {
		return 1
	}
	return 0
}

func TestGatesOnEveryInputOfBits(t *testing.T) {
	for op, want := range map[Op]func(x []bool) bool{
		AND:      func(x []bool) bool { return x[0] && x[1] },
		OR:       func(x []bool) bool { return x[0] || x[1] },
		XOR:      func(x []bool) bool { return x[0] != x[1] },
		XNOR:     func(x []bool) bool { return x[0] == x[1] },
		MUX:      func(x []bool) bool { return x[0] && x[1] || !x[0] && x[2] },
		Majority: func(x []bool) bool { return oneIf(x[0])+oneIf(x[1])+oneIf(x[2]) >= 2 },
		WideXOR: func(x []bool) (odd bool) {
			for _, bit := range x {
				odd = odd != bit
			}
			return odd
		},
	} {
		for number := range 1 << op.Inputs() {
			bits, encoded := bitsOf(number, op.Inputs())
			expectOutputs(t, op, encoded, Encode(want(bits)))
		}
	}
}

func TestTalliesOnEveryInput(t *testing.T) {
	for number := range 16 {
		x, encoded := bitsOf(number, 4)
		want := 2 * oneIf(x[2] != x[3]) * Eighth
		if x[0] != x[1] {
			want = Eighth
		}
		expectOutputs(t, Differ, encoded, want)
		expectOutputs(t, Differ, encoded[:2], oneIf(x[0] != x[1])*Eighth)
	}
	for number := range uint32(27) {
		tallies := []uint32{number % 3 * Eighth, number / 3 % 3 * Eighth, number / 9 * Eighth}
		sum := tallies[0] + tallies[1] + tallies[2]
		expectOutputs(t, Tally, tallies, (oneIf(sum != 0)+oneIf(sum == 4*Eighth))*Eighth)
		expectOutputs(t, IsZero, tallies[:2], Encode(number%9 == 0))
	}
}

func TestMaskingOnEveryInput(t *testing.T) {
	const half = 4 * Eighth
	share := func(v, bit bool) uint32 { return oneIf(v && bit)*half - Encode(v) }
	for number := range 8 {
		bits, encoded := bitsOf(number, 3)
		v, x, y := bits[0], bits[1], bits[2]
		halfBit := uint32(int32(Encode(v)) / 2)
		expectOutputs(t, Halve, encoded[:1], halfBit)
		expectOutputs(t, MaskPair, []uint32{halfBit, encoded[1], encoded[2]}, share(v, y), share(v, x != y))
	}
	// A sum does not depend on the order of its terms, so it is enough to count each kind of row.
	rows := func(count int, v, bit bool) []uint32 { return slices.Repeat([]uint32{share(v, bit), Encode(v)}, count) }
	most := Parity.Inputs() / 2
	for ones := range most + 1 {
		for zeros := range most - ones + 1 {
			for masked := range most - ones - zeros + 1 {
				inputs := slices.Concat(rows(ones, true, true), rows(zeros, true, false), rows(masked, false, true))
				expectOutputs(t, Parity, inputs, Encode(ones%2 == 1))
			}
		}
	}
}

func TestNoGateHasBothSeveralRotationsAndSeveralOutputs(t *testing.T) {
	for _, op := range Ops() {
		if op.Outputs() > MaxOutputs || op.Outputs() > 1 && op.Bootstraps() > 1 {
			t.Errorf("%s has %d rotations and %d outputs, which the gpu backend cannot lay out", op, op.Bootstraps(), op.Outputs())
		}
	}
}
