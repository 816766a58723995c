package diagram

import "strings"

// Blocks is the number of blocks of the given size that the longest leaf fills, and
// at least one.
func (d *Diagram) Blocks(size int) int {
	longest := 1
	for _, leaf := range d.Leaves {
		longest = max(longest, len(leaf))
	}
	return (longest + size - 1) / size
}

// Split turns a diagram of one root into one with a root for each block of its
// leaves, which lose their trailing zeros. Each root's diagram is reduced anew, so
// a few long leaves cost only the nodes that lead to them.
func (d *Diagram) Split(size int) (*Diagram, error) {
	s := &splitter{builder: newBuilder(d.Bits), whole: d, size: size, states: make([]splitState, len(d.Nodes))}
	for i, node := range d.Nodes {
		s.states[i] = splitState{longest: max(s.longest(node.Zero), s.longest(node.One)), offset: -1}
	}
	roots := make([]Ref, d.Blocks(size))
	for block := range roots {
		roots[block] = s.cut(d.Roots[0], block*size)
	}
	return s.finish(roots...)
}

type splitter struct {
	*builder
	whole  *Diagram
	size   int
	states []splitState // by node of whole
}

type splitState struct {
	longest int // of the leaves beneath
	offset  int // the offset in the leaves that part was made for
	part    Ref
}

func (s *splitter) longest(r Ref) int {
	if r.IsLeaf() {
		return len(s.whole.Leaves[^r])
	}
	return s.states[r].longest
}

func (s *splitter) cut(r Ref, offset int) Ref {
	if s.longest(r) <= offset || s.exhausted() {
		return Empty
	}
	if r.IsLeaf() {
		rest := s.whole.Leaves[^r][offset:]
		return s.leaf(strings.TrimRight(rest[:min(len(rest), s.size)], "\x00"))
	}
	state := &s.states[r]
	if state.offset != offset {
		node := s.whole.Nodes[r]
		state.part, state.offset = s.node(int(node.Bit), s.cut(node.Zero, offset), s.cut(node.One, offset)), offset
	}
	return state.part
}
