package userfile_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

func onGlobe(lat, lon float64) bool { return math.Abs(lat) <= 90 && math.Abs(lon) <= 180 }

func withinTwoTurns(shape *velopir.Shape) bool {
	return !slices.ContainsFunc(slices.Concat(slices.Concat(shape.Parts...)...), func(p velopir.Point) bool { return !onGlobe(p.Lat, p.Lon/2) })
}

func allExamples() []example {
	return slices.Concat(encodingExamples, layoutExamples, columnExamples, coordinateExamples, geoJSONExamples, polygonExamples,
		quotingExamples, hemisphereExamples, cellExamples, defaultExamples, badRowExamples, formatExamples)
}

// FuzzParse wants an error, or rows that a server accepts.
func FuzzParse(f *testing.F) {
	for _, e := range allExamples() {
		o := e.options
		f.Add(e.text, string(o.Mode), o.Key, o.Value, o.Lat, o.Lon, o.Encoding, o.Delimiter, o.Header, o.SkipBadRows)
	}
	f.Fuzz(func(t *testing.T, text, mode, key, value, lat, lon, encoding, delimiter, header string, skip bool) {
		o := options{Mode: velopir.Mode(mode), Key: key, Value: value, Lat: lat, Lon: lon, Encoding: encoding, Delimiter: delimiter, Header: header, SkipBadRows: skip, PreferPolygons: skip}
		file, err := userfile.Parse(strings.NewReader(text), "f", o)
		if err != nil {
			return
		}
		if len(file.Table.Rows) == 0 {
			t.Error("no rows and no error")
		}
		for _, row := range file.Table.Rows {
			box, text := row.Box, row.ID+" "+row.Value
			if !onGlobe(row.Point.Lat, row.Point.Lon) || !onGlobe(box.South, box.West) || !onGlobe(box.North, box.East) || box.South > box.North ||
				!utf8.ValidString(text) || strings.Contains(text, "\x00") || row.Name == "" ||
				(file.Table.Mode == velopir.IdM) != (velopir.NormalizeID(row.ID) != "") {
				t.Errorf("mode %s has the row %+v", file.Table.Mode, row)
			}
			if row.Shape != nil && !withinTwoTurns(row.Shape) {
				t.Errorf("the shape is %v", *row.Shape)
			}
		}
	})
}

// FuzzWrittenCSV reads back what encoding/csv writes.
func FuzzWrittenCSV(f *testing.F) {
	f.Add("a,b;c", "say \"x\"\n\tor y", uint8(0))
	f.Add("#1", "lat;lon", uint8(1))
	f.Add(`"`, "NA", uint8(2))
	f.Fuzz(func(t *testing.T, key, value string, delimiter uint8) {
		key, value = "<"+key+">", "<"+value+">" // outer spaces are not kept
		if both := key + value; !utf8.ValidString(both) || strings.ContainsAny(both, "\x00\r") || len(both) > velopir.MaxValueBytes {
			t.Skip("not text that a table holds as it is")
		}
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rune(",;\t"[delimiter%3])
		if err := w.WriteAll([][]string{{"id", "value"}, {key, value}, {"last", "row"}}); err != nil {
			t.Fatal(err)
		}
		o := options{Key: "id", Value: "value"}
		if w.Comma == '\t' { // a tab and a line break in one cell look like a stray quote
			o.Quotes = userfile.QuotesDouble
		}
		file, err := userfile.Parse(strings.NewReader(text.String()), "f", o)
		if err != nil {
			t.Fatalf("%q: %v", text.String(), err)
		}
		if got := show(file.Table); got != key+"="+value+" | last=row" {
			t.Errorf("%q gave %q", text.String(), got)
		}
	})
}

// FuzzParsePosition wants an error, or a point that reads back from its decimals.
func FuzzParsePosition(f *testing.F) {
	for _, text := range positions {
		f.Add(text)
	}
	for text := range badPositions {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := userfile.ParsePosition(text)
		if err != nil {
			return
		}
		if again, err := userfile.ParsePosition(fmt.Sprintf("%v,%v", p.Lat, p.Lon)); !onGlobe(p.Lat, p.Lon) || err != nil || again != p {
			t.Errorf("%q gave %v, and that gave %v, %v", text, p, again, err)
		}
	})
}
