package algorithm

import (
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/gates/circuit"
)

// IntV gives x_left ≤ x < x_right and y_left ≤ y < y_right, for the query (x, y)
// and the box (x_left, x_right, y_left, y_right). It is Algorithm 4.
func IntV(b *circuit.Builder, query, box []Word) circuit.Wire { return inBox(b, query, box, compare) }

// comparison gives x < y in two's complement, or ifEqual where x = y.
type comparison func(b *circuit.Builder, x, y Word, ifEqual circuit.Wire) circuit.Wire

func inBox(b *circuit.Builder, query, box []Word, less comparison) circuit.Wire {
	var sides [4]circuit.Wire
	b.Block(circuit.Mid, len(sides), func(i int) {
		if i%2 == 0 {
			sides[i] = less(b, box[i], query[i/2], circuit.True)
		} else {
			sides[i] = less(b, query[i/2], box[i], circuit.False)
		}
	})
	var axes [2]circuit.Wire
	b.Block(circuit.Mid, len(axes), func(i int) { axes[i] = b.AND(sides[2*i], sides[2*i+1]) })
	return b.AND(axes[0], axes[1])
}

// CoV gives whether the query (x, y) equals the point. It is Algorithm 8.
func CoV(b *circuit.Builder, query, point []Word) circuit.Wire {
	var axes [2]circuit.Wire
	b.Block(circuit.Mid, len(axes), func(i int) { axes[i] = HomEQ(b, query[i], point[i]) })
	return b.AND(axes[0], axes[1])
}

// IdM gives whether the query's one word equals the identifier.
func IdM(b *circuit.Builder, query, identifier []Word) circuit.Wire {
	return HomEQ(b, query[0], identifier[0])
}

// Mode is a way to validate a row, with the words that it reads.
type Mode struct {
	QueryWords int
	RowWords   int // the paper's d
	Validate   func(b *circuit.Builder, query, location []Word) circuit.Wire

	validateLean func(b *circuit.Builder, query, location []Word) circuit.Wire
}

// Modes holds the paper's three modes by name.
var Modes = map[engine.Mode]Mode{
	engine.IntV: {2, 4, IntV, leanIntV},
	engine.CoV:  {2, 2, CoV, leanCoV},
	engine.IdM:  {1, 1, IdM, leanIDM},
}
