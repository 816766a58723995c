package userfile_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

// wkb writes a geometry in hexadecimal: its type, its counts and its numbers.
func wkb(order binary.AppendByteOrder, kind uint32, counts []uint32, numbers ...float64) string {
	data := order.AppendUint32(order.AppendUint16(nil, 1)[:1], kind) // the first byte of 1 tells the order
	for _, count := range counts {
		data = order.AppendUint32(data, count)
	}
	for _, number := range numbers {
		data = order.AppendUint64(data, math.Float64bits(number))
	}
	return fmt.Sprintf("%X", data)
}

var (
	byPosition = options{ByPosition: true}
	little     = binary.LittleEndian
	triangle   = wkb(little, 3, []uint32{1, 3}, 1, 1, 2, 1, 2, 2)
	triangleZ  = wkb(little, 1003, []uint32{1, 3}, 5, 1, 99, 6, 1, 99, 6, 2, 99)
)

var cellExamples = []example{
	{name: "PostGIS", text: wkt("0101000020E61000000000000000802A400000000000404A40"), options: byPosition, rows: "52.5 13.25=a", says: "was read as WKB"},
	{name: "big-endian WKB", text: wkt(`\x` + wkb(binary.BigEndian, 1, nil, 2, 1)), options: byPosition, rows: "1 2=a"},
	{name: "WKB with heights", text: wkt(wkb(little, 0xe0000002, []uint32{4326, 1}, 2, 1, 9, 9) + "\nb;" + wkb(little, 3001, nil, 4, 3, 9, 9)), options: byPosition, rows: "3 4=b", says: "(line 2): a line"},
	{name: "WKB parts", text: wkt(wkb(little, 6, []uint32{2}) + triangle + triangleZ), options: options{ByPosition: true, PreferPolygons: true}, rows: "[1 2 2][5 6 6]=a"},
	{name: "empty WKB", text: wkt(wkb(little, 1, nil, 2, 1) + "\nb;" + wkb(little, 1, nil, math.NaN(), math.NaN())), options: byPosition, rows: "1 2=a", says: "no coordinates"},
	{name: "projected WKB", text: wkt(wkb(little, 0x20000001, []uint32{3857}, 2, 1)), options: byPosition, fails: "EPSG:3857"},
	{name: "WKB in metres", text: wkt(wkb(little, 1, nil, 5e5, 5e6)), options: byPosition, fails: "too large for a latitude"},
	{name: "WKB with a false count", text: wkt(triangle + "\nb;" + wkb(little, 3, []uint32{1, 1<<32 - 1})), options: byPosition, fails: "cut it short"},
	{name: "a number that starts like WKB", text: "id,value\n000000000300000042,a", rows: "000000000300000042=a"},
	{name: "points before WKB polygons", text: "name,lat,lon,geom\na,1,2," + triangle, options: polygons, rows: "1 2=a", says: "which --mode polygon looks up"},
	{name: "identifiers before WKB", text: "id,name,geom\nk,a," + wkb(little, 1, nil, 2, 1), rows: "k=a", says: "holds positions, which --by-position"},
	{name: "GeoJSON in a cell", text: wkt(`{"type":"Polygon","coordinates":[` + ring(1, 2, 2) + `]}`), options: options{ByPosition: true, PreferPolygons: true, Delimiter: ";"}, rows: "[1 2 2]=a"},
	{name: "a feature in a cell", text: wkt(pointB), options: options{ByPosition: true, Delimiter: ";"}, rows: "-3 4=a"},
	{name: "GeoJSON cut short", text: wkt(`{"type":"Point","coordinates":[2,`), options: options{ByPosition: true, Delimiter: ";"}, fails: "cut it short"},
	{name: "addresses", text: "name,Location 1\na,\"1 Elm St\nNorby (1.5, 2.5)\"\nb,\"(-3.0, 4.0)\"\nc,2 Elm St", options: byPosition, rows: points, says: "(line 5): an address without coordinates"},
	{name: "ISO 6709", text: "name,position\na,+0130+00230\nb,-03+004/", options: byPosition, rows: points},
	{name: "ArcGIS's null", text: header + body + "c,<Null>,<Null>", rows: points, says: "no coordinates"},
	{name: "the Census Bureau", text: "NAME,INTPTLAT20,INTPTLON20\na,+1.5,+002.5", options: byPosition, rows: "1.5 2.5=a"},
	{name: "an optional last cell", text: "1,a\n2,b\n3,c,x", options: options{Value: "3"}, rows: "1= | 2= | 3=x", says: "(line 3): one cell more"},
	{name: "two cells more", text: "1,a\n2,b\n3,c,x,y", fails: "4 cells where 2"},
	{name: "comments and no header", text: "# codes\n#\nk\ta\nl\tb", options: options{Header: "none"}, rows: "k=a | l=b"},
}

