package diagram

import (
	"encoding/binary"
	"math"
	"slices"
)

// cover stands for the set of boxes that hold a point, by their ranks. With lowestOnly
// it is the lowest rank itself, and otherwise an index into covers.sets.
type cover int32

const uncovered cover = math.MaxInt32

// covers numbers the sets of ranks, so that equal sets get the same cover, and
// remembers the leaf that was made for each.
type covers struct {
	builder    *builder
	lowestOnly bool
	content    Content
	sets       []string // four bytes a rank
	numbers    map[string]cover
	leaves     map[cover]Ref
	ranks      []int32
	key        []byte
}

func newCovers(b *builder, lowestOnly bool, content Content) *covers {
	return &covers{builder: b, lowestOnly: lowestOnly, content: content, numbers: map[string]cover{}, leaves: map[cover]Ref{}}
}

// add returns the cover with more ranks in it. They must ascend, and not be in it yet.
func (c *covers) add(to cover, ranks []int32) cover {
	if len(ranks) == 0 {
		return to
	}
	if c.lowestOnly {
		return min(to, cover(ranks[0]))
	}
	c.ranks, c.key = append(c.list(to), ranks...), c.key[:0]
	slices.Sort(c.ranks)
	for _, rank := range c.ranks {
		c.key = binary.LittleEndian.AppendUint32(c.key, uint32(rank))
	}
	c.builder.spend(visitEffort * len(c.ranks))
	union, known := c.numbers[string(c.key)]
	if !known {
		union, c.sets = cover(len(c.sets)), append(c.sets, string(c.key))
		c.numbers[c.sets[union]] = union
	}
	return union
}

// list returns a cover's ranks, in a slice that the next call overwrites.
func (c *covers) list(of cover) []int32 {
	c.ranks = c.ranks[:0]
	switch {
	case of == uncovered:
	case c.lowestOnly:
		c.ranks = append(c.ranks, int32(of))
	default:
		for set := c.sets[of]; set != ""; set = set[4:] {
			c.ranks = append(c.ranks, int32(binary.LittleEndian.Uint32([]byte(set[:4]))))
		}
	}
	return c.ranks
}

func (c *covers) leaf(of cover) Ref {
	if of == uncovered {
		return Empty
	}
	leaf, known := c.leaves[of]
	if !known {
		content := c.content(c.list(of))
		c.builder.spend(len(content))
		leaf = c.builder.leaf(content)
		c.leaves[of] = leaf
	}
	return leaf
}
