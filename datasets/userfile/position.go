package userfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/velopir/velopir"
)

// longestPosition bounds the work spent on text that is no position.
const longestPosition = 200

// ParsePosition reads a latitude and a longitude, in that order unless both name
// their hemispheres: "50.7678,6.0915", "50,7678; 6,0915", "50.7678N 6.0915E" or
// `50°46'04"N 6°05'29"E`. It also reads a geo: URI, a link to a map that holds
// coordinates, and ISO 6709. Text that can be read in two ways is an error.
func ParsePosition(text string) (velopir.Point, error) {
	p, err := parsePair(text, lat)
	if err == nil && math.Abs(p.Lon) > 180 {
		err = fmt.Errorf("longitude %v is not within ±180; if it counts on past the antimeridian, write %v", p.Lon, wrap(p.Lon))
	}
	if err != nil {
		return velopir.Point{}, fmt.Errorf("position %s: %w", quote(text), err)
	}
	return p, nil
}

var errNoPair = errors.New(`write a latitude and a longitude, such as 50.7678,6.0915 or 50°46'04"N 6°05'29"E`)

// parsePair tries every place at which two coordinates could meet, since commas
// and spaces occur within them too.
func parsePair(text string, first role) (velopir.Point, error) {
	text = strings.TrimSpace(text)
	if len(text) > 2 && slices.Contains([]string{"()", "[]", "{}", "<>"}, text[:1]+text[len(text)-1:]) {
		text = text[1 : len(text)-1]
	}
	if len(text) <= longestLink && linkStart.MatchString(text) {
		return parseLink(text)
	}
	if len(text) > longestPosition {
		return velopir.Point{}, errNoPair
	}
	if match := iso6709.FindStringSubmatch(text); match != nil {
		return parseISO6709(match)
	}
	var readings []velopir.Point
	var fault error
	for _, halves := range cuts(text) {
		p, err := readHalves(halves, first)
		switch {
		case err == nil && len(readings) > 0 && p != readings[0]:
			return p, fmt.Errorf("it could be %v, %v or %v, %v; put a semicolon between latitude and longitude", readings[0].Lat, readings[0].Lon, p.Lat, p.Lon)
		case err == nil:
			readings = append(readings, p)
		case !errors.Is(err, errNoPair):
			fault = cmp.Or(fault, err)
		}
	}
	if len(readings) == 0 {
		return velopir.Point{}, cmp.Or(fault, errNoPair)
	}
	return readings[0], nil
}

// cut is one way to part a position.
type cut struct {
	before, after string
	sure          bool // at the only separator
	joined        bool // with nothing between, as in 50N6E
}

func cuts(text string) (all []cut) {
	for _, separator := range []string{";", "/", ", "} {
		if before, after, found := strings.Cut(text, separator); found {
			return []cut{{before: before, after: after, sure: true}}
		}
	}
	for i, r := range text {
		switch r := plainMark(r); {
		case r == ',' || r == ' ':
			_, size := utf8.DecodeRuneInString(text[i:])
			all = append(all, cut{before: text[:i], after: text[i+size:], sure: r == ',' && strings.Count(text, ",") == 1})
		case r < utf8.RuneSelf && strings.ContainsRune("nsew", r):
			all = append(all, cut{before: text[:i], after: text[i:], joined: true}, cut{before: text[:i+1], after: text[i+1:], joined: true})
		}
	}
	return all
}

// readHalves returns errNoPair for a cut in the wrong place.
func readHalves(c cut, first role) (p velopir.Point, err error) {
	before, after := strings.TrimSpace(c.before), strings.TrimSpace(c.after)
	a, errA := parseAngle(before)
	b, errB := parseAngle(after)
	if err = cmp.Or(errA, errB); err != nil {
		if c.sure && before != "" && after != "" {
			return p, err
		}
		return p, errNoPair
	}
	bothLettered, both := a.hemisphere != 0 && b.hemisphere != 0, before+" "+after+" "
	switch {
	case c.joined && !bothLettered,
		max(a.bareParts, b.bareParts) > 1 && a.bareParts != b.bareParts,
		strings.Contains(both, ",") && strings.Contains(both, "."), // such as a height after the position
		strings.Contains(both, ", "), strings.Contains(" "+both, " ,"):
		return p, errNoPair
	case bothLettered:
		first = a.axis()
	}
	if first == lon {
		a, b = b, a
	}
	if p.Lat, err = a.on(lat); err == nil {
		p.Lon, err = b.on(lon)
	}
	return p, err
}
