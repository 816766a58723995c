package retrieve

import (
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"slices"
	"sync"
	"unsafe"

	"example.org/velopir/internal/fhe/kernel"
)

// slabBlocks is 2 MiB. A table lies in slabs, so that reading one takes memory only
// as its bytes arrive, whatever its header claims, and a new one fits the heap's gaps.
const slabBlocks = 1 << 12

// Table holds the tiles' blocks in the order in which a query reads them: the first
// block of every tile, then the second of every tile that has one, and so on. Padding
// thus costs neither memory nor time. Four blocks in a row are interleaved byte by
// byte, since the kernel reads a plaintext as one byte of each word. It is safe to share.
type Table struct {
	Layout
	lengths    []uint16 // each tile's, in blocks
	starts     []int    // the first block of each place, then the number of blocks
	slabs      [][]uint32
	multiplier *kernel.Multiplier
	idle       sync.Pool // of *evaluation
}

// Source gives tiles one at a time, so that they need not all be in memory twice.
type Source struct {
	Sizes []int // each tile's, in bytes
	Tiles iter.Seq[[]byte]
}

// SourceOf gives tiles that are in memory already.
func SourceOf(tiles [][]byte) Source {
	sizes := make([]int, len(tiles))
	for i, tile := range tiles {
		sizes[i] = len(tile)
	}
	return Source{sizes, slices.Values(tiles)}
}

// New stores tiles that are in memory already.
func New(k *kernel.Kernel, tiles [][]byte) (*Table, error) { return SourceOf(tiles).Store(k) }

// Store copies the tiles, and lays them out as Plan does.
func (s Source) Store(k *kernel.Kernel) (*Table, error) {
	longest, lengths := 0, make([]uint16, len(s.Sizes))
	for i, size := range s.Sizes {
		longest, lengths[i] = max(longest, size), uint16(ceilDiv(size, BlockBytes))
	}
	t, err := newTable(k, Plan(len(s.Sizes), longest), lengths)
	if err != nil {
		return nil, err
	}
	t.fill(s.Tiles)
	return t, nil
}

func (t *Table) fill(tiles iter.Seq[[]byte]) {
	next := make([]int, t.Blocks) // where the first block of the next tile goes, then its second
	for block := range next {
		next[block] = t.starts[t.place(block, 0)]
	}
	for tile := range tiles {
		for block := range ceilDiv(len(tile), BlockBytes) {
			for len(t.slabs) <= next[block]/slabBlocks {
				t.grow()
			}
			words, plane := t.words(next[block])
			for i, b := range tile[block*BlockBytes : min(len(tile), (block+1)*BlockBytes)] {
				words[i] |= uint32(b) << (8 * plane & 31)
			}
			next[block]++
		}
	}
}

// newTable makes all but the slabs.
func newTable(k *kernel.Kernel, l Layout, lengths []uint16) (*Table, error) {
	if err := l.Check(); err != nil {
		return nil, err
	}
	if places := l.Blocks * l.columns(); places > MaxTiles {
		return nil, fmt.Errorf("%d columns of %d blocks are more than a query can work through", l.columns(), l.Blocks)
	}
	t := &Table{Layout: l, lengths: lengths, starts: make([]int, l.Blocks*l.columns()+1)}
	for tile, length := range lengths {
		if int(length) > l.Blocks {
			return nil, fmt.Errorf("a tile has %d blocks, and a reply only %d", length, l.Blocks)
		}
		for block := range int(length) {
			t.starts[t.place(block, tile/l.Rows)+1]++
		}
	}
	for i := 1; i < len(t.starts); i++ {
		t.starts[i] += t.starts[i-1]
	}
	var err error
	t.multiplier, err = k.NewMultiplier(params.Shape)
	return t, err
}

// place numbers one block of one column's tiles.
func (t *Table) place(block, column int) int { return block*t.columns() + column }

// StoredBlocks is the number of blocks that every query multiplies.
func (t *Table) StoredBlocks() int { return t.starts[len(t.starts)-1] }

// grow adds the next slab, and reports false if all are there.
func (t *Table) grow() bool {
	blocks := min(slabBlocks, t.StoredBlocks()-len(t.slabs)*slabBlocks)
	if blocks > 0 {
		t.slabs = append(t.slabs, kernel.Aligned[uint32](ceilDiv(blocks, kernel.BytePlanes)*BlockBytes))
	}
	return blocks > 0
}

// words returns the polynomial that holds a block, and the block's plane in it.
func (t *Table) words(block int) (words []uint32, plane int) {
	return t.slabs[block/slabBlocks][block%slabBlocks/kernel.BytePlanes*BlockBytes:][:BlockBytes], block % kernel.BytePlanes
}

// Write stores the tiles' lengths and then the blocks, both little-endian. The layout
// is for the caller to store.
func (t *Table) Write(w io.Writer) error {
	if err := binary.Write(w, binary.LittleEndian, t.lengths); err != nil {
		return err
	}
	for _, slab := range t.slabs {
		if err := binary.Write(w, binary.LittleEndian, slab); err != nil {
			return err
		}
	}
	return nil
}

// Read undoes Write.
func Read(k *kernel.Kernel, l Layout, r io.Reader) (*Table, error) {
	if err := l.Check(); err != nil {
		return nil, err
	}
	lengths := make([]uint16, l.Tiles)
	if err := binary.Read(r, binary.LittleEndian, lengths); err != nil {
		return nil, err
	}
	t, err := newTable(k, l, lengths)
	for err == nil && t.grow() {
		err = readWords(r, t.slabs[len(t.slabs)-1])
	}
	return t, err
}

// readWords reads straight into the words: binary.Read would copy them all once more.
func readWords(r io.Reader, words []uint32) error {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), 4*len(words))
	_, err := io.ReadFull(r, bytes)
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		for i := range words {
			words[i] = binary.LittleEndian.Uint32(bytes[4*i:])
		}
	}
	return err
}
