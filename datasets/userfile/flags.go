package userfile

import (
	"fmt"
	"slices"

	"example.org/velopir/velopir"
)

// unlessGiven is advice about a flag, or nothing where the flag has a value already.
func unlessGiven[T ~string](value T, advice string) string {
	if value != "" {
		return ""
	}
	return advice
}

// warnOfIdleOptions names each option that was given and had no effect.
func (b *builder) warnOfIdleOptions() {
	o, mode, format := b.options, b.file.Table.Mode, b.file.Format
	warn := func(flag, value string, used bool, why string) {
		if value != "" && !used {
			b.file.Warnings = append(b.file.Warnings, fmt.Sprintf("--%s has no effect, as %s", flag, why))
		}
	}
	matched := "the lookup matches " + map[velopir.Mode]string{
		velopir.IdM: "identifiers", velopir.IntV: "boxes", velopir.InPolygon: "polygons", velopir.CoV: "points", velopir.Nearest: "points",
	}[mode]
	warn("key", o.Key, mode == velopir.IdM, matched)
	warn("match", string(o.Match), mode == velopir.IdM, matched)
	for r := lat; r <= east; r++ {
		warn(r.String(), o.column(r), mode != velopir.InPolygon && slices.Contains(modeRoles[placeMode(mode)], r), matched)
	}
	if o.ByPosition && mode == velopir.IdM {
		warn("by-position", "true", false, matched)
	}
	is := "the file is " + format
	warn("encoding", o.Encoding, format != workbook, is)
	warn("delimiter", o.Delimiter, b.file.Delimiter != "", is)
	warn("quotes", string(o.Quotes), b.file.Delimiter != "", is)
	warn("header", o.Header, !b.isJSON(), is)
	warn("sheet", o.Sheet, format == workbook, is)
}
