package nearest_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/velopir/internal/tiles/cell"
	"example.org/velopir/internal/tiles/nearest"
)

func TestAnswersAreThoseOfBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for name, c := range map[string]struct {
		step      float64
		positions [][2]float64
	}{
		"no point":         {step, nil},
		"fewer than K":     {step, scattered(2)},
		"scattered":        {step, scattered(2000)},
		"lattice":          {step, lattice()},
		"on whole degrees": {1, scattered(2000)},
		"on a parallel":    {step, parallel(120, 40)},
		"on the equator":   {step, parallel(120, 0)},
		"on a circle":      {step, circle(200, 48, 11, 2)},
		"on three spots": {step, generate(900, func(i int) [2]float64 {
			return [][2]float64{{90, float64(i%360 - 180)}, {10, 180 * float64(1-i%2*2)}, {-3, 4}}[i%3]
		})},
		// Across an edge of the cube. From the opposite meridian, some of these distances differ
		// by the very width of a tie, which two libraries may round either way.
		"within two metres": {step, generate(500, func(int) [2]float64 {
			return [2]float64{35 + 2e-5*random.Float64(), 135 + 2e-5*(random.Float64()-0.5)}
		})},
	} {
		for _, s := range []nearest.Search{{K: 1}, {K: 3, Within: 600_000}, {K: 2, Within: 0.1}, {K: 16, Within: 1e9}} {
			t.Run(fmt.Sprintf("%s/K=%d", name, s.K), func(t *testing.T) {
				s.Step = c.step
				cut(t, s, numbered(s.Step, c.positions), 150+25*s.K).check(t, 1000)
			})
		}
	}
}

func rows(matches []nearest.Match) string {
	var names [][]byte
	for _, m := range matches {
		names = append(names, m.Payload)
	}
	return string(bytes.Join(names, []byte(" ")))
}

func TestEquallyNearPointsComeInRowOrder(t *testing.T) {
	for name, c := range map[string]struct {
		from      [2]float64
		positions [][2]float64
	}{
		"east and west":            {[2]float64{48, 11.5}, [][2]float64{{49, 12.75}, {49, 10.25}}},
		"north and south":          {[2]float64{48, 11}, [][2]float64{{48.25, 11}, {47.75, 11}}},
		"across the antimeridian":  {[2]float64{-16, 179.5}, [][2]float64{{-17, 178}, {-17, -179}}},
		"on the antimeridian":      {[2]float64{5, 170}, [][2]float64{{7, 180}, {7, -180}}},
		"on a pole":                {[2]float64{70, 20}, [][2]float64{{90, -100}, {90, 20}, {90, 33}}},
		"from a pole":              {[2]float64{-90, 77}, parallel(16, -61)},
		"over a pole":              {[2]float64{80, 0}, [][2]float64{{85, 180}, {65, 0}}},
		"with coordinates swapped": {[2]float64{0, 0}, [][2]float64{{13, 29}, {29, 13}, {-29, 13}}},
		"around the antipode":      {[2]float64{30, 40}, [][2]float64{{-30 + step, -140}, {-30 - step, -140}}},
	} {
		t.Run(name, func(t *testing.T) {
			for range 2 {
				points := numbered(step, c.positions)
				got := cut(t, search(16, 0), points, 4096).find(t, c.from[0], c.from[1])
				if !slices.EqualFunc(got, points, func(m nearest.Match, p nearest.Point) bool {
					return bytes.Equal(m.Payload, p.Payload) && m.Metres == got[0].Metres
				}) {
					t.Errorf("got %v, want all the rows in order, at one distance", got)
				}
				slices.Reverse(c.positions)
			}
		})
	}
}

func TestPointsOnOneCircle(t *testing.T) {
	t.Run("a parallel ties at both poles", func(t *testing.T) {
		tab := cut(t, search(3, 0), numbered(step, parallel(1440, 89.875)), 4096)
		for _, lat := range []float64{90, -90} {
			if got := rows(tab.find(t, lat, 12)); got != "0 1 2" {
				t.Errorf("at latitude %v: got the rows %s, want 0 1 2", lat, got)
			}
		}
		if total, longest := tab.sizes(); longest > 16<<10 || total > 1<<20 {
			t.Errorf("the longest tile has %d bytes and all have %d", longest, total)
		}
	})
	t.Run("around the centre and the antipode", func(t *testing.T) {
		s := search(2, 0)
		points := numbered(step, circle(2000, 48, 11, 1))
		tab, all := cut(t, s, points, 4096), places(s, points)
		for steps := 0.0; steps < 1<<22; steps = 2*steps + 1 {
			for _, at := range [][2]float64{{48 + steps*step, 11}, {-48, -169 - steps*step}} {
				if got, want := tab.find(t, at[0], at[1]), bruteForce(s, all, s2Point(at[0], at[1])); !tab.same(got, want) {
					t.Errorf("at %v: got %v, want %v", at, got, want)
				}
			}
		}
	})
}

