package userfile

import (
	"cmp"
	"errors"
	"regexp"
	"strings"
	"unicode"
)

// plainMark undoes what word processors do to signs, spaces, primes and digits,
// and lowers the case.
func plainMark(r rune) rune {
	if ' ' <= r && r <= '_' || r == '°' { // the usual, quickly
		return unicode.ToLower(r)
	}
	switch r {
	case '−', '–', '‐', '‑', '‒':
		return '-'
	case 'º', '˚':
		return '°'
	case '′', '’', '‘', '´', '`', 'ʹ':
		return '\''
	case '″', '”', '“', 'ʺ':
		return '"'
	}
	switch {
	case '！' <= r && r <= '～': // the full-width forms of ASCII
		r -= '！' - '!'
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r): // invisible, such as the direction marks in copied text
		return -1
	}
	return unicode.ToLower(r)
}

var (
	hemispheres = []string{"north", "south", "east", "west", "n", "s", "e", "w"}
	unitMarks   = [3][]string{{"°", "degrees", "deg", "d"}, {"'", "min", "m"}, {`"`, "''", "sec"}}

	errMalformed = errors.New(`write it as 50.7678, 50.7678N or 50°46'04"N`)
	grouped      = regexp.MustCompile(`\d[.,' ]\d{3}[.,' ]\d`)
	accounting   = regexp.MustCompile(`^(\([\d.,]+\)|[\d.,]+-)$`)
)

// cursor is what is left of a coordinate.
type cursor string

// take passes the first of the words that comes next, and the spaces after it.
func (c *cursor) take(words ...string) string {
	for _, word := range words {
		if rest, ok := strings.CutPrefix(string(*c), word); ok {
			*c = cursor(strings.TrimLeft(rest, " "))
			return word
		}
	}
	return ""
}

func (c *cursor) number() string {
	length := 0
	for length < len(*c) && (isDigit((*c)[length]) || (*c)[length] == '.' || (*c)[length] == ',') {
		length++
	}
	return c.take(string((*c)[:length]))
}

// parts reads up to three numbers, and returns the last mark between or after them.
func (c *cursor) parts() (parts [3]string, mark string) {
	for i := range parts {
		parts[i] = c.number()
		if parts[i] == "" {
			break
		}
		unit := c.take(unitMarks[i]...)
		switch {
		case unit != "":
			mark = unit
		case i == 2 && mark == "m":
			c.take("s") // in 50d46m4s it does not mean south
		case i < 2 && len(*c) > 1 && isDigit((*c)[1]):
			mark = cmp.Or(c.take(":", "-"), mark)
		}
	}
	return parts, mark
}

// parseSpelledOut reads whatever is not a plain decimal.
func parseSpelledOut(text string) (angle, error) {
	a := angle{text: text}
	// Spreadsheets put an apostrophe before a minus, lest it start a formula.
	plain := strings.TrimPrefix(strings.TrimSpace(strings.Map(plainMark, text)), "'")
	if degrees, ok := parseDecimal(plain); ok {
		a.degrees = degrees
		return a, nil
	}
	c := cursor(plain)
	hemisphere, sign := c.take(hemispheres...), c.take("-", "+")
	parts, mark := c.parts()
	if hemisphere == "" {
		hemisphere = c.take(hemispheres...)
	}
	degrees, count, err := sumParts(parts)
	switch {
	case c != "" || count == 0 && err == nil || errors.Is(err, errMalformed):
		return a, diagnose(plain)
	case hemisphere != "" && sign != "":
		return a, errors.New("it has both a sign and a hemisphere")
	case hemisphere != "":
		a.hemisphere = hemisphere[0]
	case mark == "-" && degrees != 0: // without a hemisphere, a range or a date; zero needs none
		return a, errMalformed
	case mark == "":
		a.bareParts = count
	}
	a.degrees = degrees
	if sign == "-" || a.hemisphere == 's' || a.hemisphere == 'w' {
		a.degrees = -degrees
	}
	return a, err
}

func diagnose(plain string) error {
	switch {
	case grouped.MatchString(plain):
		return errors.New("it has thousands separators, so it is projected or a spreadsheet has spoilt it")
	case accounting.MatchString(plain):
		return errors.New("if it is negative, write a minus before it")
	}
	return errMalformed
}

// sumParts adds degrees, minutes and seconds, of which the later may be empty.
func sumParts(parts [3]string) (degrees float64, count int, err error) {
	for i, unit := range [...]float64{1, 60, 3600} {
		if parts[i] == "" {
			break
		}
		value, ok := parseDecimal(parts[i])
		digits := len(parts[i]) - len(strings.TrimLeft(parts[i], "0123456789"))
		switch {
		case !ok || i > 0 && digits > 2:
			return 0, 0, errMalformed
		case digits > 3:
			return 0, 0, errors.New("it has too many digits for degrees; put a mark between degrees and minutes")
		case i > 0 && strings.ContainsAny(parts[i-1], ".,"):
			return 0, 0, errors.New("only the last of degrees, minutes and seconds can have a fraction")
		case i > 0 && value >= 60:
			return 0, 0, errors.New("minutes and seconds must be under 60")
		}
		degrees, count = degrees+value/unit, count+1
	}
	return degrees, count, nil
}
