package nearest

import "math"

const (
	// earthRadius is the mean radius, in metres.
	earthRadius      = 6_371_008.8
	radiansPerDegree = math.Pi / 180
)

// vector points from the Earth's centre: x to (0, 0), y to (0, 90) and z to the north pole.
type vector struct{ x, y, z float64 }

func unitVector(lat, lon float64) vector {
	sinLat, cosLat := sinCos(lat)
	sinLon, cosLon := sinCos(lon)
	return vector{float64(cosLat * cosLon), float64(cosLat * sinLon), sinLat}
}

func (v vector) plus(w vector) vector { return vector{v.x + w.x, v.y + w.y, v.z + w.z} }

func (v vector) minus(w vector) vector { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }

func (v vector) lengthSquared() float64 {
	return float64(v.x*v.x) + float64(v.y*v.y) + float64(v.z*v.z)
}

func (v vector) length() float64 { return math.Sqrt(v.lengthSquared()) }

func (v vector) unit() vector {
	length := v.length()
	return vector{v.x / length, v.y / length, v.z / length}
}

// gap orders pairs of unit vectors as their angle does, with no trigonometry, and grows
// by 0.7 to 1 for each radian. Up to a right angle it is the chord. Beyond, the chord
// flattens out, so it counts back from the antipode.
func (v vector) gap(w vector) float64 {
	if chordSquared := v.minus(w).lengthSquared(); chordSquared <= 2 {
		return math.Sqrt(chordSquared)
	}
	return 2*math.Sqrt2 - v.plus(w).length()
}

// metres is the great-circle distance between unit vectors. Unlike the haversine
// formula, this one is good to a few nanometres even near the antipode.
func (v vector) metres(w vector) float64 {
	return 2 * earthRadius * math.Atan2(v.minus(w).length(), v.plus(w).length())
}

// taylor holds 1/(n+1)! and 1/n! for even n from 16 down to 0: the series of the sine
// and the cosine, for Horner's rule. Up to π/4, the terms left out are below 2^−58.
var taylor = [...]struct{ sin, cos float64 }{
	{1.0 / 355_687_428_096_000, 1.0 / 20_922_789_888_000},
	{1.0 / 1_307_674_368_000, 1.0 / 87_178_291_200},
	{1.0 / 6_227_020_800, 1.0 / 479_001_600},
	{1.0 / 39_916_800, 1.0 / 3_628_800},
	{1.0 / 362_880, 1.0 / 40_320},
	{1.0 / 5040, 1.0 / 720},
	{1.0 / 120, 1.0 / 24},
	{1.0 / 6, 1.0 / 2},
	{1, 1},
}

// sinCos takes degrees. Unlike math.Sincos, it is exact at right angles, does the
// same work for every angle, and gives the same bits on every architecture.
func sinCos(degrees float64) (sin, cos float64) {
	quarters := math.RoundToEven(degrees / 90)
	x := float64((degrees - float64(90*quarters)) * radiansPerDegree)
	xx := x * x
	for _, term := range &taylor {
		sin = term.sin - float64(sin*xx)
		cos = term.cos - float64(cos*xx)
	}
	sin = float64(sin * x)
	turned := [4]float64{sin, cos, -sin, -cos}
	return turned[int(quarters)&3], turned[(int(quarters)+1)&3]
}
