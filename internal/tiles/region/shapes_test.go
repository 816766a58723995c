package region

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/velopir/internal/tiles/cell"
)

// scribbles are shapes of every kind: crossing, degenerate, wrapped and overlapping.
func scribbles(random *rand.Rand, count int, quarterTurn, reach int64) []Shape {
	rows := make([]Shape, count)
	for i := range rows {
		centre := point{between(random, -quarterTurn, quarterTurn), between(random, -3*quarterTurn, 3*quarterTurn)}
		near := func(axis int, limit int64) int64 {
			return max(-limit, min(limit, centre[axis]+between(random, -reach, reach)))
		}
		for range 1 + random.IntN(2) {
			rings := make([][]point, 1+random.IntN(2))
			for j := range rings {
				for range random.IntN(7) {
					rings[j] = append(rings[j], point{near(lat, quarterTurn), near(lon, 4*quarterTurn)})
				}
			}
			rows[i].Parts = append(rows[i].Parts, rings)
		}
	}
	return numbered(rows)
}

func TestEveryPositionOfSmallWorlds(t *testing.T) {
	const quarterTurn = 4
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		// Scaled up, the same positions lie on the same borders, and products overflow 64 bits.
		scale := []int64{1, 1, fineTurn / quarterTurn}[seed%3]
		rows := scribbles(random, 4, quarterTurn, between(random, 2, 20))
		for _, row := range rows {
			for _, ring := range slices.Concat(row.Parts...) {
				for i, v := range ring {
					ring[i] = point{v[lat] * scale, v[lon] * scale}
				}
			}
		}
		firstOnly := seed%2 == 0
		root := Shapes(rows, quarterTurn*scale, firstOnly)
		tiles := cut(t, root, 1+root.Size()/2, FindShapes)
		for y := int64(-quarterTurn); y <= quarterTurn; y++ {
			for x := int64(-2 * quarterTurn); x <= 2*quarterTurn; x++ {
				p := point{y * scale, x * scale}
				want := rowsWhere(rows, func(s Shape) bool { return bruteForce(s, p, quarterTurn*scale) })
				tiles.expect(p, want, firstOnly)
				if scale == 1 {
					cutToTheLastStep(t, root, p).expect(p, want, firstOnly)
				}
			}
		}
	}
}

// cutToTheLastStep returns a table that answers for p from the least cell around it.
func cutToTheLastStep(t *testing.T, content cell.Content, p point) table {
	t.Helper()
	c := cell.Whole()
	for axis, low, high, ok := content.Halve(); ok; axis, low, high, ok = content.Halve() {
		lowCell, highCell := c.Halves(axis)
		content, c = low, lowCell
		if w := windowOf(highCell); w.holds(p) {
			content, c = high, highCell
		}
	}
	return cut(t, content, cell.MaxTileBytes, func(bytes []byte, _ cell.Cell, p cell.Position) ([][]byte, error) {
		return FindShapes(bytes, c, p)
	})
}

func TestEdgesThatAShapeHolds(t *testing.T) {
	tiles := cut(t, Shapes(numbered([]Shape{
		polygon(square(0, 0, 10)),
		polygon(square(80, 170, 10)),
		polygon(square(80, -180, 10)),
		polygon(square(-90, 170, 20), square(-85, -175, 2)),
		polygon([]point{{40, -190}, {40, 190}, {50, 190}, {50, -190}}),
	}), 90, false), 40, FindShapes)
	for p, want := range map[point][]int{
		{0, 0}: {0}, {0, 5}: {0}, {5, 0}: {0}, {10, 5}: nil, {5, 10}: nil, {10, 0}: nil, {0, 10}: nil,
		{90, 175}: {1}, {85, 180}: {1}, {90, 180}: {1}, {90, -180}: {2}, {90, -170}: nil,
		{-90, 180}: {3}, {-90, -180}: {3}, {-80, -171}: {3}, {-84, -174}: nil, {-80, -170}: nil,
		{45, 175}: {4}, {45, -175}: {4}, {45, 181}: nil,
	} {
		tiles.expect(p, want, false)
	}
}

// tessellation covers the world with triangles on a shaken lattice, wound either way.
func tessellation(random *rand.Rand, quarterTurn, step int64) (rows []Shape) {
	corners := map[point]point{}
	corner := func(y, x int64) point {
		if _, ok := corners[point{y, x}]; !ok {
			v := point{y, x}
			for axis, limit := range world(quarterTurn).last {
				if v[axis] != limit && v[axis] != -limit {
					v[axis] += between(random, -step/6, step/6)
				}
			}
			corners[point{y, x}] = v
		}
		return corners[point{y, x}]
	}
	for y := -quarterTurn; y < quarterTurn; y += step {
		for x := -2 * quarterTurn; x < 2*quarterTurn; x += step {
			a, b := corner(y, x), corner(y+step, x+step)
			rows = append(rows, polygon([]point{a, b, corner(y, x+step)}), polygon([]point{a, b, corner(y+step, x)}))
		}
	}
	return numbered(rows)
}

