// Package retrieve fetches one tile of a table without telling the server which.
//
// The tiles stand in rows and columns. A query holds a TRLWE ciphertext for each row,
// of which the wanted row's encrypts 2^−8 and the others 0, and a TRGSW ciphertext for
// each bit of the column's number. In each column the server sums tile × ciphertext
// over the rows, which leaves the wanted row's tile in the top byte of each
// coefficient. A tree of CMuxes then picks the column. A product costs about a
// fourteenth of a CMux, so the more rows there are, the less the server works.
package retrieve

import (
	"fmt"
	"math/bits"

	"example.org/velopir/internal/fhe/tfhe"
)

// BlockBytes is what one ciphertext of a reply carries: a byte in each coefficient.
const BlockBytes = 512

// The greatest layout, for which the failure rate must hold.
const (
	MaxRows       = 64
	MaxColumnBits = 20
	MaxBlocks     = 1 << 12
	MaxTiles      = 1 << 24
)

// params is the only set with little enough noise for a byte in each coefficient.
var params = tfhe.Modern()

// Layout is all that a client knows of the tiles. Tile t stands in row t mod Rows of
// column ⌊t/Rows⌋.
type Layout struct {
	Tiles, Rows, ColumnBits int
	Blocks                  int // in the longest tile, and so in every reply
}

// Check refuses a layout that is past the limits, or has no place for every tile.
func (l Layout) Check() error {
	switch {
	case l.Rows < 1 || l.Rows > MaxRows:
		return fmt.Errorf("a query must have from 1 to %d rows, not %d", MaxRows, l.Rows)
	case l.ColumnBits < 0 || l.ColumnBits > MaxColumnBits:
		return fmt.Errorf("a query of %d bits is not within the limit of %d", l.ColumnBits, MaxColumnBits)
	case l.Blocks < 1 || l.Blocks > MaxBlocks:
		return fmt.Errorf("a reply must have from 1 to %d blocks, not %d", MaxBlocks, l.Blocks)
	case l.Tiles < 1 || l.Tiles > min(MaxTiles, l.Rows<<l.ColumnBits):
		return fmt.Errorf("%d tiles do not fit %d rows and %d bits", l.Tiles, l.Rows, l.ColumnBits)
	}
	return nil
}

func (l Layout) columns() int { return ceilDiv(l.Tiles, l.Rows) }

// QueryWords is the size of every query.
func (l Layout) QueryWords() int { return l.ColumnBits*params.TRGSWBodyLen() + l.Rows*params.N }

// ReplyWords is the size of every reply, whose words are rounded to halves and paired.
func (l Layout) ReplyWords() int { return l.Blocks * params.TRLWELen() / 2 }

// The weights of Cost, in products of a block and a ciphertext.
const (
	// productsPerColumn ends one block of a column: four inverse transforms and a CMux.
	productsPerColumn = 14
	// productsPerKiB sets the server's time against the network's. A product takes
	// about half a microsecond, and a KiB about 50 µs at 160 Mbit/s.
	productsPerKiB = 100
	// Long tiles fill evenly, so on a huge table they would save the server a little work
	// for three times the bytes. A layout within budgetKiB therefore beats any other.
	budgetKiB, overBudget = 380, 1 << 30
	// preferredRows keeps the rows' spectra, 16 KiB each, within an L2 cache of 1 MiB.
	preferredRows = 48
)

// Cost weighs a lookup's bytes and the part of the server's work that the layout decides.
func (l Layout) Cost() int {
	kib := 4 * (l.QueryWords() + l.ReplyWords()) / 1024
	cost := productsPerKiB*kib + productsPerColumn*l.columns()*l.Blocks
	if kib > budgetKiB {
		cost += overBudget
	}
	return cost
}

// Plan returns the cheapest layout for so many tiles, the longest of them so many bytes.
func Plan(tiles, longest int) Layout {
	var best Layout
	for rows := 1; rows <= preferredRows; rows++ {
		l := Layout{Tiles: tiles, Rows: rows, Blocks: max(1, ceilDiv(longest, BlockBytes))}
		l.ColumnBits = bits.Len(uint(l.columns() - 1))
		if rows == 1 || l.Cost() < best.Cost() {
			best = l
		}
	}
	return best
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
