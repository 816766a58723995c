package region

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOverlapping(t *testing.T) {
	spiked := []point{{0, 0}, {0, 4}, {2, 4}, {2, 30}, {2, 4}, {4, 4}, {4, 0}}
	for name, c := range map[string]struct {
		rows []Shape
		want int
	}{
		"none":              {nil, 0},
		"a shared border":   {[]Shape{polygon(square(0, 0, 10)), polygon(square(3, 10, 4))}, 0},
		"an enclave":        {[]Shape{polygon(square(0, 0, 10), square(2, 2, 3)), polygon(square(2, 2, 3))}, 0},
		"a spike":           {[]Shape{polygon(spiked), polygon(square(0, 10, 4))}, 0},
		"one row's parts":   {[]Shape{{Parts: [][][]point{{square(0, 0, 4)}, {square(2, 2, 4)}}}}, 0},
		"twins":             {[]Shape{polygon(square(5, 5, 3)), polygon(square(20, 0, 3)), polygon(square(5, 5, 3))}, 2},
		"nested":            {[]Shape{polygon(square(0, 0, 10)), polygon(square(2, 2, 3)), polygon(square(6, 6, 1))}, 3},
		"across 180":        {[]Shape{polygon(square(0, 170, 20)), polygon(square(5, -175, 2))}, 2},
		"touching over 180": {[]Shape{polygon(square(0, 170, 10)), polygon(square(0, -180, 10))}, 0},
	} {
		if got := Overlapping(c.rows, 90); got != c.want {
			t.Errorf("%s: %d rows overlap, want %d", name, got, c.want)
		}
	}
}

// overlappingByBands cuts the plane at every vertex and crossing, in fractions, and walks
// along the middle of each band. It does not wrap.
func overlappingByBands(rows []Shape) int {
	type edge struct {
		a, b point
		part [2]int
		lon  *big.Rat
	}
	var edges []edge
	var lats []*big.Rat
	for i, row := range rows {
		for j, rings := range row.Parts {
			for _, ring := range rings {
				for k, a := range ring {
					edges = append(edges, edge{a: a, b: ring[(k+1)%len(ring)], part: [2]int{i, j}})
					lats = append(lats, big.NewRat(a[lat], 1))
				}
			}
		}
	}
	for i, e := range edges {
		for _, f := range edges[:i] {
			dy, dx, fy, fx := e.b[lat]-e.a[lat], e.b[lon]-e.a[lon], f.b[lat]-f.a[lat], f.b[lon]-f.a[lon]
			if d, n := dx*fy-dy*fx, (f.a[lon]-e.a[lon])*fy-(f.a[lat]-e.a[lat])*fx; d != 0 && 0 < n*d && n*d < d*d {
				lats = append(lats, big.NewRat(e.a[lat]*d+n*dy, d))
			}
		}
	}
	slices.SortFunc(lats, (*big.Rat).Cmp)
	lats = slices.CompactFunc(lats, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
	found := map[int]bool{}
	for i := 1; i < len(lats); i++ {
		y := new(big.Rat).Add(lats[i-1], lats[i])
		y.Mul(y, big.NewRat(1, 2))
		var met []edge
		for _, e := range edges {
			if y.Cmp(big.NewRat(e.a[lat], 1)) != y.Cmp(big.NewRat(e.b[lat], 1)) {
				e.lon = new(big.Rat).Sub(y, big.NewRat(e.a[lat], 1))
				e.lon.Mul(e.lon, big.NewRat(e.b[lon]-e.a[lon], e.b[lat]-e.a[lat])).Add(e.lon, big.NewRat(e.a[lon], 1))
				met = append(met, e)
			}
		}
		slices.SortFunc(met, func(e, f edge) int { return e.lon.Cmp(f.lon) })
		inside := map[[2]int]bool{}
		for j := 1; j < len(met); j++ {
			inside[met[j-1].part] = !inside[met[j-1].part]
			for p := range inside {
				for q := range inside {
					if inside[p] && inside[q] && p[0] != q[0] && met[j-1].lon.Cmp(met[j].lon) < 0 {
						found[p[0]] = true
					}
				}
			}
		}
	}
	return len(found)
}

func TestOverlappingAgainstFractions(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		rows := scribbles(random, 3, 2, 2)
		if seed%10 == 0 {
			rows = scribbles(random, 25, 12, 2)
		}
		if got, want := Overlapping(rows, 90), overlappingByBands(rows); got != want {
			t.Fatalf("%d rows overlap, want %d, of %v", got, want, rows)
		}
	}
}

func TestOneFaultInATessellation(t *testing.T) {
	rows := tessellation(rand.New(rand.NewPCG(1, 0)), fineTurn, fineTurn/16)
	if got := Overlapping(rows, fineTurn); got != 0 {
		t.Errorf("%d rows overlap, want none", got)
	}
	if got := Overlapping(append(rows, rows[1234]), fineTurn); got != 2 {
		t.Errorf("%d rows overlap, want a triangle and its twin", got)
	}
}

// A window may show one of a spike's edges, and not the shorter one that cancels it further on.
func TestASpikeAcrossWindows(t *testing.T) {
	rows := []Shape{polygon([]point{{0, 0}, {0, 70}, {70, 70}, {0, 70}, {0, 40}}), polygon([]point{{-5, 45}, {5, 60}, {-30, 1}})}
	all := worldOutline(rows, 90, false)
	west, found := all.within(window{point{-50, -10}, point{50, 30}}, false), make(overlaps, 2)
	found.search(&west)
	if slices.Contains(found, true) {
		t.Error("a line overlaps a triangle")
	}
}
