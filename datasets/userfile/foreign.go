package userfile

import (
	"fmt"
	"strings"
)

const (
	saveAsCSV     = "save the sheet as CSV"
	unpack        = "unpack it first"
	exportGeoJSON = "export it as GeoJSON or CSV"
)

// foreignFormats are what people give by mistake, known by their first bytes.
var foreignFormats = []struct{ magic, name, advice string }{
	{"PK\x03\x04", "a ZIP archive or a workbook (.xlsx, .ods)", "unpack it, or " + saveAsCSV},
	{"\xd0\xcf\x11\xe0", "an Excel workbook (.xls)", saveAsCSV},
	{"\x1f\x8b", "compressed with gzip", unpack},
	{"BZh91AY&SY", "compressed with bzip2", unpack},
	{"\xfd7zXZ\x00", "compressed with xz", unpack},
	{"\x28\xb5\x2f\xfd", "compressed with Zstandard", unpack},
	{"7z\xbc\xaf", "a 7-Zip archive", unpack},
	{"\x00\x00\x27\x0a", "a shapefile", exportGeoJSON},
	{"SQLite format 3\x00", "an SQLite database or a GeoPackage", exportGeoJSON},
	{"PAR1\x15", "a Parquet file", exportGeoJSON},
	{"%PDF-", "a PDF document", "give the table as CSV"},
	{"<?xml", "XML, such as KML or GPX", exportGeoJSON},
	{"<kml", "KML", exportGeoJSON},
	{"<!doctype html", "a web page", "download the raw file"},
	{"<html", "a web page", "download the raw file"},
	{"version https://git-lfs", "a Git LFS pointer", "get the file itself with git lfs pull"},
}

func refuseForeign(text string) error {
	text = strings.TrimLeft(text, " \t\r\n")
	for _, format := range foreignFormats {
		start := text[:min(len(text), len(format.magic))]
		if start == format.magic || start != "" && start[0] == '<' && strings.ToLower(start) == format.magic {
			return fmt.Errorf("the file is %s, not CSV, TSV or GeoJSON; %s", format.name, format.advice)
		}
	}
	return nil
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
