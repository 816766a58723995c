package userfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// role is what a column of coordinates holds.
type role int

const (
	lat role = iota
	lon
	south
	north
	west
	east
)

// String is the name of the role and of its flag.
func (r role) String() string { return [...]string{"lat", "lon", "south", "north", "west", "east"}[r] }

// axis is lat or lon.
func (r role) axis() role { return [...]role{lat, lon, lat, lat, lon, lon}[r] }

// How surely a header means its role. Only the surest columns are considered.
const (
	plainly   = iota // latitude, min_lon, west
	qualified        // stop_lat, Station.Longitude
	loosely          // x, ymax, top
)

// spelling is what a header says of its column.
type spelling struct {
	role      role
	doubt     int
	qualifier string // such as "stop", in which a set of columns must agree
	corner    bool   // Lat1 or lon2, which leave open which edge they are
}

var (
	axisWords = map[string]spelling{"y": {role: lat, doubt: loosely}, "x": {role: lon, doubt: loosely}}
	edgeWords = map[string]spelling{
		"south": {role: south}, "north": {role: north}, "west": {role: west}, "east": {role: east},
		"bottom": {role: south, doubt: loosely}, "top": {role: north, doubt: loosely},
		"left": {role: west, doubt: loosely}, "right": {role: east, doubt: loosely},
	}
	// lowWords and highWords give, for each axis, the words for its two edges.
	lowWords  = [2]map[string]bool{wordSet("min minimum 1 sw se ll lr lower bottom south southwest"), wordSet("min minimum 1 sw nw ll ul lower left west southwest")}
	highWords = [2]map[string]bool{wordSet("max maximum 2 ne nw ur ul upper top north northeast"), wordSet("max maximum 2 ne se ur lr upper right east northeast")}
	fillers   = wordSet("deg degree degrees dd dec decimal dms in wgs 84 epsg 4326 coord coords coordinate geo gps point bbox bb box bound bounds bounding")
)

func init() {
	for word := range wordSet("lat latitude lattitude latitud latitudine breite breitengrad breedtegraad 위도 緯度 纬度 широта") { //nolint:misspell // as files have it
		axisWords[norm.NFD.String(word)] = spelling{role: lat}
	}
	for word := range wordSet("lon lng long longitude longtitude longitud longitudine lange laenge langengrad laengengrad lengtegraad 경도 経度 经度 經度 долгота") {
		axisWords[norm.NFD.String(word)] = spelling{role: lon}
	}
}

// splitWords cuts a header at punctuation, digits and camelCase, and drops its
// case and accents.
func splitWords(header string) (words []string) {
	var word []rune
	previous := ' '
	for _, r := range norm.NFD.String(header) + " " {
		if unicode.Is(unicode.Mn, r) {
			continue
		}
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r)
		if len(word) > 0 && (!inWord || unicode.IsDigit(r) != unicode.IsDigit(previous) || unicode.IsUpper(r) && unicode.IsLower(previous)) {
			words, word = append(words, string(word)), word[:0]
		}
		previous = r
		if inWord {
			word = append(word, unicode.ToLower(r))
		}
	}
	return words
}

// longestHeader spares the work of spelling out cells that are prose or geometry.
const longestHeader = 200

// squash is a header without case, accents, spaces and punctuation.
func squash(header string) string {
	if len(header) > longestHeader {
		return header
	}
	return strings.Join(splitWords(header), "")
}

// internalPoint is the US Census Bureau's header, with the year of its census.
var internalPoint = regexp.MustCompile(`^intpt(lat|long?)(\d\d)?$`)

// spell recognizes the header of a column of coordinates.
func (r reach) spell(header string) (spelling, bool) {
	if len(header) > longestHeader {
		return spelling{}, false
	}
	if r == basicForms {
		return spellWords(header)
	}
	// A hemisphere in brackets alone, as in "Latitude (south)", may name an edge.
	if unit := unitHemisphere.FindString(header); unit != "" && !strings.ContainsAny(unit[:1], "([") {
		header = strings.TrimSuffix(header, unit)
	}
	if s, ok := spellWords(header); ok {
		return s, true
	}
	if match := internalPoint.FindStringSubmatch(squash(header)); match != nil {
		return spelling{role: axisWords[match[1]].role, doubt: qualified}, true
	}
	if match := letterHemisphere.FindStringSubmatch(header); match != nil {
		s, ok := spellWords(match[1])
		return s, ok && s.doubt != loosely && hemisphereOf(match[2], s.role) != 0
	}
	return spelling{}, false
}

// letterHemisphere parts such headers as "Long (W)", "lat_s" and "LonW".
var letterHemisphere = regexp.MustCompile(`^(?i)(.+)([sw])[ )\]]*$`)

func spellWords(header string) (spelling, bool) {
	words := slices.DeleteFunc(splitWords(header), func(word string) bool { return fillers[word] })
	for i := max(0, len(words)-3); i < len(words); i++ { // such as "south west lat"
		s, ok := spellJoined(strings.Join(words[i:], ""))
		if ok && i == 0 {
			return s, true
		}
		if ok && s.doubt == plainly {
			s.doubt, s.qualifier = qualified, strings.Join(words[:i], " ")
			return s, true
		}
	}
	return spelling{}, false
}

// spellJoined reads an axis with, before or after it, an edge or a filler.
func spellJoined(word string) (spelling, bool) {
	if s, ok := edgeWords[word]; ok {
		return s, true
	}
	for cut := range len(word) {
		for _, parts := range [2][2]string{{word[cut:], word[:cut]}, {word[:cut], word[cut:]}} {
			s, ok := axisWords[parts[0]]
			switch other := parts[1]; {
			case !ok:
				continue
			case lowWords[s.role][other]:
				s.role, s.corner = south+2*s.role, other == "1"
			case highWords[s.role][other]:
				s.role, s.corner = north+2*s.role, other == "2"
			case other == "", fillers[other] && other != "in", // but not "Latin"
				s.doubt == plainly && other == [2]string{"n", "e"}[s.role]:
			default:
				continue
			}
			return s, true
		}
	}
	return spelling{}, false
}
