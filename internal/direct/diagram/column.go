package diagram

import "slices"

// column holds the boxes that cross the sweep's x, as a segment tree over y.
type column struct {
	*builder
	covers *covers
	root   *span
}

// span is a range of y that a prefix of its bits selects.
type span struct {
	halves [2]*span
	ranks  []int32 // of the boxes that cover it but not its parent, ascending

	// diagram holds for this cover, unless a box at or below the span has changed.
	diagram Ref
	cover   cover
	stale   bool
}

func (s *span) empty() bool { return len(s.ranks) == 0 && s.halves == [2]*span{} }

// update enters or removes a box below the span from low to low+size.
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
		if c.update(s.halves[i], start, size/2, box, enters); s.halves[i].empty() {
			s.halves[i] = nil
		}
	}
}

// diagram decides the bits of y from the given one on, within a span that the
// boxes of outer cover whole.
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
