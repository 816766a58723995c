package userfile

import (
	"fmt"
	"regexp"
	"slices"
)

var (
	// likeHemisphere fits the cells of other languages and styles too: "O", "Sud", "SW".
	likeHemisphere = regexp.MustCompile(`^(?i)[nsewo][\pL. /]{0,9}$`)
	southOrWest    = regexp.MustCompile(`(?i)(^|\PL)(s|w|south|west)($|\PL)`)
)

// warnOfUnreadHemispheres covers the signs that the reader can see but not apply, since
// a place on the wrong side of the globe looks like any other.
func (b *builder) warnOfUnreadHemispheres(sample []record) {
	if len(b.place.columns) == 0 || len(b.place.columns) == 1 && b.place.form != latFirst && b.place.form != lonFirst {
		return
	}
	used := b.place.used()
	for column, name := range b.names {
		var unread bool
		if slices.Contains(used, column) {
			unread = len(used) == 1 && southOrWest.MatchString(name)
		} else {
			unread = namesHemisphere(name) && slices.ContainsFunc(sample, func(r record) bool { return likeHemisphere.MatchString(r.cell(column)) }) ||
				holdsHemispheres(sample, column, lat) && holdsHemispheres(sample, column+1, lon)
		}
		if unread {
			b.file.Warnings = append(b.file.Warnings, fmt.Sprintf(
				"%s seems to give hemispheres, which were not applied; coordinates to the south or west need a minus", b.label(column)))
		}
	}
}
