package nearest_test

import (
	"math"
	"math/rand/v2"
)

func generate(n int, position func(i int) [2]float64) [][2]float64 {
	positions := make([][2]float64, n)
	for i := range positions {
		positions[i] = position(i)
	}
	return positions
}

func scattered(n int) [][2]float64 {
	random := rand.New(rand.NewPCG(3, 4))
	return generate(n, func(int) [2]float64 { return anywhere(random) })
}

func parallel(n int, lat float64) [][2]float64 {
	return generate(n, func(i int) [2]float64 { return [2]float64{lat, 360*float64(i*7%n)/float64(n) - 180} })
}

// circle returns points that are all the same angle from a centre.
func circle(n int, lat, lon, degrees float64) [][2]float64 {
	const radians = math.Pi / 180
	sinLat, cosLat := math.Sincos(lat * radians)
	sinR, cosR := math.Sincos(degrees * radians)
	return generate(n, func(i int) [2]float64 {
		sinBearing, cosBearing := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		sin := sinLat*cosR + cosLat*sinR*cosBearing
		return [2]float64{math.Asin(sin) / radians, lon + math.Atan2(sinBearing*sinR*cosLat, cosR-sinLat*sin)/radians}
	})
}

// lattice has a point every 7.5 degrees, and so ties on the borders of many cells.
func lattice() [][2]float64 {
	const rows, columns = 25, 49
	return generate(rows*columns, func(i int) [2]float64 {
		i = i * 11 % (rows * columns)
		return [2]float64{7.5*float64(i/columns) - 90, 7.5*float64(i%columns) - 180}
	})
}
