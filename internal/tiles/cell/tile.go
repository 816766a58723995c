package cell

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

// slotBytes is the room that a content takes in a tile, with its length before it.
func slotBytes(contentBytes int) int {
	return (bits.Len(uint(contentBytes)|1)+6)/7 + contentBytes
}

// packer writes the index and fills the tiles.
type packer struct {
	tileBytes int
	nodes     int
	index     []byte
	tiles     [][]byte
}

// add writes a node, then its low half, then its high half.
func (p *packer) add(n *node) {
	if n.halves != nil {
		p.write(codeCut + byte(n.axis))
		p.add(n.halves[0])
		p.add(n.halves[1])
		return
	}
	if len(p.tiles) > 0 && len(p.tiles[len(p.tiles)-1])+n.size <= p.tileBytes {
		p.write(codeSameTile)
	} else {
		p.write(codeNewTile)
		p.tiles = append(p.tiles, make([]byte, 0, n.size))
	}
	tile := &p.tiles[len(p.tiles)-1]
	*tile = append(binary.AppendUvarint(*tile, uint64(len(n.bytes))), n.bytes...)
	n.bytes = nil
}

func (p *packer) write(code byte) {
	if p.nodes%codesPerByte == 0 {
		p.index = append(p.index, 0)
	}
	p.index[len(p.index)-1] |= code << (p.nodes % codesPerByte * codeBits)
	p.nodes++
}

// Place says which cell holds a position, and where the cell's content is kept.
type Place struct {
	Cell Cell
	Tile int
	Slot int // the number of contents before it in the tile
}

// Content picks the cell's content out of its tile, which may be padded with zeros.
func (p Place) Content(tile []byte) ([]byte, error) {
	for slot := 0; ; slot++ {
		length, n := binary.Uvarint(tile)
		if n <= 0 || length > uint64(len(tile)-n) {
			return nil, errors.New("the tile is damaged: it ends before the cell's content does")
		}
		end := n + int(length)
		if slot == p.Slot {
			return tile[n:end:end], nil
		}
		tile = tile[end:]
	}
}