func TestEachPositionIsOnExactlyOneSide(t *testing.T) {
	const quarterTurn = 48
	tiles := cut(t, Shapes(tessellation(rand.New(rand.NewPCG(1, 0)), quarterTurn, 6), quarterTurn, false), 200, FindShapes)
	if tiles.index.Cells() < 100 {
		t.Errorf("only %d cells", tiles.index.Cells())
	}
	for y := int64(-quarterTurn); y <= quarterTurn; y++ {
		for x := int64(-2 * quarterTurn); x <= 2*quarterTurn; x++ {
			if rows := tiles.rowsAt(point{y, x}); len(rows) != 1 {
				t.Fatalf("(%d, %d) is in rows %v", y, x, rows)
			}
		}
	}
}

func TestShapesThatResistHalving(t *testing.T) {
	var oneEdge, bands []Shape
	for i := range int64(1000) {
		oneEdge = append(oneEdge, polygon([]point{{0, 0}, {1e8, 1e8}, {0, 1e8 + 1e4*i}}))
		bands = append(bands, polygon([]point{{1e4 * i, -1e9}, {1e4 * i, 1e9}, {1e4*i + 1e4, 1e9}, {1e4*i + 1e4, -1e9}}))
	}
	long := numbered([]Shape{polygon(square(0, 0, 1e8)), polygon(square(1e7, 1e8, 1e8))})
	long[0].Payload = append(long[0].Payload, make([]byte, 60000)...)
	for name, c := range map[string]struct {
		rows         []Shape
		size, widest int
	}{
		"one edge":     {numbered(oneEdge), 1 << 20, 32 << 10},
		"thin bands":   {numbered(bands), 32 << 10, 4 << 10},
		"a long value": {long, 1 << 20, 64 << 10},
	} {
		tiles := cut(t, Shapes(c.rows, fineTurn, false), 4096, FindShapes)
		if tiles.size > c.size || tiles.widest > c.widest {
			t.Errorf("%s: %d bytes in tiles of up to %d", name, tiles.size, tiles.widest)
		}
		p := point{5e6, 1e8 - 1}
		tiles.expect(p, rowsWhere(c.rows, func(s Shape) bool { return bruteForce(s, p, fineTurn) }), false)
	}
}

// coasts are ragged round islands side by side.
func coasts(count, vertices int) []Shape {
	random := rand.New(rand.NewPCG(1, 0))
	across := int(math.Ceil(math.Sqrt(float64(count))))
	pitch := float64(fineTurn / across)
	rows := make([]Shape, count)
	for i := range rows {
		ring := make([]point, vertices)
		for j := range ring {
			sin, cos := math.Sincos(2 * math.Pi * float64(j) / float64(vertices))
			radius := 0.35 + 0.05*math.Sin(200*cos) + 0.1*random.Float64()/math.Sqrt(float64(vertices))
			ring[j] = point{int64(pitch * (float64(i/across) + radius*sin)), int64(pitch * (float64(i%across) + radius*cos))}
		}
		rows[i] = polygon(ring)
	}
	return numbered(rows)
}

func BenchmarkShapes(b *testing.B) {
	for name, size := range map[string][2]int{"1x5000000": {1, 5e6}, "500x1000": {500, 1000}, "5000x1000": {5000, 1000}, "1000000x5": {1e6, 5}} {
		b.Run(name, func(b *testing.B) {
			rows := coasts(size[0], size[1])
			b.Run("cut", func(b *testing.B) { benchmarkCut(b, func() cell.Content { return Shapes(rows, fineTurn, true) }) })
			b.Run("area", func(b *testing.B) {
				for b.Loop() {
					for _, row := range rows {
						row.Area()
					}
				}
			})
			b.Run("overlapping", func(b *testing.B) {
				for b.Loop() {
					Overlapping(rows, fineTurn)
				}
			})
		})
	}
}

func benchmarkCut(b *testing.B, root func() cell.Content) {
	b.Helper()
	b.ReportAllocs()
	var tiles table
	for b.Loop() {
		tiles = cut(b, root(), 4096, nil)
	}
	b.ReportMetric(float64(tiles.index.Cells()), "cells")
	b.ReportMetric(float64(len(tiles.tiles)), "tiles")
	b.ReportMetric(float64(tiles.size), "bytes")
	b.ReportMetric(float64(tiles.widest), "bytes/tile")
}
