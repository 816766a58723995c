package diagram

import "slices"

// column holds the boxes that cross the sweep's x, as a segment tree over y.
type column struct {
	*builder
	covers *covers
	root   *span
}

// span is a node of that tree: all the values of y that start with the same bits.
type span struct {
	halves [2]*span
	ranks  []int32 // of the boxes that cover it but not its parent, ascending

	// diagram is the last result for this span, and cover is what it was built for.
	// It can be used again until a box at or below the span changes, which sets stale.
	diagram Ref
	cover   cover
	stale   bool
}

func (s *span) empty() bool { return len(s.ranks) == 0 && s.halves == [2]*span{} }

// update adds a box to the subtree of s, or removes it. The span runs from low to low+size.
func (c *column) update(s *span, low, size uint64, box *Box, enters bool) {
	s.stale = true
	c.spend(1)
	if box.Y0 <= low && low+size <= box.Y1 {
		at, _ := slices.BinarySearch(s.ranks, box.Rank)
		c.spend((len(s.ranks) - at) / 16)
		if enters {
			s.ranks = slices.Insert(s.ranks, at, box.Rank)
		} else {
			s.ranks = slices.Delete(s.ranks, at, at+1)
		}
		return
	}
	for i, start := range [2]uint64{low, low + size/2} {
		if box.Y1 <= start || start+size/2 <= box.Y0 {
			continue
		}
		if s.halves[i] == nil {
			s.halves[i] = &span{}
			c.spend(8 * visitEffort)
		}
		c.update(s.halves[i], start, size/2, box, enters)
		if s.halves[i].empty() {
			s.halves[i] = nil
		}
	}
}

// diagram builds the nodes that test the bits of y within a span, from the given bit on.
// Outer is the set of boxes, stored higher in the tree, that cover all of the span.
func (c *column) diagram(s *span, bit int, outer cover) Ref {
	if s == nil {
		return c.covers.leaf(outer)
	}
	if c.exhausted() {
		return Empty
	}
	if cover := c.covers.add(outer, s.ranks); s.stale || s.cover != cover {
		s.diagram = c.node(bit, c.diagram(s.halves[0], bit+1, cover), c.diagram(s.halves[1], bit+1, cover))
		s.cover, s.stale = cover, false
	}
	return s.diagram
}
