package velopir

import (
	"cmp"
	"fmt"
	"math"

	"example.org/velopir/internal/engine"
)

const (
	minLocationBits = 2
	maxLocationBits = 32
)

// Resolution is the step, in degrees, of coordinates of the given width. Up to 16
// bits they have the paper's l_I/2 − 1 fraction bits; 16 bits span every
// longitude, so each further bit goes to the fraction.
func Resolution(locationBits int) float64 {
	return math.Ldexp(1, -max(locationBits/2-1, locationBits-9))
}

// grid turns degrees into two's complement numbers.
type grid struct {
	bits int
	step float64
}

func newGrid(bits int) grid { return grid{bits, Resolution(bits)} }

func isEmpty(r engine.Rectangle) bool { return r[0] >= r[1] || r[2] >= r[3] }

var axes = [2]struct {
	name  string
	limit float64
}{{"latitude", 90}, {"longitude", 180}}

func (g grid) round(degrees float64) int64 { return int64(math.Round(degrees / g.step)) }

// encode rounds to the nearest step. An upper edge at the end of the axis moves a
// step out, so that the box holds the end.
func (g grid) encode(axis int, degrees float64, upperEdge bool) (int64, error) {
	name, limit := axes[axis].name, axes[axis].limit
	if !(math.Abs(degrees) <= limit) {
		return 0, fmt.Errorf("%s %v is not within ±%v", name, degrees, limit)
	}
	code := g.round(degrees)
	if upperEdge && degrees == limit {
		code++
	}
	if half := int64(1) << (g.bits - 1); code < -half || code >= half {
		return 0, &engine.WidthError{Err: fmt.Errorf("%s %v does not fit l_I = %d bits, which reach from %v to %v",
			name, degrees, g.bits, float64(-half)*g.step, float64(half-1)*g.step)}
	}
	return code, nil
}

func (g grid) point(p Point) (engine.Point, error) {
	lat, latErr := g.encode(0, p.Lat, false)
	lon, lonErr := g.encode(1, p.Lon, false)
	return engine.Point{lat, lon}, cmp.Or(latErr, lonErr)
}

// exactPoint is point for matching points, where longitudes 180 and −180 are one.
func (g grid) exactPoint(p Point) (engine.Point, error) {
	c, err := g.point(p)
	if float64(c[1])*g.step == 180 {
		c[1] = -c[1]
	}
	return c, err
}

// rectangles gives one rectangle, or two for a box across the antimeridian.
func (g grid) rectangles(b Box) ([]engine.Rectangle, error) {
	if b.South > b.North {
		return nil, fmt.Errorf("the southern edge %v lies north of the northern edge %v", b.South, b.North)
	}
	spans := [][2]float64{{b.West, b.East}}
	if b.West > b.East {
		spans = [][2]float64{{b.West, 180}, {-180, b.East}}
	}
	pieces := make([]engine.Rectangle, len(spans))
	for i, span := range spans {
		for j, degrees := range [4]float64{b.South, b.North, span[0], span[1]} {
			var err error
			if pieces[i][j], err = g.encode(j/2, degrees, j%2 == 1); err != nil {
				return nil, err
			}
		}
	}
	return pieces, nil
}

// area is in square nanodegrees; rounding the sides lets boxes of equal size tie.
func (b Box) area() float64 {
	width := b.East - b.West
	if width < 0 {
		width += 360
	}
	return math.Round(width*1e9) * math.Round((b.North-b.South)*1e9)
}
