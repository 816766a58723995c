package velopir

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"example.org/velopir/internal/direct/diagram"
	"example.org/velopir/internal/direct/levelled"
)

// blocksPerBucket weighs a query bit against the two reply blocks of the same size,
// and keeps the share of half-empty blocks low.
const blocksPerBucket = 4

// diagram builds the table's diagram, and sets QueryBits.
func (p *Public) diagram(table *Table) (*diagram.Diagram, error) {
	if p.Mode == IntV {
		return p.boxDiagram(table)
	}
	return p.bucketDiagram(table)
}

func (p *Public) boxDiagram(table *Table) (*diagram.Diagram, error) {
	order, g := table.priority(p.Overlap), newGrid(p.LocationBits)
	boxes := make([]diagram.Box, 0, len(order))
	for rank, index := range order {
		pieces, err := g.rectangles(table.Rows[index].Box)
		if err != nil {
			return nil, table.rowError(index, err)
		}
		for _, r := range pieces {
			boxes = append(boxes, diagram.Box{X0: p.unsigned(r[0]), X1: p.unsigned(r[1]), Y0: p.unsigned(r[2]), Y1: p.unsigned(r[3]), Rank: int32(rank)})
		}
	}
	p.QueryBits = 2 * p.LocationBits
	return diagram.FromBoxes(p.LocationBits, boxes, p.Overlap.hasWinner(), func(ranks []int32) string {
		rows := make([]int, len(ranks))
		for i, rank := range ranks {
			rows[i] = order[rank]
		}
		return string(p.appendRecord(nil, table, rows))
	})
}

// entry is a key with its record, from start to end of all entries' bytes.
type entry struct {
	hash       uint64
	start, end int
}

func (p *Public) bucketDiagram(table *Table) (*diagram.Diagram, error) {
	entries, bytes, err := p.entries(table)
	if err != nil {
		return nil, err
	}
	// More buckets than keys would give each long value a path of its own.
	byBytes := bits.Len(uint(len(bytes) / (blocksPerBucket * levelled.BlockBytes(p.tfhe()))))
	p.QueryBits = max(1, min(byBytes, bits.Len(uint(len(entries)))-1))
	buckets := make([]string, 1<<p.QueryBits)
	for len(entries) > 0 {
		bucket, start := p.bucket(entries[0].hash), entries[0].start
		for ; len(entries) > 0 && p.bucket(entries[0].hash) == bucket; entries = entries[1:] {
			buckets[bucket] = bytes[start:entries[0].end]
		}
	}
	return diagram.FromBuckets(p.QueryBits, buckets)
}

// entries writes an entry for each distinct key, in the order of their hashes.
func (p *Public) entries(table *Table) ([]entry, string, error) {
	type filed struct {
		hash uint64
		key  string
		row  int
	}
	files, g := make([]filed, len(table.Rows)), newGrid(p.LocationBits)
	for row := range files {
		l, err := table.locate(row, g)
		if err != nil {
			return nil, "", err
		}
		key := p.key(l)
		files[row] = filed{keyHash(key), key, row}
	}
	slices.SortFunc(files, func(a, b filed) int {
		if a.hash != b.hash {
			return cmp.Compare(a.hash, b.hash)
		}
		return cmp.Or(strings.Compare(a.key, b.key), cmp.Compare(a.row, b.row))
	})
	entries := make([]entry, 0, len(files))
	var bytes []byte
	var rows []int
	for i, file := range files {
		if rows = append(rows, file.row); i+1 < len(files) && files[i+1].hash == file.hash && files[i+1].key == file.key {
			continue
		}
		start := len(bytes)
		bytes, rows = p.appendRecord(appendText(bytes, file.key), table, rows), rows[:0]
		entries = append(entries, entry{file.hash, start, len(bytes)})
	}
	return entries, string(bytes), nil
}
