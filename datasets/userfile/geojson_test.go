package userfile_test

import (
	"fmt"
	"strings"
	"testing"

	"example.org/velopir/velopir"
)

func feature(name, kind, coordinates string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{"name":%q},"geometry":{"type":%q,"coordinates":%s}}`, name, kind, coordinates)
}

// collection puts feature n on line n+1.
func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + "\n" + strings.Join(features, ",\n") + "\n]}"
}

// with adds a member to an object.
func with(member, object string) string { return "{" + member + "," + object[1:] }

var (
	pointA, pointB = feature("a", "Point", "[2.5,1.5,100]"), feature("b", "Point", `["4","-3"]`)
	square         = feature("s", "Polygon", "[[[3,1],[4,1],[4,2],[3,2],[3,1]],[[3.2,1.2],[3.4,1.2],[3.4,1.4]]]")
	uncut          = feature("u", "Polygon", "[[[177,1],[-178,1],[-178,2],[177,2],[177,1]]]")
	mercator       = `"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3857"}}`
)

var geoJSONExamples = []example{
	{name: "points", text: collection(pointA, pointB), rows: points, says: `the values are property "name"`},
	{name: "one feature", text: "\ufeff\n " + pointA, rows: "1.5 2.5=a"},
	{name: "an array", text: "[" + pointA + "," + pointB + "]", rows: points},
	{name: "a feature a line", text: "\x1e" + pointA + "\n\x1e" + pointB + "\n" + feature("c", "Point", "[]"), rows: points, says: "(line 3): no coordinates"},
	{name: "a bare geometry", text: `{"coordinates":[2,1],"type":"Point"}`, rows: "1 2=line 1, feature 1"},
	{name: "several points", text: feature("a", "MultiPoint", "[[2,1],[4,3]]"), rows: "1 2=a | 3 4=a", says: "several points"},
	{name: "polygon", text: collection(square), rows: "1..2 3..4=s", says: "bounding box"},
	{name: "polygons before points", text: collection(pointA, square), rows: "1..2 3..4=s", says: "(line 2): a point, not a polygon (--mode cov"},
	{name: "points by mode", text: collection(pointA, square), options: options{Mode: velopir.CoV}, rows: "1.5 2.5=a", says: "(line 3): a polygon, not a point"},
	{name: "line", text: collection(pointA, feature("l", "LineString", "[[1,2],[3,4]]")), rows: "1.5 2.5=a", says: "(line 3): a line"},
	{name: "null", text: collection(pointA, `{"type":"Feature","properties":null,"geometry":null}`, feature("n", "Point", "[1,null]")), rows: "1.5 2.5=a", says: "2 rows (lines 3, 4): no coordinates"},
	{name: "geometry collection", text: `{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[9,9]},{"type":"Polygon","coordinates":[[[3,1],[4,2]]]}]}`, rows: "1..2 3..4=line 1, feature 1", says: "other kinds"},

	{name: "past 180", text: feature("a", "Polygon", "[[[177,1],[182,1],[182,2]]]"), rows: "1..2 177..-178=a"},
	{name: "split at 180", text: feature("a", "MultiPolygon", "[[[[-180,1],[-178,3]]],[[[177,1],[180,2]]],[[[170,0],[171,1]]]]"), rows: "0..3 170..-178=a"},
	{name: "parts that do not cross", text: feature("a", "MultiPolygon", "[[[[-60,1],[-50,3]]],[[[50,1],[60,2]]]]"), rows: "1..3 -60..60=a"},
	{name: "round a pole", text: feature("a", "MultiPolygon", "[[[[-180,-90],[180.00001,-60]]],[[[5,-59],[6,-58]]]]"), rows: "-90..-58 -180..180=a"},
	{name: "one side written both ways", text: feature("a", "Polygon", "[[[30,1],[190,1],[190,2],[-180,1]]]"), rows: "1..2 30..-170=a", says: "more than 360°"},
	{name: "uncut", text: uncut, rows: "1..2 -178..177=u", says: "wider than half the globe"},
	{name: "uncut with a bbox", text: with(`"bbox":[177,1,0,-178,2,9]`, uncut), rows: "1..2 177..-178=u"},

	{name: "feature ids", text: collection(with(`"id":7`, pointA), pointB), options: options{Key: "id"}, rows: "7=a", says: "(line 3): no key"},
	{name: "ids beside a property id", text: `{"type":"Feature","id":"f","properties":{"id":"p"}}`, options: options{Key: "feature.id", Value: "id"}, rows: "f=p"},
	{name: "properties as written", text: `{"type":"Feature","properties":{"k":12345678901234567890,"a":1.50,"b":true,"c":{"d": [1e3]},"e":"\u00e9\ud83d\ude00","f":null}}`,
		options: options{Key: "k", Value: "a,b,c,e,f"}, rows: `12345678901234567890=1.50, true, {"d":[1e3]}, é😀, `},
	{name: "a property that comes late", text: collection(pointA, `{"properties":{"z":"y"},"geometry":{"type":"Point","coordinates":[2,1]}}`), options: options{Value: "z"}, rows: "1.5 2.5= | 1 2=y"},
	{name: "coordinates in properties", text: with(mercator, `{"type":"Feature","properties":{"name":"a","lat":1,"lon":2},"geometry":{"type":"Point","coordinates":[5e5,5e6]}}`), options: options{Lat: "lat"}, rows: "1 2=a"},
	{name: "CRS84", text: with(`"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:OGC:1.3:CRS84"}}`, collection(pointA, pointB)), rows: points},
	{name: "projected", text: with(mercator, collection(pointA)), fails: `"urn:ogc:def:crs:EPSG::3857", not WGS 84`},

	{name: "swapped", text: collection(pointA, feature("b", "Point", "[37,127]")), fails: `line 3, feature 2, geometry: latitude "127" is past 90`},
	{name: "wrong nesting", text: feature("a", "Polygon", "[[1,2],[3,4]]"), fails: "not nested"},
	{name: "one number", text: feature("a", "Point", "[1]"), fails: "needs a longitude and a latitude"},
	{name: "unknown type", text: feature("a", "Circle", "[1,2]"), fails: `"Circle"`},
	{name: "member twice", text: with(`"features":[]`, collection(pointA)), fails: `"features" is given twice`},
	{name: "property twice", text: `{"type":"Feature","properties":{"id":"a","id":"b"}}`, fails: `"id" is given twice`},
	{name: "zero byte", text: `{"type":"Feature","properties":{"id":"a","name":"b\u0000"}}`, fails: "zero byte"},
	{name: "cut short", text: collection(pointA)[:60], fails: "line 2, column 19: not valid JSON"},
	{name: "NaN", text: collection(pointA, feature("é", "Point", "[NaN,nan]")), fails: "line 3, column 92: not valid JSON"},
	{name: "JavaScript", text: "var places = " + pointA, fails: "not valid JSON"},
	{name: "other JSON", text: collection(pointA, `{"lat":1,"lon":2}`), fails: "not a GeoJSON Feature"},
	{name: "no features", text: collection(), fails: "no features"},
	{name: "deep nesting", text: strings.Repeat(`{"type":"GeometryCollection","geometries":[`, 20) + strings.Repeat("]}", 20), fails: "nested more than"},
	{name: "CSV with brackets", text: "[lat],[lon],[name]\n1,2,{a}", rows: "1 2={a}"},
}

func TestGeoJSON(t *testing.T) { check(t, geoJSONExamples) }