func TestCells(t *testing.T) { check(t, cellExamples) }

func TestOnlyTheBasicFormsOutrankIdentifiers(t *testing.T) {
	for _, form := range [][2]string{
		{"INTPTLAT\tINTPTLONG", "+1.5\t+002.5"},
		{"Latitude (°S)\tLongitude (°W)", "1.5\t2.5"},
		{"lat_degrees_north\tlon_degrees_east", "1.5\t2.5"},
		{"Location 1", "(1.5, 2.5)"},
		{"location", "1 Elm St (1.5, 2.5)"},
		{"location", "geo:1.5,2.5"},
		{"location", "+01.5+002.5/"},
		{"latlon", "[1.5, 2.5]"},
		{"shape", "GEOMETRYCOLLECTION(POINT(2.5 1.5))"},
		{"shape", triangle},
		{"shape", pointB},
	} {
		name, text := form[0]+" "+form[1], "id\tname\t"+form[0]+"\nk\ta\t"+form[1]
		check(t, []example{{name: name, text: text, rows: "k=a", says: "holds positions, which --by-position looks up"}})
		if _, err := userfile.Parse(strings.NewReader(text), name, byPosition); err != nil {
			t.Error(err)
		}
	}
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text)) // a buffer takes everything
	_ = w.Close()
	return packed.String()
}

const objectA, objectB = `{"name":"a","lat":1.5,"lon":2.5}`, `{"lon":"4","lat":-3,"name":"b"}`

var formatExamples = []example{
	{name: "gzip", text: gzipped(header) + gzipped(body), rows: points, says: "unpacked from gzip"},
	{name: "gzip cut short", text: gzipped(header + body)[:30], fails: "unpacking gzip: unexpected EOF"},
	{name: "an array of objects", text: "[" + objectA + "," + objectB + "]", rows: points},
	{name: "an object a line", text: objectA + "\n" + objectB + "\n", rows: points},
	{name: "members with GeoJSON's names", text: `[{"id":"k","ID":2,"type":"cafe","coordinates":"1,2","geometry":"POINT(2 1)","name":"a"}]`, rows: "1 2=a"},
	{name: "an object with a geometry", text: `{"name":"a","geometry":{"type":"Point","coordinates":[2,1]}}`, rows: "1 2=a"},
	{name: "Python's numbers", text: `{"id":"NaN \" NaN","a":NaN,"b":-Infinity,"c":Infinity}`, options: options{Value: "a,b,c"}, rows: `NaN " NaN=, -Inf, Inf`},
	{name: "rows within", text: `{"count":1,"data":[` + objectA + `]}`, fails: `within the member "data"`},
	{name: "arrays as rows", text: `[["id","name"],["k","a"]]`, fails: "is not an object"},
	{name: "Esri JSON", text: `{"features":[{"attributes":{"a":1},"geometry":{"x":1,"y":2}}]}`, fails: "Esri JSON, which cannot be read as it is; ask its server"},
	{name: "TopoJSON", text: `{"type":"Topology","objects":{},"arcs":[]}`, fails: "TopoJSON, which cannot be read as it is; convert it to GeoJSON"},
	{name: "dBASE", text: "\x03\x7c\x05\x11" + strings.Repeat("\x00", 40), fails: "dBASE"},
	{name: "FlatGeobuf", text: "fgb\x03fgb\x01", fails: "FlatGeobuf"},
	{name: "tar", text: gzipped("a.csv" + strings.Repeat("\x00", 252) + "ustar" + strings.Repeat("\x00", 300)), fails: "tar archive"},
	{name: "aligned text", text: "name    lat  lon\nAlder   1.5  2.5\nB, Inc   -3    4", fails: "columns that spaces align"},
	{name: "one column of names", text: "the id\nNew York\nSan Jose", rows: "New York=line 2 | San Jose=line 3"},
}

