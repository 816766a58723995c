// Package diagram builds reduced, ordered decision diagrams over a query's bits,
// with byte strings at the leaves, and schedules their evaluation. It knows nothing
// of encryption.
package diagram

import (
	"errors"
	"fmt"
)

// MaxNodes bounds a diagram, and so a query's work.
const MaxNodes = 1 << 22

// maxEffort bounds a construction that stays under MaxNodes but would take long. Its
// unit is about one byte handled.
const (
	maxEffort   = 64 * MaxNodes
	visitEffort = 8
)

// ErrTooLarge means that a construction ran into its limits.
var ErrTooLarge = errors.New("the decision diagram is too large")

// Ref is the index of a node or, if negative, the complement of the index of a leaf.
type Ref int32

// Empty is the leaf that holds no bytes.
const Empty = ^Ref(0)

// IsLeaf tells leaves from nodes.
func (r Ref) IsLeaf() bool { return r < 0 }

// Node leads to One if the query's bit is set, else to Zero. Bits rise along every
// path, and a node comes after those it leads to.
type Node struct {
	Bit       int32
	Zero, One Ref
}

// Diagram maps a query to one leaf for each root.
type Diagram struct {
	Bits   int // of a query
	Nodes  []Node
	Leaves []string
	Roots  []Ref
}

// AppendBits appends the low bits of a number to a query, the most significant first.
func AppendBits(query []uint32, number uint64, bits int) []uint32 {
	for bit := bits - 1; bit >= 0; bit-- {
		query = append(query, uint32(number>>bit&1))
	}
	return query
}

// builder shares equal nodes and leaves, and drops nodes that decide nothing.
type builder struct {
	Diagram
	nodes  map[Node]Ref
	leaves map[string]Ref
	effort int64
}

func newBuilder(bits int) *builder {
	return &builder{Diagram: Diagram{Bits: bits, Leaves: []string{""}}, nodes: map[Node]Ref{}, leaves: map[string]Ref{"": Empty}}
}

func (b *builder) leaf(content string) Ref {
	r, known := b.leaves[content]
	if !known {
		r = ^Ref(len(b.Leaves))
		b.leaves[content], b.Leaves = r, append(b.Leaves, content)
	}
	return r
}

func (b *builder) node(bit int, zero, one Ref) Ref {
	b.spend(visitEffort)
	if zero == one {
		return zero
	}
	node := Node{int32(bit), zero, one}
	r, known := b.nodes[node]
	if !known {
		r = Ref(len(b.Nodes))
		b.nodes[node], b.Nodes = r, append(b.Nodes, node)
	}
	return r
}

func (b *builder) spend(effort int) { b.effort += int64(effort) }

func (b *builder) exhausted() bool { return len(b.Nodes) > MaxNodes || b.effort > maxEffort }

func (b *builder) finish(roots ...Ref) (*Diagram, error) {
	if b.exhausted() {
		return nil, fmt.Errorf("%w: the limit is %d nodes, or the effort of building as many", ErrTooLarge, MaxNodes)
	}
	return &Diagram{b.Bits, b.Nodes, b.Leaves, roots}, nil
}
