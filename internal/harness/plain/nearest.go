package plain

import (
	"math"
	"slices"

	"example.org/velopir/velopir"
)

// earthRadius is the mean one, in metres.
const earthRadius = 6_371_008.8

// metres is the great-circle distance, by the haversine formula.
func metres(a, b velopir.Point) float64 {
	const radians = math.Pi / 180
	north, east := math.Sin((b.Lat-a.Lat)*radians/2), math.Sin((b.Lon-a.Lon)*radians/2)
	haversine := north*north + math.Cos(a.Lat*radians)*math.Cos(b.Lat*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(1, haversine)))
}

// rowsNear returns up to count rows within the limit, nearest first and ties by row.
func rowsNear(table velopir.Table, p velopir.Point, count int, within float64) (rows []int) {
	var distances []float64 // of rows
	for i, row := range table.Rows {
		distance := metres(p, row.Point)
		place := len(rows)
		for place > 0 && distances[place-1] > distance {
			place--
		}
		if place < count && (within == 0 || distance <= within) {
			kept := min(count, len(rows)+1)
			rows, distances = slices.Insert(rows, place, i)[:kept], slices.Insert(distances, place, distance)[:kept]
		}
	}
	return rows
}
