// Package synthetic generates tables of a given shape, in which no two rows match
// the same query.
package synthetic

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"

	"example.org/velopir/velopir"
)

// Shape is all that a circuit's time depends on.
type Shape struct {
	Mode         velopir.Mode
	Encoding     velopir.Encoding
	Rows         int
	LocationBits int
	ValueBits    int
}

// tiling splits the coordinates that fit l_I into a square of tiles, one to a row.
type tiling struct {
	step  float64
	side  int
	reach [2]int // the steps on either side of 0, in latitude and longitude
}

func (s Shape) tiling() tiling {
	t := tiling{step: velopir.Resolution(s.LocationBits), side: int(math.Ceil(math.Sqrt(float64(s.Rows))))}
	for axis, limit := range [2]float64{90, 180} {
		t.reach[axis] = int(min(limit/t.step, math.Ldexp(1, s.LocationBits-1))) - 1
	}
	return t
}

// span draws the two ends of a stretch within a tile.
func (t tiling) span(axis, tile int, random *rand.Rand) (low, high float64) {
	width := 2 * t.reach[axis] / t.side
	start := random.IntN(width)
	end, origin := start+1+random.IntN(width-start), tile*width-t.reach[axis]
	return float64(origin+start) * t.step, float64(origin+end) * t.step
}

func (t tiling) box(tile int, random *rand.Rand) (box velopir.Box) {
	box.South, box.North = t.span(0, tile/t.side, random)
	box.West, box.East = t.span(1, tile%t.side, random)
	return box
}

// Check says whether l_I has room for the rows.
func (s Shape) Check() error {
	fits := true // shapes and nearest points have no l_I
	switch s.Mode {
	case velopir.IdM:
		fits = uint64(s.Rows) <= 1<<s.LocationBits
	case velopir.IntV, velopir.CoV:
		t := s.tiling()
		fits = t.side <= 2*t.reach[0]
	}
	if !fits {
		return fmt.Errorf("l_I = %d bits have no room for M = %d distinct rows", s.LocationBits, s.Rows)
	}
	return nil
}

// Table returns the same table for the same shape and seed. No value is zero or empty.
func (s Shape) Table(seed uint64) (velopir.Table, error) {
	if err := s.Check(); err != nil {
		return velopir.Table{}, err
	}
	random, t := rand.New(rand.NewPCG(seed, 0)), s.tiling()
	rows := make([]velopir.Row, s.Rows)
	for i := range rows {
		row := &rows[i]
		row.Value = s.value(random)
		switch s.Mode {
		case velopir.IdM:
			row.ID = "place " + strconv.Itoa(i+1)
		case velopir.InPolygon:
			row.Shape = star(i, t.side, random)
		case velopir.Nearest:
			row.Point = pointOnSphere(random)
		case velopir.IntV:
			row.Box = t.box(i, random)
		default:
			box := t.box(i, random)
			row.Point = velopir.Point{Lat: box.South, Lon: box.West}
		}
	}
	return velopir.Table{Mode: s.Mode, Rows: rows, Encoding: s.Encoding, LocationBits: s.LocationBits, ValueBits: s.ValueBits}, nil
}

// value fills all of l_S.
func (s Shape) value(random *rand.Rand) string {
	if s.Encoding == velopir.Unsigned {
		number := new(big.Int).SetBit(new(big.Int), s.ValueBits-1, 1)
		for bit := range s.ValueBits - 1 {
			number.SetBit(number, bit, random.UintN(2))
		}
		return number.String()
	}
	letters := make([]byte, s.ValueBits/8)
	for i := range letters {
		letters[i] = 'a' + byte(random.IntN(26))
	}
	return string(letters)
}
