package region

import (
	"cmp"
	"math/big"
	"math/bits"
)

// wide is a signed number of 128 bits. Differences of longitudes have up to 34 bits,
// so their products with differences of latitudes overflow an int64.
type wide struct {
	high int64
	low  uint64
}

func product(x, y int64) wide {
	high, low := bits.Mul64(uint64(x), uint64(y))
	return wide{int64(high) - x>>63&y - y>>63&x, low} // Mul64 read a negative factor as 2^64 more
}

func (x wide) minus(y wide) wide {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	return wide{x.high - y.high - int64(borrow), low}
}

func (x wide) compare(y wide) int {
	if x.high != y.high {
		return cmp.Compare(x.high, y.high)
	}
	return cmp.Compare(x.low, y.low)
}

func (x wide) big() *big.Int {
	n := big.NewInt(x.high)
	return n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(x.low))
}

// cross is twice the area of the triangle a, b, p, and is positive if p lies to the left
// of the line from a to b.
func cross(a, b, p point) wide {
	return product(b[lon]-a[lon], p[lat]-a[lat]).minus(product(b[lat]-a[lat], p[lon]-a[lon]))
}

// side is 1 if p lies to the left of the line from a to b, −1 to its right, and 0 on it.
func side(a, b, p point) int { return cross(a, b, p).compare(wide{}) }

// touches reports whether the edge from a to b has a point in the window.
func (w *window) touches(a, b point) bool {
	if w.holds(a) || w.holds(b) {
		return true
	}
	if bounds := around(a, b); !w.meets(&bounds) {
		return false
	}
	sides := side(a, b, w.low) + side(a, b, w.last) +
		side(a, b, point{w.low[lat], w.last[lon]}) + side(a, b, point{w.last[lat], w.low[lon]})
	return sides != 4 && sides != -4
}

// probe is a point moved off the grid: by a vanishingly small distance in longitude, and
// by a far smaller one in latitude. It thus lies on no edge, and every test on it has
// one answer, which is the same for the two shapes that share a border.
type probe struct {
	at    point
	nudge [2]int64 // 1 or −1
}

// northeastOf is the usual probe, by which a shape holds its southern and western edges.
func northeastOf(p point) probe { return probe{p, [2]int64{1, 1}} }

// between reports whether a and b lie on opposite sides of the probe on an axis.
func (p *probe) between(a, b point, axis int) bool {
	doubled := 2*p.at[axis] + p.nudge[axis]
	return (2*a[axis] > doubled) != (2*b[axis] > doubled)
}

func (p *probe) leftOf(a, b point) bool {
	if s := side(a, b, p.at); s != 0 {
		return s > 0
	}
	if a[lat] != b[lat] {
		return (a[lat]-b[lat])*p.nudge[lon] > 0
	}
	return (b[lon]-a[lon])*p.nudge[lat] > 0
}

// path runs along a parallel from one probe to the turn, then along a meridian to
// another. A part holds just one of the two if its edges cross the path an odd number
// of times. An edge that crosses it touches every window that holds both ends.
type path struct{ from, turn, to probe }

func newPath(from, to probe) path {
	return path{from, probe{point{from.at[lat], to.at[lon]}, [2]int64{from.nudge[lat], to.nudge[lon]}}, to}
}

// crossedBy reports whether the edge from a to b crosses exactly one of the path's legs.
func (p *path) crossedBy(a, b point) bool {
	parallel := p.turn.between(a, b, lat) && p.from.leftOf(a, b) != p.turn.leftOf(a, b)
	meridian := p.turn.between(a, b, lon) && p.turn.leftOf(a, b) != p.to.leftOf(a, b)
	return parallel != meridian
}
