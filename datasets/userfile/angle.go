package userfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// angle is a coordinate as it was written, before its axis and range are checked.
type angle struct {
	text       string
	degrees    float64
	hemisphere byte // n, s, e, w or 0
	bareParts  int  // how many numbers, if only spaces tell degrees from minutes; else 0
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
	if degrees, ok := parseDecimal(text); ok {
		return angle{text: text, degrees: degrees}, nil
	}
	a, problem := parseSpelledOut(text)
	if problem != "" {
		return a, fmt.Errorf("%s is not a coordinate: %s", quote(text), problem)
	}
	return a, nil
}

// parseDecimal keeps strconv from taking NaN, Inf, hexadecimal and underscores.
func parseDecimal(text string) (float64, bool) {
	for i := range len(text) {
		if c := text[i]; c == ',' {
			text = text[:i] + "." + text[i+1:]
			if strings.Contains(text, ",") {
				return 0, false
			}
		} else if !isDigit(c) && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	degrees, err := strconv.ParseFloat(text, 64)
	return degrees, err == nil
}

// plainMark undoes what word processors do to signs, spaces, primes and case.
func plainMark(r rune) rune {
	switch r {
	case '−', '–', '‐', '‑', '‒', '－':
		return '-'
	case 'º', '˚':
		return '°'
	case '′', '’', '‘', '´', '`', 'ʹ':
		return '\''
	case '″', '”', '“', 'ʺ':
		return '"'
	}
	switch {
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r): // invisible, such as the direction marks in copied text
		return -1
	}
	return unicode.ToLower(r)
}

const (
	numberPattern     = `(\d+(?:[.,]\d*)?|[.,]\d+)`
	hemispherePattern = `(north|south|east|west|[nsew])?`
	degreeMark        = `(?:°|degrees|deg|d)`
)

// sexagesimal's groups are hemisphere, sign, degrees, minutes, seconds, hemisphere.
var sexagesimal = regexp.MustCompile(`^` + hemispherePattern + ` *([-+]?) *` + numberPattern +
	`(?: *` + degreeMark + `|(?: *` + degreeMark + ` *|[:-]| +)` + numberPattern +
	`(?: *'|(?: *' *|[:-]| +)` + numberPattern + `(?: *"| *'')?)?)? *` + hemispherePattern + `$`)

// lettered is such as 50d46m4s, whose s does not mean south.
var lettered = regexp.MustCompile(`(d *[\d.,]+) *m(?: *([\d.,]+) *s)?`)

var grouped = regexp.MustCompile(`\d[.,' ]\d{3}[.,' ]\d`)

func parseSpelledOut(text string) (a angle, problem string) {
	const expected = `write it as 50.7678, 50.7678N or 50°46'04"N`
	if len(text) > longestPosition {
		return a, expected
	}
	// Spreadsheets put an apostrophe before a minus, lest it start a formula.
	plain := strings.TrimPrefix(strings.TrimSpace(strings.Map(plainMark, text)), "'")
	if degrees, ok := parseDecimal(plain); ok {
		return angle{text: text, degrees: degrees}, ""
	}
	if strings.Contains(plain, "m") {
		plain = lettered.ReplaceAllString(plain, "$1'$2")
	}
	match := sexagesimal.FindStringSubmatch(plain)
	switch {
	case match == nil && grouped.MatchString(plain):
		return a, "it has thousands separators, so it is projected or a spreadsheet has spoilt it"
	case match == nil, match[1] != "" && match[6] != "":
		return a, expected
	}
	a.text = text
	if hemisphere := match[1] + match[6]; hemisphere != "" {
		a.hemisphere = hemisphere[0]
	}
	switch {
	case a.hemisphere != 0 && match[2] != "":
		return a, "it has both a sign and a hemisphere"
	case a.hemisphere == 0 && match[4] != "" && strings.Contains(plain[1:], "-"): // a range or a date
		return a, expected
	}
	if a.degrees, problem = sumParts(match[3:6]); match[2] == "-" || a.hemisphere == 's' || a.hemisphere == 'w' {
		a.degrees = -a.degrees
	}
	if a.hemisphere == 0 && !strings.ContainsAny(plain, "°d:") {
		a.bareParts = len(strings.Fields(strings.Join(match[3:6], " ")))
	}
	return a, problem
}

// sumParts adds degrees, minutes and seconds, of which the later may be empty.
func sumParts(parts []string) (degrees float64, problem string) {
	for i, unit := range [...]float64{1, 60, 3600} {
		if parts[i] == "" {
			break
		}
		value, _ := parseDecimal(parts[i]) // the pattern has checked it
		digits := strings.IndexAny(parts[i]+".", ".,")
		switch {
		case i == 0 && digits > 3:
			return 0, "it has too many digits for degrees; put a mark between degrees and minutes"
		case i > 0 && strings.ContainsAny(parts[i-1], ".,"):
			return 0, "only the last of degrees, minutes and seconds can have a fraction"
		case i > 0 && (digits > 2 || value >= 60):
			return 0, "minutes and seconds must be under 60"
		}
		degrees += value / unit
	}
	return degrees, ""
}
