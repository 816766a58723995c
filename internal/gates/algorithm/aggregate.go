package algorithm

import (
	"math/bits"
	"slices"

	"example.org/velopir/internal/gates/circuit"
)

// HomBitwiseAND gives value if v is 1, else zeros. It is Algorithm 9.
func HomBitwiseAND(b *circuit.Builder, v circuit.Wire, value Word) Word {
	masked := make(Word, len(value))
	b.Block(circuit.Mid, len(value), func(i int) { masked[i] = b.AND(v, value[i]) })
	return masked
}

// HomSum gives the XOR of the values. It is the chain of Algorithm 10, and with
// the outermost blocks parallel a tree whose bits run side by side.
func HomSum(b *circuit.Builder, values []Word) Word {
	if b.IsParallel(circuit.Outermost) {
		sums := slices.Clone(values)
		reduce(b, circuit.Outermost, len(sums), func(i, j int) { sums[i] = xorWords(b, sums[i], sums[j]) })
		return sums[0]
	}
	sum := slices.Repeat(Word{circuit.False}, len(values[0]))
	for _, value := range values {
		sum = xorWords(b, sum, value)
	}
	return sum
}

func xorWords(b *circuit.Builder, x, y Word) Word {
	sum := make(Word, len(x))
	b.Block(circuit.Outermost, len(x), func(j int) { sum[j] = b.XOR(x[j], y[j]) })
	return sum
}

// keepFirst clears all but the first 1 of valid, and tells whether there is one.
// It is not in the paper. An OR tree goes up and an "already taken" bit comes back
// down, in under three gates a row and 2·log2 M rounds.
func keepFirst(b *circuit.Builder, valid Word) (first Word, found circuit.Wire) {
	count := len(valid)
	seen := slices.Clone(valid)
	leftHalf := make(Word, count) // the OR of the subtree that ends just before each row
	reduce(b, circuit.Outermost, count, func(i, j int) {
		leftHalf[j] = seen[i]
		seen[i] = b.OR(seen[i], seen[j])
	})
	taken := make(Word, count) // the OR of all earlier rows
	for k := 1 << bits.Len(uint(count)) / 2; k > 0; k /= 2 {
		b.Block(circuit.Outermost, pairs(count, k), func(pair int) {
			i := 2 * k * pair
			taken[i+k] = leftHalf[i+k]
			if i > 0 {
				taken[i+k] = b.OR(taken[i], leftHalf[i+k])
			}
		})
	}
	first = slices.Clone(valid)
	b.Block(circuit.Outermost, count-1, func(i int) { first[i+1] = b.AND(valid[i+1], taken[i+1].Not()) })
	return first, seen[0]
}
