package userfile

import (
	"fmt"
	"strings"

	"github.com/tidwall/gjson"

	"example.org/velopir/velopir"
)

const (
	saveAsCSV     = "save the sheet as CSV"
	unpack        = "unpack it first"
	exportGeoJSON = "convert it to GeoJSON, as ogr2ogr -f GeoJSON -t_srs EPSG:4326 out.geojson FILE does"
)

// foreignFormats are what people give by mistake, known by their first bytes.
var foreignFormats = []struct{ magic, name, advice string }{
	{"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or one with a password", "save it as .xlsx without a password, or " + saveAsCSV},
	{gzipMagic, "compressed with gzip twice", unpack},
	{velopir.BuiltMagic, "a built table", "unpack it, and give it to velopir lookup or serve"},
	{"BZh91AY&SY", "compressed with bzip2", unpack},
	{"\xfd7zXZ\x00", "compressed with xz", unpack},
	{"\x28\xb5\x2f\xfd", "compressed with Zstandard", unpack},
	{"7z\xbc\xaf", "a 7-Zip archive", unpack},
	{"\x00\x00\x27\x0a", "a shapefile", exportGeoJSON},
	{"SQLite format 3\x00", "an SQLite database or a GeoPackage", exportGeoJSON},
	{"fgb\x03fgb", "FlatGeobuf", exportGeoJSON},
	{"PAR1\x15", "a Parquet file", exportGeoJSON},
	{"%PDF-", "a PDF document", "give the table as CSV"},
	{"<?xml", "XML, such as KML or GPX", exportGeoJSON},
	{"<kml", "KML", exportGeoJSON},
	{"<!doctype html", "a web page", "download the raw file"},
	{"<html", "a web page", "download the raw file"},
	{"version https://git-lfs", "a Git LFS pointer", "get the file itself with git lfs pull"},
}

func foreignError(name, advice string) error {
	return fmt.Errorf("the file is %s, which cannot be read as it is; %s", name, advice)
}

func refuseForeign(text string) error {
	const tarMagic, tarMagicAt = "ustar", 257
	switch {
	case isDBase(text):
		return foreignError("a dBASE table (.dbf)", "convert it to CSV, as ogr2ogr -f CSV out.csv FILE does, or convert its shapefile to GeoJSON")
	case len(text) > 2*tarMagicAt && strings.HasPrefix(text[tarMagicAt:], tarMagic) && text[tarMagicAt-1] == 0:
		return foreignError("a tar archive", unpack)
	}
	text = strings.TrimLeft(text, " \t\r\n")
	for _, format := range foreignFormats {
		start := text[:min(len(text), len(format.magic))]
		if start == format.magic || start != "" && start[0] == '<' && strings.ToLower(start) == format.magic {
			return foreignError(format.name, format.advice)
		}
	}
	return nil
}

// isDBase goes by a version, a date, and the two zeros that the header reserves.
func isDBase(raw string) bool {
	const headerBytes, versions = 32, "\x03\x04\x30\x31\x32\x83\x8b\xf5"
	return len(raw) > headerBytes && strings.IndexByte(versions, raw[0]) >= 0 &&
		1 <= raw[2] && raw[2] <= 12 && 1 <= raw[3] && raw[3] <= 31 && raw[12:14] == "\x00\x00"
}

// refuseForeignJSON looks at an object that no array holds. If it is the whole file,
// and is not GeoJSON, an array of objects within it probably holds the rows.
func refuseForeignJSON(value gjson.Result, o *object, whole bool) error {
	switch {
	case o.kind.Str == "Topology":
		return foreignError("TopoJSON", exportGeoJSON)
	case o.features.IsArray() && !o.kind.Exists() && (o.features.Get("0.attributes").Exists() || value.Get("geometryType").Exists()):
		return foreignError("Esri JSON", "ask its server for f=geojson, or "+exportGeoJSON)
	case !whole || !value.IsObject() || o.features.IsArray() || o.geometry.Exists() || o.geometries.Exists() || o.properties.Exists():
		return nil
	}
	return each(value, func(name string, member gjson.Result) error {
		if member.IsArray() && member.Get("0").IsObject() {
			return foreignError("JSON with its rows within the member "+quote(name), "take them out, as jq does")
		}
		return nil
	})
}

// isAligned tells whether the first lines all have a gap at one place, and some
// line pads it with a second space.
func isAligned(text string) bool {
	const widest = 1 << 10
	var lines [][]rune
	for line := range strings.FieldsFuncSeq(text, isBreak) {
		if !isBlank(line) && line[0] != '#' {
			lines = append(lines, []rune(strings.TrimRight(line[:min(len(line), widest)], " ")))
		}
		if len(lines) == sampleRecords {
			break
		}
	}
	for at := 1; len(lines) > 1 && at < len(lines[0]); at++ {
		gap, padded := true, false
		for _, line := range lines {
			gap = gap && at < len(line) && line[at] == ' ' && !isBlank(string(line[:at]))
			padded = padded || gap && (line[at-1] == ' ' || line[at+1] == ' ')
		}
		if gap && padded {
			return true
		}
	}
	return false
}

// stripFence drops the ``` lines round a table that was copied from Markdown, and
// keeps the lines' numbers.
func stripFence(text string) string {
	const fence = "```"
	inner, closed := strings.CutSuffix(strings.TrimRight(text, " \r\n"), fence)
	if end := strings.IndexAny(inner, "\r\n"); closed && end >= 0 && strings.HasPrefix(inner, fence) {
		return inner[end:]
	}
	return text
}
