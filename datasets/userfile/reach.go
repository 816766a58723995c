package userfile

import (
	"strings"

	"example.org/velopir/velopir"
)

// reach is how far the reader looks for positions.
//
// A file's mode decides what a server's clients must ask for, so it may not change when
// the reader learns another header or form of cell. The basic forms are therefore a closed
// set. All others come after every other use of the file, identifiers included.
type reach bool

const (
	basicForms reach = false
	allForms   reach = true
)

var basicPairHeaders = wordSet("coordinates coords position location geolocation geopoint geopoint2d gps " +
	"latlon latlng latlong latitudelongitude lonlat lnglat longlat longitudelatitude")

// takes tells whether a cell that holds a whole place is within reach.
func (r reach) takes(form cellForm, header, cell string) bool {
	switch {
	case r == allForms, form == fourEdges:
		return true
	case form.isGeometry():
		return form == wellKnownText && !strings.Contains(strings.ToUpper(cell), "COLLECTION")
	}
	if form == lonFirst {
		cell = strings.Trim(cell, "[] ")
	}
	cell = strings.Trim(cell, "() ")
	return basicPairHeaders[squash(header)] && !strings.ContainsAny(cell, "([{<") && !linkStart.MatchString(cell) && !iso6709.MatchString(cell)
}

// notePassedOver points at positions that were not used although the options left the mode open.
func (b *builder) notePassedOver(sample []record, shapes *census) {
	switch o, mode := b.options, b.file.Table.Mode; {
	case o.Mode != "":
	case mode == velopir.IdM && o.Key == "":
		trial := builder{options: Options{ByPosition: true}, file: &File{Format: b.file.Format}, names: b.names}
		if _, err := trial.findPlace(sample, shapes, allForms); err == nil {
			b.note("%s holds positions, which --by-position looks up", b.label(trial.place.columns[0]))
		}
	case o.PreferPolygons && mode != velopir.IdM && mode != velopir.InPolygon:
		if column, _ := b.findWhole(velopir.InPolygon, sample, allForms); column >= 0 {
			b.note("%s holds polygons, which --mode polygon looks up", b.label(column))
		}
	}
}
