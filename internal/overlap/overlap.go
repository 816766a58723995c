// Package overlap counts the rows of a table that share a place with another. It
// takes M log M steps however many pairs there are.
package overlap

import (
	"cmp"
	"hash/maphash"
	"slices"

	"example.org/velopir/internal/engine"
)

// Locations counts the rows whose point or identifier another row has too. It keeps
// only a 64-bit hash of each, so a million rows are miscounted once in 30 million runs.
func Locations(rows int, location func(row int) (engine.Location, error)) (count int) {
	seed, hashes := maphash.MakeSeed(), make([]uint64, 0, rows)
	for row := range rows {
		if l, err := location(row); err == nil {
			hashes = append(hashes, maphash.Comparable(seed, l))
		}
	}
	slices.Sort(hashes)
	for i, hash := range hashes {
		if i > 0 && hashes[i-1] == hash || i+1 < len(hashes) && hashes[i+1] == hash {
			count++
		}
	}
	return count
}

// rectangle is a box on the grid, or its part on one side of the antimeridian.
// Its northern and eastern edges lie outside it.
type rectangle struct {
	south, north, west, east int64
	row                      int
	meets                    int // rectangles, with itself
}

// Boxes counts the rows whose rectangles, none of them empty, meet another row's.
func Boxes(rows int, rectangles func(row int) []engine.Rectangle) int {
	all := make([]*rectangle, 0, rows)
	for row := range rows {
		for _, r := range rectangles(row) {
			all = append(all, &rectangle{south: r[0], north: r[1], west: r[2], east: r[3], row: row})
		}
	}
	return intersecting(all)
}

// intersecting sweeps from west to east. Of the rectangles that share a latitude
// with r, it meets those that begin before its end, less those that end by its start.
func intersecting(all []*rectangle) int {
	edges := make([]int64, 0, 2*len(all))
	for _, r := range all {
		edges = append(edges, r.south, r.north)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for _, r := range all { // from here on, latitudes are ranks
		south, _ := slices.BinarySearch(edges, r.south)
		north, _ := slices.BinarySearch(edges, r.north)
		r.south, r.north = int64(south), int64(north)
	}
	starts := slices.SortedFunc(slices.Values(all), func(a, b *rectangle) int { return cmp.Compare(a.west, b.west) })
	ends := slices.SortedFunc(slices.Values(all), func(a, b *rectangle) int { return cmp.Compare(a.east, b.east) })
	begun, ended := newSpans(len(edges)), newSpans(len(edges))
	for _, r := range ends {
		for ; len(starts) > 0 && starts[0].west < r.east; starts = starts[1:] {
			starts[0].meets -= ended.meeting(starts[0])
			begun.add(starts[0])
		}
		r.meets += begun.meeting(r)
		ended.add(r)
	}
	count, lastRow := 0, -1
	for _, r := range all {
		if r.meets > 1 && r.row != lastRow {
			count, lastRow = count+1, r.row
		}
	}
	return count
}

// spans counts ranges of latitude by their two ends.
type spans struct{ souths, norths fenwick }

func newSpans(ranks int) spans { return spans{make(fenwick, ranks+1), make(fenwick, ranks+1)} }

func (s spans) add(r *rectangle) {
	s.souths.add(r.south)
	s.norths.add(r.north)
}

func (s spans) meeting(r *rectangle) int { return s.souths.below(r.north) - s.norths.below(r.south+1) }

// fenwick is a binary indexed tree of counts.
type fenwick []int32

func (f fenwick) add(rank int64) {
	for i := int(rank) + 1; i < len(f); i += i & -i {
		f[i]++
	}
}

func (f fenwick) below(rank int64) (count int) {
	for i := rank; i > 0; i -= i & -i {
		count += int(f[i])
	}
	return count
}
