package synthetic

import (
	"math"
	"math/rand/v2"

	"example.org/velopir/velopir"
)

// Vertices is the number of corners of each polygon.
const Vertices = 32

// rounded gives six decimals, about 10 cm, as many published files have.
func rounded(degrees float64) float64 { return math.Round(degrees*1e6) / 1e6 }

// pointOnSphere is equally likely anywhere on the globe.
func pointOnSphere(random *rand.Rand) velopir.Point {
	lat := math.Asin(2*random.Float64()-1) * 180 / math.Pi
	return velopir.Point{Lat: rounded(lat), Lon: rounded(360*random.Float64() - 180)}
}

// star draws a closed ring within one tile of a map that is cut into side × side. Its
// corners lie at even angles and random distances from the middle, so it is not convex
// and never crosses itself.
func star(tile, side int, random *rand.Rand) *velopir.Shape {
	height, width := 180/float64(side), 360/float64(side)
	middle := velopir.Point{Lat: (float64(tile/side)+0.5)*height - 90, Lon: (float64(tile%side)+0.5)*width - 180}
	ring := make(velopir.Ring, Vertices+1)
	for i := range Vertices {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / Vertices)
		reach := 0.35 + 0.14*random.Float64()
		ring[i] = velopir.Point{Lat: rounded(middle.Lat + reach*height*sin), Lon: rounded(middle.Lon + reach*width*cos)}
	}
	ring[Vertices] = ring[0]
	return &velopir.Shape{Parts: []velopir.Polygon{{ring}}}
}
