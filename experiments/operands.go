package experiments

import (
	"math/rand/v2"

	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// operands draws the inputs of an op, and works out its outputs without a circuit.
// Random numbers would almost never match, so with match they are made to.
func operands(c spec.Config, random *rand.Rand, match bool) (inputs, outputs []bool) {
	coins := func(count int) []bool {
		bits := make([]bool, count)
		for i := range bits {
			bits[i] = random.IntN(2) == 1
		}
		return bits
	}
	switch _, isGate := spec.Gates[c.Op]; {
	case isGate:
		inputs = coins(3 * c.M)
		for i := range c.M {
			x, y, z := inputs[3*i], inputs[3*i+1], inputs[3*i+2]
			outputs = append(outputs, map[string]bool{"and": x && y, "or": x || y, "xor": x != y, "xnor": x == y, "mux": x && y || !x && z}[c.Op])
		}
	case c.Op == spec.OpFresh:
		inputs = coins(c.M)
		outputs = inputs
	case c.Op == spec.OpBitwiseAND:
		inputs, outputs = append([]bool{match}, coins(c.LS)...), make([]bool, c.LS)
		if match {
			copy(outputs, inputs[1:])
		}
	case c.Op == spec.OpSum:
		inputs, outputs = coins(c.M*c.LS), make([]bool, c.LS)
		for i, bit := range inputs {
			outputs[i%c.LS] = outputs[i%c.LS] != bit
		}
	default:
		numbers, holds := predicate(c, random, match)
		for _, number := range numbers {
			for bit := range c.LI {
				inputs = append(inputs, number>>bit&1 == 1)
			}
		}
		outputs = []bool{holds}
	}
	return inputs, outputs
}

// predicate draws the signed numbers of a comparison or a validation.
func predicate(c spec.Config, random *rand.Rand, match bool) (numbers []int64, holds bool) {
	half := int64(1) << (c.LI - 1)
	draw := func() int64 { return random.Int64N(2*half) - half }
	x, y, a, b := draw(), draw(), draw(), draw()
	if match {
		a, b = x, y
	}
	switch {
	case c.Op == spec.OpCompLE:
		return []int64{x, a}, x <= a
	case c.Op == spec.OpCompL:
		return []int64{x, a}, x < a
	case c.Mode == velopir.CoV:
		return []int64{x, y, a, b}, x == a && y == b
	case c.Mode == velopir.IntV:
		right, top := a+random.Int64N(half-a), b+random.Int64N(half-b)
		return []int64{x, y, a, right, b, top}, a <= x && x < right && b <= y && y < top
	}
	return []int64{x, a}, x == a
}
