package userfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"example.org/velopir/velopir"
)

// cellForm is how one cell holds a whole point, box or polygon.
type cellForm string

const (
	wellKnownText   cellForm = "WKT"
	wellKnownBinary cellForm = "WKB"
	geoJSONCell     cellForm = "GeoJSON"
	latFirst        cellForm = "latitude, longitude"
	lonFirst        cellForm = "longitude, latitude"
	fourEdges       cellForm = "west, south, east, north"
)

func (f cellForm) isGeometry() bool {
	return f == wellKnownText || f == wellKnownBinary || f == geoJSONCell
}

var wholeRoles = map[velopir.Mode]string{velopir.IntV: "box", velopir.CoV: "point", velopir.InPolygon: "polygon"}

// findWhole looks for a column that holds whole points, boxes or polygons, within reach.
// It goes by the cells too, as a "location" is as often an address.
func (b *builder) findWhole(mode velopir.Mode, sample []record, within reach) (int, cellForm) {
	for column, name := range b.names {
		pair, bbox := pairOf(name), squash(name) == "bbox"
		for _, r := range sample {
			cell := r.cell(column)
			form := geometryForm(cell)
			switch {
			case form != "" && !holdsGeometry(mode, form, cell):
				continue
			case form != "":
			case mode == velopir.IntV && bbox && len(splitEdges(cell)) == 4:
				form = fourEdges
			case mode == velopir.CoV && pair.named && pair.holds(cell):
				form = pair.form()
			}
			if form != "" && within.takes(form, name, cell) {
				return column, form
			}
		}
	}
	return -1, ""
}

var geoJSONType = regexp.MustCompile(`^(?i)(feature|geometrycollection|(multi)?(point|polygon|linestring))$`)

// geometryForm goes by the start of a cell, and is empty for what is no geometry.
func geometryForm(cell string) cellForm {
	switch {
	case cell == "":
	case cell[0] == '{' && geoJSONType.MatchString(gjson.Get(cell, "type").Str):
		return geoJSONCell
	case (cell[0] == '0' || cell[0] == '\\') && wkbStart.MatchString(cell):
		return wellKnownBinary
	case matchWKT(cell) != nil:
		return wellKnownText
	}
	return ""
}

// holdsGeometry takes text at its word, so that a malformed cell gets its error later.
// WKB must parse, since a long number can start as it does.
func holdsGeometry(mode velopir.Mode, form cellForm, cell string) bool {
	if form == wellKnownBinary {
		s, _ := parseWKB(cell)
		return s.offers(mode)
	}
	if mode == velopir.CoV {
		return strings.Contains(strings.ToUpper(cell), "POINT")
	}
	return strings.Contains(strings.ToUpper(cell), "POLYGON")
}

// usePairColumn is for --lat and --lon that name the same column.
func (b *builder) usePairColumn(name string, sample []record) error {
	column, err := b.findColumn("lat", name)
	if err != nil {
		return err
	}
	form := pairOf(b.names[column]).form()
	for _, r := range sample {
		if found := geometryForm(r.cell(column)); found != "" {
			form = found
		}
	}
	b.useWhole(velopir.CoV, column, form, sample)
	return nil
}

func (b *builder) useWhole(mode velopir.Mode, column int, form cellForm, sample []record) {
	b.place = placement{columns: []int{column}, form: form, pair: pairOf(b.names[column])}
	b.place.addresses = slices.ContainsFunc(sample, func(r record) bool { return addressEnd.MatchString(r.cell(column)) })
	b.use(wholeRoles[mode], column)
	b.note("%s was read as %s", b.label(column), form)
}

func (b *builder) addWhole(r *record) error {
	column := b.place.columns[0]
	cell := r.cell(column)
	if isMissing(cell) {
		return b.leaveOut(r, noCoordinates)
	}
	form := geometryForm(cell)
	if form == "" {
		form = b.place.form
	}
	var s shape
	var err error
	switch form {
	case wellKnownText:
		s, err = parseWKT(cell)
	case wellKnownBinary:
		s, err = parseWKB(cell)
	case geoJSONCell:
		s, err = parseGeoJSONCell(cell)
	case fourEdges:
		var box velopir.Box
		if box, err = parseEdges(splitEdges(cell)); err == nil {
			return b.addBox(r, box)
		}
	default:
		var p velopir.Point
		if p, err = b.place.pair.parse(cell); err == nil {
			return b.addPoint(r, p)
		}
		if b.place.addresses && longWord.MatchString(cell) && !addressEnd.MatchString(cell) {
			return b.leaveOut(r, "an address without coordinates")
		}
	}
	if err != nil {
		return b.cellError(r, column, err)
	}
	return b.addShape(r, &s)
}

// parseGeoJSONCell reads a geometry, or the feature round one.
func parseGeoJSONCell(cell string) (shape, error) {
	if !validJSON(cell) {
		return shape{}, errors.New("the GeoJSON is not valid; a spreadsheet may have cut it short")
	}
	if inner := gjson.Get(cell, "geometry"); inner.Exists() {
		return parseGeometry(inner.Raw, gjson.Get(cell, "bbox").Raw)
	}
	return parseGeometry(cell, "")
}

func splitEdges(cell string) []string {
	return strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune("[](), ", r) })
}

// parseEdges reads a box in GeoJSON's order.
func parseEdges(edges []string) (velopir.Box, error) {
	if len(edges) != 4 {
		return velopir.Box{}, fmt.Errorf("a box needs four numbers: %s", fourEdges)
	}
	low, err := parseXY(edges[0], edges[1])
	if err != nil {
		return velopir.Box{}, err
	}
	high, err := parseXY(edges[2], edges[3])
	if err == nil && low.Lat > high.Lat {
		err = fmt.Errorf("the southern edge %v lies north of the northern edge %v; the order is %s", low.Lat, high.Lat, fourEdges)
	}
	return velopir.Box{South: low.Lat, North: high.Lat, West: low.Lon, East: high.Lon}, err
}
