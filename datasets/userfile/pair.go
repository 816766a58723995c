package userfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.org/velopir/velopir"
)

// pairHeader is what a header says of a column whose cells hold two coordinates.
type pairHeader struct {
	named  bool // it names such a column
	stated bool // it states the order
	first  role
}

var pairWords = wordSet("coordinates coords position location geolocation geopoint gps")

// pairOf knows the order from both axes, wherever they stand in the header: lon_lat,
// LatLng, "coordinates (lon, lat)", "Position X/Y".
func pairOf(header string) pairHeader {
	if len(header) > longestHeader {
		return pairHeader{}
	}
	words := splitWords(header)
	var axes []role
	for _, word := range words {
		axes = append(axes, axesOf(word)...)
	}
	if len(words) > 1 && pairWords[words[0]] {
		axes = completeOrder(axes, words)
	}
	if len(axes) == 2 && axes[0] != axes[1] {
		return pairHeader{named: true, stated: true, first: axes[0]}
	}
	// Portals number the column, as in "Location 1" and "geo_point_2d".
	numbered := slices.IndexFunc(words, func(word string) bool { return isDigit(word[0]) })
	if numbered > 0 {
		words = words[:numbered]
	}
	return pairHeader{named: pairWords[strings.Join(words, "")]}
}

// completeOrder reads the orders that name one axis or none: "longitude first", "(E, N)".
func completeOrder(axes []role, words []string) []role {
	if len(axes) == 1 && slices.Contains(words, "first") {
		return append(axes, lat+lon-axes[0])
	}
	if len(axes) == 0 {
		for _, word := range words {
			if letter := hemisphereLetters[word]; letter != 0 {
				axes = append(axes, angle{hemisphere: letter}.axis())
			}
		}
	}
	return axes
}

// axesOf reads a word that names one axis, or two without a gap.
func axesOf(word string) []role {
	if s, ok := axisWords[word]; ok {
		return []role{s.role}
	}
	for cut := range len(word) {
		first, isFirst := axisWords[word[:cut]]
		second, isSecond := axisWords[word[cut:]]
		if isFirst && isSecond && first.doubt == second.doubt {
			return []role{first.role, second.role}
		}
	}
	return nil
}

func (h pairHeader) form() cellForm {
	if h.first == lon {
		return lonFirst
	}
	return latFirst
}

// addressEnd's group is the position with which Socrata's portals end an address.
var addressEnd = regexp.MustCompile(`\S\s+(\([-+]?\d+\.\d+°?, ?[-+]?\d+\.\d+°?\))\s*$`)

var errNoOrder = errors.New("square brackets leave the order open, as JSON has the longitude first as often as not")

func (h pairHeader) holds(cell string) bool {
	_, err := h.parse(cell)
	return err == nil || errors.Is(err, errSwapped) || errors.Is(err, errNoOrder)
}

func (h pairHeader) parse(cell string) (velopir.Point, error) {
	const stateOrder = "Head the column lat_lon or lon_lat"
	if strings.HasSuffix(cell, ")") && cell[0] != '(' {
		if match := addressEnd.FindStringSubmatch(cell); match != nil {
			cell = match[1]
		}
	}
	p, err := parsePair(cell, h.first)
	switch swapped := errors.Is(err, errSwapped); {
	case (err == nil || swapped) && !h.stated && strings.HasPrefix(strings.TrimSpace(cell), "["):
		return p, fmt.Errorf("%w. %s", errNoOrder, stateOrder)
	case swapped:
		return p, fmt.Errorf("%w %s", err, stateOrder)
	}
	return p, err
}