func TestFormats(t *testing.T) { check(t, formatExamples) }

var skipping = options{SkipBadRows: true}

var badRowExamples = []example{
	{name: "refused by default", text: header + "c,127,37\n" + body, fails: "--skip-bad-rows"},
	{name: "coordinates", text: header + "c,127,37\n" + body + "d,x,1", options: skipping, rows: points, says: `2 rows (lines 2, 5): a bad row] [line 2, column 2 ("lat"): latitude "127"`},
	{name: "cells", text: header + "c,5,6,7\n" + body, options: skipping, rows: points, says: "line 2, column 4"},
	{name: "a quote", text: header + "\"c,5,6\n\"a\",1.5,2.5\nb,-3,4", options: skipping, rows: points, says: "1 row (line 2): a bad row"},
	{name: "features", text: collection(pointA, feature("c", "Circle", "[1,2]"), feature("d", "Point", "[1,99]"), pointB), options: skipping, rows: points, says: "line 4, feature 3, geometry"},
	{name: "lines of JSON", text: objectA + "\n{\"name\":\n\n{,}\n" + objectB, options: skipping, rows: points, says: "2 rows (lines 2, 4): a bad row] [line 2, column 8"},
	{name: "every row", text: header + "c,127,37", options: skipping, fails: "the first fault is on line 2"},
}

func TestBadRows(t *testing.T) { check(t, badRowExamples) }

func TestOptionsWithoutEffect(t *testing.T) {
	check(t, []example{
		{name: "key", text: header + body, options: options{Key: "nosuch", ByPosition: true}, rows: points, says: "--key has no effect, as the lookup matches points"},
		{name: "lat", text: everything, options: options{Lat: "lat", Mode: velopir.IdM}, rows: "k=a", says: "--lat has no effect"},
		{name: "header", text: pointA, options: options{Header: "2"}, rows: "1.5 2.5=a", says: "--header has no effect, as the file is GeoJSON"},
		{name: "sheet", text: header + body, options: options{Sheet: "1"}, rows: points, says: "--sheet has no effect"},
	})
	file, err := userfile.Parse(strings.NewReader(header+body), "f", options{Lat: "lat", Value: "name", Encoding: "utf-8", Delimiter: ",", Header: "1", Quotes: userfile.QuotesNone})
	if err != nil || len(file.Warnings) > 0 {
		t.Errorf("options that count gave %+v, %v", file, err)
	}
}

// TestGivenFlagsAreNotAdvised reads every example with each of several flags.
func TestGivenFlagsAreNotAdvised(t *testing.T) {
	for flag, give := range map[string]func(*options){
		"delimiter":     func(o *options) { o.Delimiter = "," },
		"header":        func(o *options) { o.Header = "2" },
		"encoding":      func(o *options) { o.Encoding = "utf-8" },
		"quotes":        func(o *options) { o.Quotes = userfile.QuotesDouble },
		"lat":           func(o *options) { o.Lat, o.Lon = "2", "3" },
		"south":         func(o *options) { o.South, o.North, o.West, o.East = "2", "3", "4", "5" },
		"skip-bad-rows": func(o *options) { o.SkipBadRows = true },
	} {
		advice := regexp.MustCompile(`(give |check |with |\()--` + flag)
		for _, e := range allExamples() {
			give(&e.options)
			file, err := userfile.Parse(strings.NewReader(e.text), "f", e.options)
			said := fmt.Sprint(err)
			if err == nil {
				said = fmt.Sprint(file.Notes, file.Skipped)
			}
			if advice.MatchString(said) {
				t.Errorf("%s, with --%s: %s", e.name, flag, said)
			}
		}
	}
}
