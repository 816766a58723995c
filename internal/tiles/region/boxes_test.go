package region

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/velopir/internal/tiles/cell"
)

func boxesAt(rows []Box, p point) []int {
	return rowsWhere(rows, func(b Box) bool {
		return slices.ContainsFunc(b.Rectangles, func(r [4]int64) bool {
			return r[0] <= p[lat] && p[lat] < r[1] && r[2] <= p[lon] && p[lon] < r[3]
		})
	})
}

func makeBoxes(count, padding int, rectangle func(i int64) [4]int64) []Box {
	rows := make([]Box, count)
	for i := range rows {
		rows[i] = Box{[][4]int64{rectangle(int64(i))}, append(payload(i), make([]byte, padding)...)}
	}
	return rows
}

func randomBoxes(count, padding int, size int64) []Box {
	random := rand.New(rand.NewPCG(1, 0))
	return makeBoxes(count, padding, func(int64) [4]int64 {
		south, west := between(random, -fineTurn, fineTurn-size), between(random, -2*fineTurn, 2*fineTurn-size)
		return [4]int64{south, south + between(random, 1, size), west, west + between(random, 1, size)}
	})
}

func TestEveryPositionAmongBoxes(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		code := func() int64 { return between(random, -8, 8) }
		rows := make([]Box, random.IntN(20))
		for i := range rows {
			rows[i].Payload = payload(i)
			for range random.IntN(6) {
				rows[i].Rectangles = append(rows[i].Rectangles, [4]int64{code(), code(), code(), code()})
			}
		}
		firstOnly := seed%2 == 0
		tiles := cut(t, Boxes(rows, firstOnly), 1+random.IntN(40), FindBoxes)
		for i := range int64(19 * 19) {
			p := point{i/19 - 9, i%19 - 9}
			tiles.expect(p, boxesAt(rows, p), firstOnly)
		}
	}
}

func TestEmptyPayloadsAndTheEndsOfThePlane(t *testing.T) {
	everywhere := Box{Rectangles: [][4]int64{{-origin, origin, -origin, origin + 1}}}
	tiles := cut(t, Boxes([]Box{everywhere, everywhere}, false), 4096, FindBoxes)
	tiles.expect(point{-origin, -origin}, []int{0, 0}, false)
	tiles.expect(point{origin - 1, origin - 1}, []int{0, 0}, false)
}

func TestBoxesThatResistHalving(t *testing.T) {
	bands := makeBoxes(10000, 0, func(i int64) [4]int64 { return [4]int64{1e4 * i, 1e4*i + 1e4, -1e9, 1e9} })
	nested := func(i int64) [4]int64 { return [4]int64{-1e5 * i, 1e5 * i, -1e5 * i, 1e5 * i} }
	repeated := makeBoxes(100, 60000, func(int64) [4]int64 { return [4]int64{1, 1e8 + 1, 1, 1e8 + 1} })
	for name, c := range map[string]struct {
		rows         []Box
		firstOnly    bool
		size, widest int
	}{
		"thin bands":          {bands, false, 200 << 10, 4 << 10},
		"nested":              {makeBoxes(5000, 0, nested), true, 2 << 20, 4 << 10},
		"nested, long values": {makeBoxes(300, 20000, nested), true, 128 << 20, 1 << 20},
		"big, first":          {randomBoxes(5000, 0, fineTurn), true, 256 << 10, 4 << 10},
		"big, all":            {randomBoxes(5000, 0, fineTurn), false, 2 << 20, 32 << 10},
		"big, long values":    {randomBoxes(2000, 2000, fineTurn), true, 8 << 20, 8 << 10},
		"repeated":            {repeated, true, 64 << 10, 64 << 10},
	} {
		tiles := cut(t, Boxes(c.rows, c.firstOnly), 4096, FindBoxes)
		if tiles.size > c.size || tiles.widest > c.widest {
			t.Errorf("%s: %d bytes in tiles of up to %d", name, tiles.size, tiles.widest)
		}
		for i := 0; i < len(c.rows); i += 50 {
			r := c.rows[i].Rectangles[0]
			for _, p := range []point{{r[0], r[2]}, {r[1], r[3] - 1}} {
				tiles.expect(p, boxesAt(c.rows, p), c.firstOnly)
			}
		}
	}
}

func BenchmarkBoxes(b *testing.B) {
	for _, count := range []int{1e5, 1e6} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			rows := randomBoxes(count, 5, 1<<17)
			benchmarkCut(b, func() cell.Content { return Boxes(rows, true) })
		})
	}
}
