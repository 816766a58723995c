package userfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"example.org/velopir/velopir"
)

// wktStart's groups are the SRID, as PostGIS writes it, and the geometry.
var wktStart = regexp.MustCompile(`^(?i)\s*(?:SRID=(\d+);\s*)?((?:GEOMETRYCOLLECTION\s*(?:ZM|Z|M)?\s*\(\s*)*` +
	`(?:(?:MULTI)?(?:POINT|POLYGON|LINESTRING)|GEOMETRYCOLLECTION)\s*(?:ZM|Z|M)?\s*(?:\([\s(]*(?:[-+.\d]|EMPTY)|EMPTY\s*(?:$|[,)])))`)

func matchWKT(cell string) []string {
	if cell == "" || isDigit(cell[0]) || cell[0] == '-' {
		return nil
	}
	return wktStart.FindStringSubmatch(cell[:min(len(cell), 100)])
}

// wktTag's group is the kind of a geometry, which its lists of positions follow.
var wktTag = regexp.MustCompile(`^(?i)(?:((?:MULTI)?(?:POINT|POLYGON|LINESTRING)|GEOMETRYCOLLECTION)\s*(?:ZM|Z|M)?)?\s*(?:EMPTY)?$`)

// parseWKT walks the pieces between brackets: each is a list of positions, or names
// the kind of those that follow. The readers of orb and go-geom do not serve, as the
// one knows no heights and the other refuses a ring that is not closed.
func parseWKT(cell string) (s shape, err error) {
	match := matchWKT(cell)
	if match == nil {
		return s, fmt.Errorf("%s is not a WKT point, line or polygon", quote(cell))
	}
	if match[1] != "" {
		if err := checkSRID(match[1]); err != nil {
			return s, err
		}
	}
	rest := strings.TrimSpace(cell[len(match[0])-len(match[2]):])
	if opens := strings.Count(rest, "("); opens != strings.Count(rest, ")") || opens > 0 && !strings.HasSuffix(rest, ")") {
		return s, errors.New("the WKT's brackets do not pair up; a spreadsheet may have cut it short")
	}
	var kind string
	for opens := 0; rest != ""; opens++ {
		end := strings.IndexAny(rest, "()")
		if end < 0 {
			break
		}
		piece, closes := strings.Trim(rest[:end], ", \t\r\n"), rest[end] == ')'
		rest = rest[end+1:]
		switch {
		case piece == "":
		case unicode.IsLetter(rune(piece[0])):
			if kind, err = wktKind(piece, kind); err != nil {
				return s, err
			}
		default:
			// Between two rings of one polygon, only one bracket opens.
			if err := s.addWKTList(kind, piece, opens > 1 || len(s.parts) == 0); err != nil {
				return s, err
			}
		}
		if closes {
			opens = -1
		}
	}
	return s, nil
}

// wktKind returns the last kind that a piece such as "POINT EMPTY, POLYGON Z" names.
func wktKind(piece, kind string) (string, error) {
	for tag := range strings.SplitSeq(piece, ",") {
		match := wktTag.FindStringSubmatch(strings.TrimSpace(tag))
		if match == nil {
			return "", fmt.Errorf("%s is not a WKT point, line or polygon", quote(tag))
		}
		kind = cmp.Or(strings.ToUpper(match[1]), kind)
	}
	return kind, nil
}

func (s *shape) addWKTList(kind, list string, startsPart bool) error {
	points, err := parseWKTList(list)
	switch {
	case err != nil:
		return err
	case kind == "POINT" && len(points) != 1:
		return fmt.Errorf("%s is not one point", quote(list))
	case strings.HasSuffix(kind, "POINT"):
		s.points = append(s.points, points...)
	case strings.HasSuffix(kind, "POLYGON"):
		if startsPart {
			s.startPart()
		}
		s.addRing(points)
	default:
		s.lines = true
	}
	return nil
}

func parseWKTList(list string) (points []velopir.Point, err error) {
	points = make([]velopir.Point, 0, strings.Count(list, ",")+1)
	for position := range strings.SplitSeq(list, ",") {
		numbers := strings.Fields(position)
		if len(numbers) < 2 || len(numbers) > 4 {
			return nil, fmt.Errorf("%s is not a longitude and a latitude with a space between", quote(position))
		}
		p, err := parseXY(numbers[0], numbers[1])
		if err != nil {
			return nil, err
		}
		points = append(points, p)
	}
	return points, nil
}
