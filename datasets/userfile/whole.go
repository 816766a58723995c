package userfile

import (
	"errors"
	"fmt"
	"strings"

	"example.org/velopir/velopir"
)

// cellForm is how one cell holds a whole point or box.
type cellForm string

const (
	wellKnownText cellForm = "WKT"
	latFirst      cellForm = "latitude, longitude"
	lonFirst      cellForm = "longitude, latitude"
	fourEdges     cellForm = "west, south, east, north"
)

func (f cellForm) first() role {
	if f == lonFirst {
		return lon
	}
	return lat
}

var wholeRoles = map[velopir.Mode]string{velopir.IntV: "box", velopir.CoV: "point", velopir.InPolygon: "polygon"}

var pairHeaders = map[string]cellForm{
	"latlon": latFirst, "latlng": latFirst, "latlong": latFirst, "latitudelongitude": latFirst,
	"lonlat": lonFirst, "lnglat": lonFirst, "longlat": lonFirst, "longitudelatitude": lonFirst,
	"coordinates": latFirst, "coords": latFirst, "position": latFirst, "location": latFirst,
	"geolocation": latFirst, "geopoint": latFirst, "geopoint2d": latFirst, "gps": latFirst,
}

// findWhole looks for a column that holds whole points or boxes. It goes by the
// cells too, as a "location" is as often an address.
func (b *builder) findWhole(mode velopir.Mode, sample []record) bool {
	for column, name := range b.names {
		name = squash(name)
		for _, r := range sample {
			if form := formOf(mode, name, r.cell(column)); form != "" {
				b.useWhole(mode, column, form)
				return true
			}
		}
	}
	return false
}

func formOf(mode velopir.Mode, header, cell string) cellForm {
	switch {
	case matchWKT(cell) != nil:
		// A cell that is malformed counts by its words, and gets its error later.
		s, err := parseWKT(cell)
		word := map[velopir.Mode]string{velopir.IntV: "POLYGON", velopir.CoV: "POINT"}[placeMode(mode)]
		if s.offers(mode) || (err != nil || strings.HasSuffix(strings.ToUpper(cell), "EMPTY")) && strings.Contains(strings.ToUpper(cell), word) {
			return wellKnownText
		}
	case mode == velopir.InPolygon:
	case mode == velopir.IntV:
		if header == "bbox" && len(splitEdges(cell)) == 4 {
			return fourEdges
		}
	case pairHeaders[header] != "":
		if _, err := parsePair(cell, pairHeaders[header].first()); err == nil || errors.Is(err, errSwapped) {
			return pairHeaders[header]
		}
	}
	return ""
}

// usePairColumn is for --lat and --lon that name the same column.
func (b *builder) usePairColumn(name string) error {
	column, err := b.findColumn("lat", name)
	if err != nil {
		return err
	}
	form := latFirst
	if pairHeaders[squash(b.names[column])] == lonFirst {
		form = lonFirst
	}
	b.useWhole(velopir.CoV, column, form)
	return nil
}

func (b *builder) useWhole(mode velopir.Mode, column int, form cellForm) {
	b.place = placement{columns: []int{column}, form: form}
	b.use(wholeRoles[mode], column)
	b.note("%s was read as %s", b.label(column), form)
}

func (b *builder) addWhole(r *record) error {
	column := b.place.columns[0]
	cell := r.cell(column)
	if isMissing(cell) {
		return b.leaveOut(r, noCoordinates)
	}
	var s shape
	var err error
	switch form := b.place.form; {
	case form == wellKnownText || matchWKT(cell) != nil:
		s, err = parseWKT(cell)
	case form == fourEdges:
		var box velopir.Box
		if box, err = parseEdges(splitEdges(cell)); err == nil {
			return b.addBox(r, box)
		}
	default:
		s.points = make([]velopir.Point, 1)
		s.points[0], err = parsePair(cell, form.first())
		if errors.Is(err, errSwapped) {
			err = fmt.Errorf("%w Head the column lat_lon or lon_lat", err)
		}
	}
	if err != nil {
		return b.cellError(r, column, err)
	}
	return b.addShape(r, &s)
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
