package nearest

import (
	"fmt"
	"math"
	"slices"
)

// tieMetres is the difference up to which two distances count as equal. No formula
// rounds every pair of equal distances alike, but this is over ten times our error, and
// over a hundred thousand times finer than the finest grid.
const tieMetres = 1e-7

// Match is a point that was found.
type Match struct {
	// Payload is a part of the content.
	Payload []byte
	Metres  float64
}

// Find returns the K points of a cell's content that are nearest to a position in the
// cell and within the limit, nearest first and ties by row. It trusts neither the
// content nor the search, which both come from a server: its time and memory are
// linear in the content's length.
func (s Search) Find(content []byte, lat, lon float64) ([]Match, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	if !(math.Abs(lat) <= 90 && math.Abs(lon) <= 180) {
		return nil, fmt.Errorf("latitude %v, longitude %v is not on the Earth", lat, lon)
	}
	from := unitVector(lat, lon)
	var distances []float64
	err := eachPoint(content, func(p Point) {
		distances = append(distances, from.metres(s.vector(p.Lat, p.Lon)))
	})
	if err != nil {
		return nil, err
	}
	numbers, matches := s.rank(distances)
	number := 0
	err = eachPoint(content, func(p Point) {
		if place := slices.Index(numbers, number); place >= 0 {
			matches[place].Payload = p.Payload
		}
		number++
	})
	return matches, err
}

// Check reports what is wrong with a search. Points and TileBytes need a valid one.
func (s Search) Check() error {
	switch {
	case s.K < 1 || s.K > MaxK:
		return fmt.Errorf("the number of nearest points must be from 1 to %d, not %d", MaxK, s.K)
	case !(s.Within >= 0):
		return fmt.Errorf("the nearest points cannot be within %v metres", s.Within)
	case !(s.Step > 0 && s.Step <= 1):
		return fmt.Errorf("the grid's step must be above 0 and at most 1 degree, not %v", s.Step)
	}
	return nil
}

// rank returns the numbers of the nearest points, and their matches without payloads.
// Points that tie get the same distance. It overwrites the distances that it takes.
func (s Search) rank(distances []float64) (numbers []int, matches []Match) {
	for len(matches) < min(s.K, len(distances)) {
		least := slices.Min(distances)
		if s.Within > 0 && least > s.Within {
			break
		}
		for number, metres := range distances {
			if metres <= least+tieMetres && len(matches) < s.K {
				numbers = append(numbers, number)
				matches = append(matches, Match{Metres: least})
				distances[number] = math.Inf(1)
			}
		}
	}
	return numbers, matches
}
