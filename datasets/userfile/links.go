package userfile

import (
	"cmp"
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"example.org/velopir/velopir"
)

// This file reads the positions that programs write: geo: URIs, links to maps, and
// ISO 6709. Each states its own order. Nothing is ever fetched.

const (
	decimal     = `([-+]?\d+(?:\.\d+)?)`
	decimalPair = decimal + `(?:,[ +]*|~)` + decimal
	longestLink = 1 << 13
)

var (
	linkStart = regexp.MustCompile(`^(?i)(geo:|https?://|(www|maps)\.\w+\.)`)
	linkQuery = regexp.MustCompile(`\?[^#]*`)
	geoURI    = regexp.MustCompile(`^(?i)geo:` + decimalPair + `(?:,[-+.\d]+)?(?:$|[;?])`) // RFC 5870
	geoCRS    = regexp.MustCompile(`(?i);crs=([^;?]*)`)

	// markers find a link's latitude and longitude. A place that the link marks comes
	// before the middle of the view, which may lie far from it.
	markers = []*regexp.Regexp{
		regexp.MustCompile(`!3d` + decimal + `!4d` + decimal),
		regexp.MustCompile(`[?&]mlat=` + decimal + `&(?:[^#]*&)?mlon=` + decimal),
		regexp.MustCompile(`[?&](?:q|query|coordinate|destination|daddr|pt)=(?:loc:)?` + decimalPair + `(?:$|[&#( ])`),
		regexp.MustCompile(`/(?:place|search)/` + decimalPair + `(?:$|[/?])`),
		regexp.MustCompile(`[?&](?:ll|cp)=` + decimalPair),
		regexp.MustCompile(`google\..*[?&]center=` + decimalPair), // ArcGIS and others put the longitude first here
		regexp.MustCompile(`[?&]lat=` + decimal + `&(?:[^#]*&)?(?:lon|lng)=` + decimal),
		regexp.MustCompile(`/@` + decimalPair),
		regexp.MustCompile(`[#&](?:map=)?[\d.]+/` + decimal + `/` + decimal),
	}
	// Yandex uses the same names as the others, but puts the longitude first.
	lonFirstHost = regexp.MustCompile(`^(?i)(https?://)?([^/]*\.)?yandex\.`)
)

func parseLink(text string) (velopir.Point, error) {
	if unescaped, err := url.PathUnescape(text); err == nil {
		text = unescaped
	}
	text = linkQuery.ReplaceAllStringFunc(text, func(query string) string { // so that lat precedes lon
		return "?" + strings.Join(slices.Sorted(strings.SplitSeq(query[1:], "&")), "&")
	})
	if strings.Contains(text, "/dir/") && !strings.Contains(text, "destination=") {
		return velopir.Point{}, errors.New("the link is a route, which has no one position; copy the coordinates of a place on it")
	}
	if match := geoCRS.FindStringSubmatch(text); match != nil {
		if err := checkCRS(match[1]); err != nil {
			return velopir.Point{}, err
		}
	}
	match := geoURI.FindStringSubmatch(text)
	if match != nil && strings.Contains(text, "q=") && strings.Trim(match[1]+match[2], "0.") == "" {
		match = nil // Android writes geo:0,0 before a search
	}
	for _, marker := range markers {
		if match == nil {
			match = marker.FindStringSubmatch(text)
		}
	}
	if match == nil {
		return velopir.Point{}, errors.New("the link holds no coordinates in a known order, and links are never fetched; open it, and copy the coordinates or the full address")
	}
	first := lat
	if lonFirstHost.MatchString(text) {
		first = lon
	}
	return readHalves(cut{before: match[1], after: match[2], sure: true}, first)
}

// iso6709's groups are, for each coordinate, the sign with the degrees, the minutes,
// the seconds, and the fraction of the last of those. The system ends it.
var iso6709 = regexp.MustCompile(`^([-+]\d\d)(\d\d)?(\d\d)?(\.\d+)?([-+]\d{3})(\d\d)?(\d\d)?(\.\d+)?(?:[-+][\d.]+)?(?:CRS([^/]+))?/?$`)

func parseISO6709(match []string) (velopir.Point, error) {
	system := cmp.Or(match[9], "WGS84")
	if err := checkCRS(strings.ReplaceAll(system, "_", "")); err != nil {
		return velopir.Point{}, err
	}
	spell := func(parts []string) string { return strings.TrimRight(strings.Join(parts[:3], ":"), ":") + parts[3] }
	return readHalves(cut{before: spell(match[1:]), after: spell(match[5:]), sure: true}, lat)
}
