package main

import (
	"cmp"
	"math"
	"slices"

	"example.org/velopir/velopir"
)

// overlappingRows counts the rows that some lookup matches together with another,
// at the table's resolution. It takes M log M steps however many pairs there are.
func overlappingRows(table *velopir.Table) int {
	if table.Mode == velopir.IdM {
		return repeated(table.Rows, func(row *velopir.Row) string { return velopir.NormalizeID(row.ID) })
	}
	step := velopir.Resolution(table.LocationBits)
	cell := func(degrees float64) int64 { return int64(math.Round(degrees / step)) }
	if table.Mode == velopir.IntV {
		return intersecting(rectangles(table.Rows, cell))
	}
	return repeated(table.Rows, func(row *velopir.Row) [2]int64 {
		return [2]int64{cell(row.Point.Lat), (cell(row.Point.Lon) + cell(360)) % cell(360)}
	})
}

func repeated[K comparable](rows []velopir.Row, key func(*velopir.Row) K) int {
	alone := make(map[K]bool, len(rows))
	for i := range rows {
		k := key(&rows[i])
		_, seen := alone[k]
		alone[k] = !seen
	}
	count := len(rows)
	for _, is := range alone {
		if is {
			count--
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

func rectangles(rows []velopir.Row, cell func(float64) int64) (all []*rectangle) {
	upper := func(degrees, end float64) int64 {
		if degrees == end {
			return cell(degrees) + 1
		}
		return cell(degrees)
	}
	for i := range rows {
		b := rows[i].Box
		spans := [][2]float64{{b.West, b.East}}
		if b.West > b.East {
			spans = [][2]float64{{b.West, 180}, {-180, b.East}}
		}
		for _, span := range spans {
			r := &rectangle{south: cell(b.South), north: upper(b.North, 90), west: cell(span[0]), east: upper(span[1], 180), row: i}
			if r.south < r.north && r.west < r.east {
				all = append(all, r)
			}
		}
	}
	return all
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
