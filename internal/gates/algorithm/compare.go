package algorithm

import "example.org/velopir/internal/gates/circuit"

// HomCompLE gives x ≤ y in two's complement. It is Algorithm 5, and with the
// innermost blocks parallel Algorithm 11.
func HomCompLE(b *circuit.Builder, x, y Word) circuit.Wire { return compare(b, x, y, circuit.True) }

// HomCompL gives x < y in two's complement. It is Algorithm 6.
func HomCompL(b *circuit.Builder, x, y Word) circuit.Wire { return compare(b, x, y, circuit.False) }

func compare(b *circuit.Builder, x, y Word, ifEqual circuit.Wire) circuit.Wire {
	sign := len(x) - 1
	signsDiffer := b.XOR(x[sign], y[sign])
	result := ifEqual
	for i, same := range sameBits(b, x[:sign], y[:sign]) {
		result = b.MUX(same, result, y[i])
	}
	return b.MUX(signsDiffer, x[sign], result)
}

// HomEQ gives x = y. It is the chain of Algorithm 7, and with the innermost blocks
// parallel the tree of Algorithm 12.
func HomEQ(b *circuit.Builder, x, y Word) circuit.Wire {
	same := sameBits(b, x, y)
	if b.IsParallel(circuit.Innermost) {
		reduce(b, circuit.Innermost, len(same), func(i, j int) { same[i] = b.AND(same[i], same[j]) })
		return same[0]
	}
	result := circuit.True
	for _, t := range same {
		result = b.AND(result, t)
	}
	return result
}

func sameBits(b *circuit.Builder, x, y Word) Word {
	same := make(Word, len(x))
	b.Block(circuit.Innermost, len(x), func(i int) { same[i] = b.XNOR(x[i], y[i]) })
	return same
}

// reduce folds items pairwise into item 0, in ceil(log2 count) rounds.
func reduce(b *circuit.Builder, tag circuit.Tag, count int, foldInto func(i, j int)) {
	for k := 1; k < count; k *= 2 {
		b.Block(tag, pairs(count, k), func(pair int) { foldInto(2*k*pair, 2*k*pair+k) })
	}
}

// pairs counts the multiples i of 2k with i + k < count.
func pairs(count, k int) int { return (count + k - 1) / (2 * k) }
