package diagram

import (
	"cmp"
	"slices"
	"sort"
)

// Box holds the grid points with X0 ≤ x < X1 and Y0 ≤ y < Y1. Boxes of one Rank
// must not overlap.
type Box struct {
	X0, X1, Y0, Y1 uint64
	Rank           int32
}

// Content gives the leaf for the points that lie in exactly the boxes of these ranks.
// There is at least one rank, and they ascend.
type Content func(ranks []int32) string

// FromBoxes maps the bits of x and then of y to the content of the boxes that hold
// the point. With lowestOnly, the content sees only the lowest of their ranks.
//
// It sweeps along x, and at each edge redoes only the part of the diagram over y
// that the edge changes, so it makes no node that the result lacks.
func FromBoxes(axisBits int, boxes []Box, lowestOnly bool, content Content) (*Diagram, error) {
	b := newBuilder(2 * axisBits)
	column := &column{builder: b, covers: newCovers(b, lowestOnly, content), root: &span{stale: true}}
	slabs := []slab{{0, Empty}}
	for edges := sortedEdges(boxes); len(edges) > 0 && !b.exhausted(); {
		x := edges[0].x
		for ; len(edges) > 0 && edges[0].x == x && !b.exhausted(); edges = edges[1:] {
			column.update(column.root, 0, 1<<axisBits, edges[0].box, edges[0].enters)
		}
		slabs = append(slabs, slab{x, column.diagram(column.root, axisBits, uncovered)})
	}
	return b.finish(b.chooseSlab(slabs, 0, 0))
}

type edge struct {
	x      uint64
	box    *Box
	enters bool
}

// sortedEdges sorts the boxes' edges by x. Edges at the same x are ordered so that ranks
// join and leave a sorted list at its end, where that is cheap.
func sortedEdges(boxes []Box) []edge {
	edges := make([]edge, 0, 2*len(boxes))
	for i := range boxes {
		if box := &boxes[i]; box.X0 < box.X1 && box.Y0 < box.Y1 {
			edges = append(edges, edge{box.X0, box, true}, edge{box.X1, box, false})
		}
	}
	order := func(e edge) int32 {
		if e.enters {
			return e.box.Rank
		}
		return ^e.box.Rank
	}
	slices.SortFunc(edges, func(a, b edge) int {
		if a.x != b.x {
			return cmp.Compare(a.x, b.x)
		}
		return cmp.Compare(order(a), order(b))
	})
	return edges
}

// slab is a range of x in which no box begins or ends, so that one diagram over y serves
// all of it. It reaches to the next slab.
type slab struct {
	x       uint64
	diagram Ref
}

// chooseSlab builds the nodes that lead to a slab by testing the bits of x, from the given
// bit on, within the range that starts at low.
func (b *builder) chooseSlab(slabs []slab, bit int, low uint64) Ref {
	size := uint64(1) << (b.Bits/2 - bit)
	slabs = slabs[sort.Search(len(slabs), func(i int) bool { return slabs[i].x > low })-1:]
	slabs = slabs[:sort.Search(len(slabs), func(i int) bool { return slabs[i].x >= low+size })]
	if len(slabs) == 1 || b.exhausted() {
		return slabs[0].diagram
	}
	return b.node(bit, b.chooseSlab(slabs, bit+1, low), b.chooseSlab(slabs, bit+1, low+size/2))
}
