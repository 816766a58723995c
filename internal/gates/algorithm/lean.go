package algorithm

import (
	"slices"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/circuit"
)

// lean gives the paper's answers in far fewer bootstraps, with the gates that package
// tfhe adds to the paper's. It is not in the paper; docs/circuits.md explains it.
type lean struct{ published }

// carryChain is the comparison of a subtractor. From the lowest bit up, a bit that
// differs overrules the result so far, and one that agrees leaves it as it is. A sign
// bit counts the other way round.
func carryChain(b *circuit.Builder, x, y Word, ifEqual circuit.Wire) circuit.Wire {
	sign, result := len(x)-1, ifEqual
	for i := range sign {
		result = b.Gate(tfhe.Majority, x[i].Not(), y[i], result)
	}
	return b.Gate(tfhe.Majority, x[sign], y[sign].Not(), result)
}

// tallies gives at most the given number of tallies, which are all 0 if x = y.
func tallies(b *circuit.Builder, x, y Word, most int) Word {
	differences := make(Word, (len(x)+1)/2)
	b.Block(circuit.Innermost, len(differences), func(pair int) {
		var inputs Word
		for i := 2 * pair; i < min(2*pair+2, len(x)); i++ {
			inputs = append(inputs, x[i], y[i])
		}
		differences[pair] = b.Gate(tfhe.Differ, inputs...)
	})
	return gather(b, circuit.Innermost, differences, tfhe.Tally.Inputs(), most, func(group Word) circuit.Wire {
		return b.Gate(tfhe.Tally, group...)
	})
}

func leanEQ(b *circuit.Builder, x, y Word) circuit.Wire {
	return b.Gate(tfhe.IsZero, tallies(b, x, y, tfhe.IsZero.Inputs())...)
}

func leanIntV(b *circuit.Builder, query, box []Word) circuit.Wire {
	return inBox(b, query, box, carryChain)
}

func leanCoV(b *circuit.Builder, query, point []Word) circuit.Wire {
	var axes [2]circuit.Wire
	b.Block(circuit.Mid, len(axes), func(i int) { axes[i] = tallies(b, query[i], point[i], 1)[0] })
	return b.Gate(tfhe.IsZero, axes[:]...)
}

func leanIDM(b *circuit.Builder, query, identifier []Word) circuit.Wire {
	return leanEQ(b, query[0], identifier[0])
}

func (lean) validate(b *circuit.Builder, mode Mode, query, location []Word) circuit.Wire {
	return mode.validateLean(b, query, location)
}

// mask gives a share for each bit of the value, and then valid, which Parity reads
// with them. One bootstrap serves two bits, but the lower one's share is that of their XOR.
func (lean) mask(b *circuit.Builder, valid circuit.Wire, value Word) Word {
	half, shares := b.Gate(tfhe.Halve, valid), make(Word, len(value))
	b.Block(circuit.Mid, (len(value)+1)/2, func(pair int) {
		low, high := 2*pair, 2*pair+1
		if high == len(value) {
			_, shares[low] = b.MaskPair(half, value[low], circuit.False)
		} else {
			shares[high], shares[low] = b.MaskPair(half, value[low], value[high])
		}
	})
	return append(shares, valid)
}

// sum adds up each bit's shares, and then takes the higher bit of each pair out of the lower.
func (lean) sum(b *circuit.Builder, rows []Word) Word {
	width := len(rows[0]) - 1
	groups := slices.Collect(slices.Chunk(rows, tfhe.Parity.Inputs()/2))
	parities := make([]Word, len(groups))
	b.Block(circuit.Outermost, len(groups), func(g int) {
		parities[g] = make(Word, width)
		b.Block(circuit.Outermost, width, func(bit int) {
			var inputs Word
			for _, row := range groups[g] {
				inputs = append(inputs, row[bit], row[width])
			}
			parities[g][bit] = b.Gate(tfhe.Parity, inputs...)
		})
	})
	sum := wideSum(b, parities)
	b.Block(circuit.Outermost, width/2, func(pair int) { sum[2*pair] = b.XOR(sum[2*pair], sum[2*pair+1]) })
	return sum
}

// wideSum gives the XOR of words of ordinary bits.
func wideSum(b *circuit.Builder, values []Word) Word {
	xor := func(group Word) circuit.Wire {
		inputs := slices.Repeat(Word{circuit.False}, tfhe.WideXOR.Inputs())
		copy(inputs, group)
		return b.Gate(tfhe.WideXOR, inputs...)
	}
	sum := make(Word, len(values[0]))
	b.Block(circuit.Outermost, len(sum), func(bit int) {
		column := make(Word, len(values))
		for i, value := range values {
			column[i] = value[bit]
		}
		sum[bit] = gather(b, circuit.Outermost, column, tfhe.WideXOR.Inputs(), 1, xor)[0]
	})
	return sum
}

// gather joins groups of wires until no more than most are left. A round joins only
// full groups, if there are any, which takes the fewest gates.
func gather(b *circuit.Builder, tag circuit.Tag, wires Word, groupSize, most int, join func(group Word) circuit.Wire) Word {
	for len(wires) > most {
		size := min(groupSize, len(wires))
		joined := make(Word, len(wires)/size)
		b.Block(tag, len(joined), func(i int) { joined[i] = join(wires[i*size:][:size]) })
		wires = slices.Concat(joined, wires[len(joined)*size:])
	}
	return wires
}
