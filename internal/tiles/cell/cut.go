package cell

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"example.org/velopir/internal/numeral"
)

const (
	// MaxTileBytes bounds a tile, and so a reply.
	MaxTileBytes = 2 << 20
	// MaxCells bounds the index, all of which a client scans for each query.
	MaxCells = 1 << 20

	// What crosses a cut is kept on both sides. Once the cells come to more than maxGrowth
	// times the whole, halving has failed. Some more is let through where that costs less
	// than a longer reply would: freeBytes, and freeTiles.
	maxGrowth = 8
	freeBytes = 1 << 20
	freeTiles = 64
)

// ErrTooLarge says that a table cannot be cut into tiles.
var ErrTooLarge = fmt.Errorf("the table does not fit in %s cells of at most %s each: too much of it lies in one place, or its values are too long",
	numeral.Count(MaxCells), numeral.Bytes(MaxTileBytes))

// Cut halves the whole plane until the content of each cell fits a tile, and packs the
// contents into tiles, which it does not pad. The same content always gives the same bytes.
//
// Tiles are longer than tileBytes if a cell that cannot be cut needs it, or if halving
// down to that size only multiplies the table, as it does along an edge that a thousand
// shapes share. Cut then starts again with tiles twice as long.
func Cut(root Content, tileBytes int) (index []byte, tiles [][]byte, err error) {
	if tileBytes < 1 || tileBytes > MaxTileBytes {
		return nil, nil, fmt.Errorf("a tile must have from 1 to %s bytes, not %s", numeral.Count(MaxTileBytes), numeral.Count(tileBytes))
	}
	for {
		t := tree{root: newNode(root, Whole()), tileBytes: tileBytes}
		if t.grow() {
			p := packer{tileBytes: t.tileBytes}
			p.add(t.root)
			return p.index, p.tiles, nil
		}
		if t.tileBytes >= MaxTileBytes {
			return nil, nil, ErrTooLarge
		}
		tileBytes = min(2*t.tileBytes, MaxTileBytes)
	}
}

// node is a cell. It has a content until it is settled, and then halves or bytes.
type node struct {
	cell    Cell
	content Content
	size    int // in a tile
	axis    int
	halves  []*node
	bytes   []byte
}

func newNode(content Content, c Cell) *node {
	return &node{cell: c, content: content, size: slotBytes(content.Size())}
}

// settle halves the cell if it is too large and can be halved, and else encodes it.
func (n *node) settle(tileBytes int) {
	content := n.content
	n.content = nil
	if n.size > tileBytes {
		axis, low, high, ok := content.Halve()
		if ok && n.cell.Bits[axis] > 0 {
			lowCell, highCell := n.cell.Halves(axis)
			n.axis, n.halves = axis, []*node{newNode(low, lowCell), newNode(high, highCell)}
			return
		}
	}
	n.bytes = content.Append(make([]byte, 0, n.size))
	n.size = slotBytes(len(n.bytes))
}

// tree is one attempt at cutting the plane.
type tree struct {
	root      *node
	tileBytes int
}

// grow settles the cells a level at a time, and reports whether they kept within the
// limits. There are at most 65 levels, and none costs more than the budget allows.
func (t *tree) grow() bool {
	budget := maxGrowth*int64(t.root.size) + freeBytes + freeTiles*int64(t.tileBytes)
	total, cells := int64(t.root.size), 1
	for level := []*node{t.root}; len(level) > 0; {
		for _, n := range level {
			total -= int64(n.size)
		}
		settleAll(level, t.tileBytes)
		var next []*node
		for _, n := range level {
			if n.halves == nil {
				t.tileBytes = max(t.tileBytes, n.size)
				total += int64(n.size)
				continue
			}
			next = append(next, n.halves...)
			total += int64(n.halves[0].size + n.halves[1].size)
			cells++
		}
		if total > budget || cells > MaxCells || t.tileBytes > MaxTileBytes {
			return false
		}
		level = next
	}
	return true
}

// settleAll shares the nodes among the cores.
func settleAll(nodes []*node, tileBytes int) {
	var workers sync.WaitGroup
	var taken atomic.Int64
	for range min(runtime.GOMAXPROCS(0), len(nodes)) {
		workers.Go(func() {
			for i := taken.Add(1); i <= int64(len(nodes)); i = taken.Add(1) {
				nodes[i-1].settle(tileBytes)
			}
		})
	}
	workers.Wait()
}