// Around their antipode, the chords to such points are all but equal.
func TestPointsInOneRoomThinOut(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	points := numbered(step, generate(5000, func(int) [2]float64 {
		return [2]float64{48 + 1e-4*random.Float64(), 11 + 1e-4*random.Float64()}
	}))
	if _, longest := cut(t, search(1, 0), points, 1024).sizes(); longest > 1024 {
		t.Errorf("a tile has %d bytes, want at most 1024", longest)
	}
}

func TestOnlyKPointsOfOneSpotAreKept(t *testing.T) {
	s := search(2, 0)
	points := numbered(step, generate(452, func(i int) [2]float64 { return [2]float64{90, float64(i % 180)} }))
	if got, want := s.Points(rowsOf(points)).Append(nil), s.Points(rowsOf(points[:2])).Append(nil); !bytes.Equal(got, want) {
		t.Errorf("the content has %d bytes, want the %d of the first two points", len(got), len(want))
	}
}

// All of the equator misses this limit by a metre. Proving so would take millions of arcs.
func TestALimitThatAWholeSideJustMisses(t *testing.T) {
	s := search(1, radius*math.Pi/2-1)
	content := s.Points(rowsOf(numbered(step, [][2]float64{{90, 0}})))
	for range 5 { // three cuts part the faces, and the fifth follows the equator
		_, content, _, _ = content.Halve()
	}
	encoded := content.Append(nil)
	if got, err := s.Find(encoded, 0, -10); encoded[0] != 1 || err != nil || len(got) > 0 {
		t.Errorf("got %v and %v from % x, want the point kept but not found", got, err, encoded)
	}
}

func TestLimitIncludesItsEnd(t *testing.T) {
	points := numbered(step, [][2]float64{{1, 1}})
	metres := cut(t, search(1, 0), points, 512).find(t, 0, 0)[0].Metres
	for within, want := range map[float64]string{metres: "0", metres - 1e-6: ""} {
		if got := rows(cut(t, search(1, within), points, 512).find(t, 0, 0)); got != want {
			t.Errorf("within %v m: got the rows %q, want %q", within, got, want)
		}
	}
}

func TestAdvisedTilesHoldLongAndEmptyPayloads(t *testing.T) {
	for name, length := range map[string]func(row int) int{
		"empty":    func(int) int { return 0 },
		"one long": func(row int) int { return map[int]int{7: 64 << 10}[row] },
		"all long": func(row int) int { return 3000 + row },
	} {
		t.Run(name, func(t *testing.T) {
			points := numbered(step, scattered(300))
			for row := range points {
				points[row].Payload = bytes.Repeat([]byte{byte(row)}, length(row))
			}
			s := search(2, 0)
			tileBytes := s.TileBytes(rowsOf(points))
			tab := cut(t, s, points, tileBytes)
			if _, longest := tab.sizes(); longest > tileBytes || tileBytes%512 != 0 {
				t.Errorf("advised %d bytes, and a tile has %d", tileBytes, longest)
			}
			tab.check(t, 300)
		})
	}
}

func TestContentsKnowTheirSizeAndDoNotChange(t *testing.T) {
	var walk func(c cell.Content)
	walk = func(c cell.Content) {
		before := c.Append([]byte("x"))
		if len(before) != 1+c.Size() {
			t.Fatalf("a content of size %d added %d bytes", c.Size(), len(before)-1)
		}
		if c.Size() > 300 {
			_, low, high, _ := c.Halve()
			walk(low)
			walk(high)
		}
		if !bytes.Equal(c.Append([]byte("x")), before) {
			t.Fatal("halving changed a content")
		}
	}
	walk(search(2, 0).Points(rowsOf(numbered(step, scattered(1000)))))
}

// The hash holds on every architecture. The lattice's ties make it depend on the last bit.
func TestTheBytesAreAlwaysTheSame(t *testing.T) {
	hash := sha256.New()
	for _, p := range lattice() {
		fmt.Fprint(hash, nearest.Position(p[0], p[1]))
	}
	for _, tile := range cut(t, search(2, 900_000), numbered(step, lattice()), 256).tiles {
		hash.Write(tile)
	}
	const want = "ca2b1bae93ff8d94"
	if got := fmt.Sprintf("%x", hash.Sum(nil)[:8]); got != want {
		t.Errorf("the hash is %s, want %s", got, want)
	}
}

func TestPositionInvertsTheDocumentedProjection(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 10_000 {
		want := cell.Position{random.Uint32N(3 << 30), random.Uint32()}
		lat, lon := fromPlane(want[0]>>30, want[1]>>31, float64(want[0])+0.001, float64(want[1])+0.999)
		if got := nearest.Position(lat, lon); got != want {
			t.Fatalf("(%v, %v) is at %v, want %v", lat, lon, got, want)
		}
	}
}
