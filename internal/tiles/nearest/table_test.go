package nearest_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"example.org/velopir/internal/tiles/cell"
	"example.org/velopir/internal/tiles/nearest"
)

const step = 0x1p-23

func search(k int, within float64) nearest.Search {
	return nearest.Search{K: k, Within: within, Step: step}
}

// numbered puts positions on the grid, each with its row as its payload.
func numbered(step float64, positions [][2]float64) []nearest.Point {
	points := make([]nearest.Point, len(positions))
	for row, p := range positions {
		points[row] = point(step, p[0], p[1], strconv.Itoa(row))
	}
	return points
}

func point(step, lat, lon float64, payload string) nearest.Point {
	return nearest.Point{Lat: int64(math.Round(lat / step)), Lon: int64(math.Round(lon / step)), Payload: []byte(payload)}
}

func anywhere(random *rand.Rand) [2]float64 {
	return [2]float64{math.Asin(2*random.Float64()-1) * 180 / math.Pi, 360*random.Float64() - 180}
}

// table is points that have been cut into tiles.
type table struct {
	search nearest.Search
	points []nearest.Point
	index  *cell.Index
	tiles  [][]byte
}

func cut(tb testing.TB, s nearest.Search, points []nearest.Point, tileBytes int) table {
	tb.Helper()
	encoded, tiles, err := cell.Cut(s.Points(rowsOf(points)), tileBytes)
	if err != nil {
		tb.Fatal(err)
	}
	index, err := cell.ParseIndex(encoded, len(tiles))
	if err != nil {
		tb.Fatal(err)
	}
	return table{s, points, index, tiles}
}

// sizes returns the bytes of all the tiles, and of the longest.
func (tab table) sizes() (total, longest int) {
	for _, tile := range tab.tiles {
		total += len(tile)
		longest = max(longest, len(tile))
	}
	return total, longest
}

func (tab table) place(lat, lon float64) cell.Place {
	return tab.index.Find(nearest.Position(lat, lon))
}

func (tab table) findIn(t *testing.T, place cell.Place, lat, lon float64) []nearest.Match {
	t.Helper()
	content, err := place.Content(tab.tiles[place.Tile])
	if err != nil {
		t.Fatal(err)
	}
	matches, err := tab.search.Find(content, lat, lon)
	if err != nil {
		t.Fatal(err)
	}
	return matches
}

func (tab table) find(t *testing.T, lat, lon float64) []nearest.Match {
	t.Helper()
	return tab.findIn(t, tab.place(lat, lon), lat, lon)
}

// check holds the answers at so many positions to the reference, and that to plain
// brute force at a few.
func (tab table) check(t *testing.T, positions int) {
	t.Helper()
	all := places(tab.search, tab.points)
	reference := newBox(all)
	random := rand.New(rand.NewPCG(11, uint64(tab.search.K)))
	for i := range positions {
		place, lat, lon := tab.position(random, i)
		from := s2Point(lat, lon)
		want := reference.nearest(tab.search, from)
		got := tab.findIn(t, place, lat, lon)
		if !tab.same(got, want) {
			t.Fatalf("at (%v, %v) in %v: got %q, want the rows %v", lat, lon, place.Cell, rows(got), want)
		}
		if i < positions/20_000+3 && !tab.same(got, bruteForce(tab.search, all, from)) {
			t.Fatalf("at (%v, %v), the reference differs from plain brute force", lat, lon)
		}
	}
}

func (tab table) same(got []nearest.Match, want []hit) bool {
	if len(got) != len(want) {
		return false
	}
	for i, w := range want {
		if !bytes.Equal(got[i].Payload, tab.points[w.row].Payload) || math.Abs(got[i].Metres-w.metres) > tie {
			return false
		}
	}
	return true
}

// position draws, by turns, the kinds of position where an answer could go wrong.
func (tab table) position(random *rand.Rand, turn int) (place cell.Place, lat, lon float64) {
	p := anywhere(random)
	lat, lon = p[0], p[1]
	if turn%2 == 0 && len(tab.points) > 0 {
		at := tab.points[random.IntN(len(tab.points))]
		lat, lon = float64(at.Lat)*tab.search.Step, float64(at.Lon)*tab.search.Step
	}
	switch turn % 10 {
	case 0, 1: // on a point, or anywhere
	case 2, 4: // from a centimetre to a few hundred kilometres off a point
		spread := math.Pow(10, 0.5-7.5*random.Float64())
		lat = min(max(lat+spread*random.NormFloat64(), -90), 90)
		lon = math.Remainder(lon+spread*random.NormFloat64(), 360)
	case 3, 6, 8: // on a cell's border, asked of that cell whichever side it falls on
		place = tab.place(lat, lon)
		if c := place.Cell; c.Bits[0] <= 30 && c.Bits[1] <= 31 {
			lat, lon = onBorder(random, c)
		}
		return place, lat, lon
	case 5: // on an edge or a corner of the cube
		lat, lon = onBorder(random, cell.Cell{Low: cell.Position{random.Uint32N(3) << 30, random.Uint32N(2) << 31}, Bits: [2]uint8{30, 31}})
	case 7: // on the antimeridian, or the meridian of another face's edge or middle
		lon = []float64{-180, 180, -180, 180, 0, 45, 90, -135}[random.IntN(8)]
	case 9: // on a pole, next to one, or on the equator
		lat = []float64{90, -90, 90 - step, step - 90, 0}[random.IntN(5)]
	}
	lat, lon = math.Round(lat/tab.search.Step)*tab.search.Step, math.Round(lon/tab.search.Step)*tab.search.Step
	return tab.place(lat, lon), lat, lon
}

// onBorder returns a position on a side of a cell, and one time in four on a corner.
func onBorder(random *rand.Rand, c cell.Cell) (lat, lon float64) {
	at := [2]float64{float64(random.IntN(2)), float64(random.IntN(2))}
	if random.IntN(4) > 0 {
		at[random.IntN(2)] = random.Float64()
	}
	for axis := range at {
		at[axis] = float64(c.Low[axis]) + math.Ldexp(at[axis], int(c.Bits[axis]))
	}
	return fromPlane(c.Low[0]>>30, c.Low[1]>>31, at[0], at[1])
}

func rowsOf(points []nearest.Point) nearest.Rows {
	places := make([][2]int32, len(points))
	for row, p := range points {
		places[row] = [2]int32{int32(p.Lat), int32(p.Lon)}
	}
	return nearest.Rows{Places: places, Payload: func(row int) string { return string(points[row].Payload) }}
}
