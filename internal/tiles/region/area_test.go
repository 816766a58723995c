package region

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestArea(t *testing.T) {
	reversed := square(2, 2, 6)
	slices.Reverse(reversed)
	for name, c := range map[string]struct {
		shape Shape
		want  float64
	}{
		"nothing":            {Shape{Parts: [][][]point{nil, {nil, {{1, 1}, {5, 5}}}}}, 0},
		"triangle":           {polygon([]point{{0, 0}, {0, 3}, {3, 0}}), 4.5},
		"hole":               {polygon(square(0, 0, 10), reversed), 64},
		"hole first":         {polygon(square(2, 2, 6), square(0, 0, 10)), 64},
		"island in a hole":   {polygon(square(0, 0, 10), square(2, 2, 6), square(4, 4, 2)), 68},
		"rings side by side": {polygon(square(0, 0, 2), square(0, 5, 3), square(0, 9, 3)), 22},
		"rings that overlap": {polygon(square(0, 0, 4), square(2, 2, 4)), 24},
		"parts that overlap": {Shape{Parts: [][][]point{{square(0, 0, 4)}, {square(2, 2, 4)}}}, 28},
		"bow tie":            {polygon([]point{{0, 0}, {10, 10}, {0, 10}, {10, 0}}), 50},
		"two worlds":         {polygon([]point{{-fineTurn, -4 * fineTurn}, {-fineTurn, 4 * fineTurn}, {fineTurn, 4 * fineTurn}, {fineTurn, -4 * fineTurn}}), 16 * fineTurn * fineTurn},
	} {
		if got := c.shape.Area(); got != c.want {
			t.Errorf("%s: area %v, want %v", name, got, c.want)
		}
	}
}

func TestAreaIsWhatAShapeHoldsWhereverItLies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, shape := range scribbles(random, 60, 1000, 100) {
		area := shape.Area()
		all := slices.Concat(slices.Concat(shape.Parts...)...)
		if len(all) == 0 {
			continue
		}
		bounds, held := around(all...), 0.0
		tiles := cut(t, Shapes([]Shape{shape}, fineTurn, false), 4096, FindShapes)
		for y := bounds.low[lat]; y <= bounds.last[lat]; y++ {
			for x := bounds.low[lon]; x <= bounds.last[lon]; x++ {
				held += float64(len(tiles.rowsAt(point{y, x})))
			}
		}
		if math.Abs(area-held) > 100+held/20 {
			t.Errorf("%v has area %v, and holds %v positions", shape, area, held)
		}
		for _, ring := range slices.Concat(shape.Parts...) {
			slices.Reverse(ring)
			for i := range ring {
				ring[i] = point{ring[i][lat] + 7e8, ring[i][lon] - 29e8}
			}
		}
		if moved := shape.Area(); moved != area {
			t.Errorf("area %v became %v when the shape was moved and reversed", area, moved)
		}
	}
}
