package userfile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"example.org/velopir/velopir"
)

// wktStart's groups are the SRID, as PostGIS writes it, and the kind.
var wktStart = regexp.MustCompile(`^(?i)\s*(?:SRID=(\d+);\s*)?((?:MULTI)?(?:POINT|POLYGON|LINESTRING))\s*(?:ZM|Z|M)?\s*(\([\s(]*[-+.\d]|EMPTY\s*$)`)

// wktKind is such as "MULTIPOLYGON", or empty for text that is not well-known text.
func wktKind(cell string) string {
	if cell == "" || isDigit(cell[0]) || cell[0] == '-' {
		return ""
	}
	if match := wktStart.FindStringSubmatch(cell[:min(len(cell), 100)]); match != nil {
		return strings.ToUpper(match[2])
	}
	return ""
}

// parseWKT needs only the innermost lists: a hole lies within its polygon's box.
func parseWKT(cell string) (s shape, err error) {
	match := wktStart.FindStringSubmatch(cell[:min(len(cell), 100)])
	if match == nil {
		return s, fmt.Errorf("%s is not a WKT point, line or polygon", quote(cell))
	}
	if match[1] != "" {
		if err := checkCRS("EPSG:" + match[1]); err != nil {
			return s, err
		}
	}
	body, kind := strings.TrimSpace(cell[len(match[0])-len(match[3]):]), strings.ToUpper(match[2])
	if strings.EqualFold(body, "EMPTY") {
		return s, nil
	}
	if strings.Count(body, "(") != strings.Count(body, ")") || !strings.HasSuffix(body, ")") {
		return s, errors.New("the WKT's brackets do not pair up; a spreadsheet may have cut it short")
	}
	for list := range strings.FieldsFuncSeq(body, func(r rune) bool { return r == '(' || r == ')' }) {
		if strings.Trim(list, ", \t\n") == "" {
			continue
		}
		points, err := parseWKTList(list)
		switch {
		case err != nil:
			return s, err
		case strings.HasSuffix(kind, "POINT"):
			s.points = append(s.points, points...)
		case strings.HasSuffix(kind, "POLYGON"):
			s.addRing(points)
		default:
			s.lines = true
		}
	}
	if kind == "POINT" && len(s.points) != 1 {
		return s, fmt.Errorf("%s is not one point", quote(cell))
	}
	return s, nil
}

func parseWKTList(list string) (points []velopir.Point, err error) {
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

// degreeSystems matches WGS 84, and the systems that lie within about two metres of
// it: NAD83, ETRS89, GDA94, GDA2020, JGD2011, Korea 2000 and SIRGAS 2000.
var degreeSystems = regexp.MustCompile(`(?i)(CRS:?84h?|WGS ?84|\b(4326|4979|4269|4258|4283|7844|6668|4737|4674))$`)

func checkCRS(name string) error {
	if degreeSystems.MatchString(name) {
		return nil
	}
	return fmt.Errorf("the coordinates are in %s, not WGS 84 degrees; convert them, such as with ogr2ogr -t_srs EPSG:4326", quote(name))
}
