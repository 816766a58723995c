package region

import (
	"cmp"
	"math"
	"slices"
)

// Area returns the area that the shape holds, in square steps. It does not depend on
// where the shape lies, or on where its rings start and which way they wind.
//
// It takes each part's largest ring less the others, which is exact for a valid polygon,
// and adds a correction for islands in holes, rings that cross and parts that overlap.
// The correction is sampled along parallels, since a ring may cross itself as often as
// the square of its length. Longitudes are not wrapped; see Gather.
func (s Shape) Area() float64 {
	var doubled wide
	var edges []slope
	for i, rings := range s.Parts {
		areas, windings, largest := make([]wide, len(rings)), make([]int32, len(rings)), 0
		for j, ring := range rings {
			areas[j], windings[j] = doubledArea(ring)
			if areas[j].compare(areas[largest]) > 0 {
				largest = j
			}
		}
		for j, ring := range rings {
			if j == largest {
				areas[j], windings[j] = wide{}.minus(areas[j]), -windings[j]
			}
			doubled = doubled.minus(areas[j])
			edges = appendSlopes(edges, ring, int32(i), windings[j])
		}
	}
	counted, _ := doubled.big().Float64()
	return max(0, math.Round(counted+2*correction(edges, len(s.Parts)))/2)
}

// doubledArea is the shoelace formula: its size, and 1 if the ring winds anticlockwise,
// −1 if clockwise, or 0 if the two balance.
func doubledArea(ring []point) (area wide, winding int32) {
	for i := 2; i < len(ring); i++ {
		area = area.minus(cross(ring[0], ring[i], ring[i-1]))
	}
	winding = int32(area.compare(wide{}))
	if winding < 0 {
		area = wide{}.minus(area)
	}
	return area, winding
}

// slope is an edge that does not run along a parallel.
type slope struct {
	south, north point
	part         int32
	weight       int32   // how many more times the shoelace sum counts the ground east of it
	lon          float64 // on the parallel that is being sampled
}

// appendSlopes appends a ring's edges, given the weight of those that run north.
func appendSlopes(edges []slope, ring []point, part, weight int32) []slope {
	edges = slices.Grow(edges, len(ring))
	for i, a := range ring {
		switch b := ring[(i+1)%len(ring)]; {
		case a[lat] < b[lat]:
			edges = append(edges, slope{south: a, north: b, part: part, weight: weight})
		case a[lat] > b[lat]:
			edges = append(edges, slope{south: b, north: a, part: part, weight: -weight})
		}
	}
	return edges
}

// correction returns the area held less the area counted. It samples each band between
// the latitudes of two vertices, which is exact unless edges cross inside the band.
// A shape of few edges gets more samples, and one with many abreast gets wider bands.
func correction(edges []slope, parts int) (area float64) {
	if len(edges) == 0 {
		return 0
	}
	slices.SortFunc(edges, func(a, b slope) int { return cmp.Compare(a.south[lat], b.south[lat]) })
	lats, west := make([]int64, 0, 2*len(edges)), edges[0].south[lon]
	for _, e := range edges {
		lats, west = append(lats, e.south[lat], e.north[lat]), min(west, e.south[lon])
	}
	slices.Sort(lats)
	samples := max(1, 32/len(edges))
	abreastPerBand := 2 + 1<<12/len(lats) // which keeps the work linear
	sweep := sweep{waiting: edges, west: west, inside: make([]bool, parts)}
	for i := 0; i < len(lats)-1; {
		south := lats[i]
		i = min(i+1+len(sweep.abreast)/abreastPerBand, len(lats)-1)
		height := float64(lats[i]-south) / float64(samples)
		for j := 0; j < samples && height > 0; j++ {
			sweep.advance(south, (float64(j)+0.5)*height)
			area += float64(height * sweep.miscounted())
		}
	}
	return area
}

// sweep moves a parallel northward over a shape. Its floating-point numbers are all
// distances within the shape, and each product is converted so that no processor fuses
// it with a sum. Thus they round alike everywhere.
type sweep struct {
	waiting []slope // by southern end
	abreast []slope // those that cross the parallel, from the west
	west    int64
	inside  []bool // for each part
}

// advance moves to the parallel at an offset north of a latitude.
func (s *sweep) advance(latitude int64, offset float64) {
	for len(s.waiting) > 0 && float64(s.waiting[0].south[lat]-latitude) <= offset {
		s.abreast, s.waiting = append(s.abreast, s.waiting[0]), s.waiting[1:]
	}
	s.abreast = slices.DeleteFunc(s.abreast, func(e slope) bool { return float64(e.north[lat]-latitude) <= offset })
	for i := range s.abreast {
		e := &s.abreast[i]
		along := (float64(latitude-e.south[lat]) + offset) / float64(e.north[lat]-e.south[lat])
		e.lon = float64(e.south[lon]-s.west) + float64(along*float64(e.north[lon]-e.south[lon]))
	}
	slices.SortFunc(s.abreast, func(a, b slope) int { return cmp.Compare(a.lon, b.lon) })
}

// miscounted returns the length of the parallel that is held, less the length counted.
func (s *sweep) miscounted() (length float64) {
	var holding, counted int32
	var previous float64
	for _, e := range s.abreast {
		length += float64((e.lon - previous) * float64(min(holding, 1)-counted))
		previous, counted = e.lon, counted+e.weight
		s.inside[e.part] = !s.inside[e.part]
		if s.inside[e.part] {
			holding++
		} else {
			holding--
		}
	}
	return length
}
