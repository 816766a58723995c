package algorithm

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/internal/numeral"
)

// Variant is one way to build a lookup and its components. All variants give the
// same bits. The zero value follows the paper's text.
type Variant struct {
	name    engine.Circuit
	threads int
}

// NewVariant returns the variant of the given name; the empty name is the paper's.
// Threads is the number of gates that the run keeps in flight, n_p times the batch,
// or 0 for no limit. Only the authors' schedule depends on it.
func NewVariant(name engine.Circuit, threads int) (Variant, error) {
	if !slices.Contains(engine.Circuits(), cmp.Or(name, engine.CircuitPaper)) {
		return Variant{}, fmt.Errorf("unknown circuit %q; choose from %s", name, numeral.Join(engine.Circuits(), ", "))
	}
	return Variant{name, threads}, nil
}

// CompLE gives x ≤ y in two's complement.
func (v Variant) CompLE(b *circuit.Builder, x, y Word) circuit.Wire {
	return v.less()(b, x, y, circuit.True)
}

// CompL gives x < y in two's complement.
func (v Variant) CompL(b *circuit.Builder, x, y Word) circuit.Wire {
	return v.less()(b, x, y, circuit.False)
}

func (v Variant) less() comparison {
	if v.name == engine.CircuitLean {
		return carryChain
	}
	return compare
}

// EQ gives x = y.
func (v Variant) EQ(b *circuit.Builder, x, y Word) circuit.Wire {
	if v.name == engine.CircuitLean {
		return leanEQ(b, x, y)
	}
	return HomEQ(b, x, y)
}

// Validate gives whether the query matches one row's location. As it stands alone,
// and not in the loop over rows, the authors' schedule is the paper's.
func (v Variant) Validate(b *circuit.Builder, mode Mode, query, location []Word) circuit.Wire {
	if v.name == engine.CircuitLean {
		return mode.validateLean(b, query, location)
	}
	return mode.Validate(b, query, location)
}

// BitwiseAND gives value if valid is 1, else zeros. It is the paper's in every variant:
// the lean masking gives no bits until it is summed.
func (v Variant) BitwiseAND(b *circuit.Builder, valid circuit.Wire, value Word) Word {
	return HomBitwiseAND(b, valid, value)
}

// Sum gives the XOR of the values.
func (v Variant) Sum(b *circuit.Builder, values []Word) Word {
	if v.name == engine.CircuitLean {
		return wideSum(b, values)
	}
	return v.steps().sum(b, values)
}

// steps are the parts of Algorithm 3 as they run inside a whole lookup.
type steps interface {
	// rows is the loop over the table.
	rows(b *circuit.Builder, count int, row func(i int))
	validate(b *circuit.Builder, mode Mode, query, location []Word) circuit.Wire
	// mask gives a row's share of the result, in the form that sum reads.
	mask(b *circuit.Builder, valid circuit.Wire, value Word) Word
	sum(b *circuit.Builder, shares []Word) Word
}

func (v Variant) steps() steps {
	switch v.name {
	case engine.CircuitAuthors:
		return authors{v.threads}
	case engine.CircuitLean:
		return lean{}
	default:
		return published{}
	}
}

// published follows the paper's text.
type published struct{}

func (published) rows(b *circuit.Builder, count int, row func(i int)) {
	b.Block(circuit.Outermost, count, row)
}

func (published) validate(b *circuit.Builder, mode Mode, query, location []Word) circuit.Wire {
	return mode.Validate(b, query, location)
}

func (published) mask(b *circuit.Builder, valid circuit.Wire, value Word) Word {
	return HomBitwiseAND(b, valid, value)
}

func (published) sum(b *circuit.Builder, shares []Word) Word { return HomSum(b, shares) }
