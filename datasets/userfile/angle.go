package userfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// angle is a coordinate as it was written, before its axis and range are checked.
type angle struct {
	text       string
	degrees    float64
	hemisphere byte // n, s, e, w or 0
	bareParts  int  // how many numbers, if no mark or hemisphere comes with them; else 0
}

// errSwapped ends the errors that exchanging latitude and longitude may mend.
var errSwapped = errors.New("are latitude and longitude swapped?")

// on checks that the angle can lie on an axis. It lets longitudes reach ±360.
func (a angle) on(axis role) (float64, error) {
	name, limit := "latitude", 90.0
	if axis == lon {
		name, limit = "longitude", 360
	}
	switch size := math.Abs(a.degrees); {
	case a.hemisphere != 0 && a.axis() != axis:
		return 0, fmt.Errorf("%s is not a %s; %w", quote(a.text), name, errSwapped)
	case size <= limit:
		return a.degrees, nil
	case size <= 360:
		return 0, fmt.Errorf("latitude %s is past 90; %w", quote(a.text), errSwapped)
	}
	return 0, fmt.Errorf("%s is too large for a %s in degrees; if it is projected or has lost its decimal mark, convert it to WGS 84 degrees", quote(a.text), name)
}

func (a angle) axis() role {
	if a.hemisphere == 'e' || a.hemisphere == 'w' {
		return lon
	}
	return lat
}

// parseAngle reads decimal degrees, or degrees, minutes and seconds.
func parseAngle(text string) (angle, error) {
	if len(text) > longestPosition {
		return angle{}, fmt.Errorf("%s is too long for a coordinate", quote(text))
	}
	if degrees, ok := parseDecimal(text); ok {
		return angle{text: text, degrees: degrees}, nil
	}
	a, err := parseSpelledOut(text)
	if err != nil {
		return a, fmt.Errorf("%s is not a coordinate: %w", quote(text), err)
	}
	return a, nil
}

// parseDecimal keeps strconv from taking NaN, Inf, hexadecimal and underscores.
func parseDecimal(text string) (float64, bool) {
	number := append(make([]byte, 0, 32), text...)
	for i, c := range number {
		if c == ',' {
			number[i] = '.'
		} else if !isDigit(c) && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	degrees, err := strconv.ParseFloat(string(number), 64)
	return degrees, err == nil
}
