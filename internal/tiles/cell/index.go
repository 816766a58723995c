package cell

import (
	"errors"
	"fmt"
	"math/bits"

	"example.org/velopir/internal/numeral"
)

// The index is the tree of cuts in preorder, with one of these codes for each node.
const (
	codeSameTile = 0 // a cell whose content follows that of the cell before
	codeNewTile  = 1 // a cell whose content starts the next tile
	codeCut      = 2 // plus the axis

	codeBits     = 2
	codesPerByte = 8 / codeBits
)

// MaxIndexBytes is the length of an index of MaxCells cells.
const MaxIndexBytes = 2 * MaxCells / codesPerByte

// Index leads from a position to its Place.
type Index struct{ cells []entry }

// entry is a cell, with each pair of numbers joined into one word.
type entry struct {
	low   uint64
	fixed uint64 // the bits that all positions in the cell share
	place uint64 // tile and slot
}

func join(first, second uint32) uint64 { return uint64(first)<<32 | uint64(second) }

// ParseIndex reads an index, which may come from anyone, of a table with so many tiles.
func ParseIndex(index []byte, tiles int) (*Index, error) {
	cells, err := parseCells(index, tiles)
	if err != nil {
		return nil, fmt.Errorf("the index is damaged: %w", err)
	}
	return &Index{cells}, nil
}

func parseCells(index []byte, tiles int) ([]entry, error) {
	if len(index) > MaxIndexBytes {
		return nil, fmt.Errorf("it has more than %s cells", numeral.Count(MaxCells))
	}
	cells := make([]entry, 0, len(index)*codesPerByte/2)
	var nodes, started, slot int
	for pending := []Cell{Whole()}; len(pending) > 0; nodes++ {
		if nodes == len(index)*codesPerByte {
			return nil, errors.New("it ends early")
		}
		c := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		code := index[nodes/codesPerByte] >> (nodes % codesPerByte * codeBits) % (1 << codeBits)
		switch {
		case code >= codeCut:
			axis := int(code - codeCut)
			if c.Bits[axis] == 0 {
				return nil, errors.New("it cuts a cell that is one step wide")
			}
			low, high := c.Halves(axis)
			pending = append(pending, high, low)
			continue
		case code == codeNewTile:
			started, slot = started+1, 0
		case started == 0:
			return nil, errors.New("its first cell starts no tile")
		}
		low, last := join(c.Low[0], c.Low[1]), c.Last()
		cells = append(cells, entry{low, ^(low ^ join(last[0], last[1])), join(uint32(started-1), uint32(slot))})
		slot++
	}
	// A tree has an odd number of nodes, so it ends inside a byte.
	if nodes/codesPerByte != len(index)-1 || index[len(index)-1]>>(nodes%codesPerByte*codeBits) != 0 {
		return nil, errors.New("it goes on after its last cell")
	}
	if started != tiles {
		return nil, fmt.Errorf("it has %s, and the table has %s", numeral.Plural(started, "tile"), numeral.Count(tiles))
	}
	return cells, nil
}

// Cells returns the number of cells.
func (x *Index) Cells() int { return len(x.cells) }

// Find returns the place of the one cell that holds p. A walk down the tree would take
// longer where the cells are small, and a server could time that. So Find reads every
// cell, and neither a branch nor an address in it depends on p.
func (x *Index) Find(p Position) Place {
	position := join(p[0], p[1])
	var fixed, place uint64
	for _, e := range x.cells {
		differing := position&e.fixed ^ e.low
		inside := (differing|-differing)>>63 - 1 // all ones if no bit differs, else zero
		fixed |= e.fixed & inside
		place |= e.place & inside
	}
	low := position & fixed
	return Place{
		Cell: Cell{
			Low:  Position{uint32(low >> 32), uint32(low)},
			Bits: [2]uint8{uint8(bits.OnesCount64(^fixed >> 32)), uint8(bits.OnesCount64(^fixed << 32))},
		},
		Tile: int(place >> 32),
		Slot: int(uint32(place)),
	}
}
