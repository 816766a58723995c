package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

const (
	mostBits        = 32
	shownRows       = 5
	metresPerDegree = 111_320 // along the equator, where a degree of longitude is longest
)

// fileSummary is what was understood of a file. It is the "file" of --json.
type fileSummary struct {
	Name        string        `json:"name"`
	Format      string        `json:"format"`
	Encoding    string        `json:"encoding"`
	Delimiter   string        `json:"delimiter,omitempty"`
	Columns     []columnUse   `json:"columns"`
	Rows        int           `json:"rows"`
	LeftOut     []rowsLeftOut `json:"left_out"`
	Overlapping *int          `json:"overlapping_rows,omitempty"` // unknown for a built table
	Blurred     *int          `json:"blurred_rows,omitempty"`     // likewise
	Notes       []string      `json:"notes"`
	Skipped     []string      `json:"skipped,omitempty"`
	Merged      int           `json:"merged_rows,omitempty"`
	Warnings    []string      `json:"warnings,omitempty"`

	mode velopir.Mode
	bits int
}

type columnUse struct {
	Role string `json:"role"`
	Name string `json:"name"`
}

type rowsLeftOut struct {
	Reason string `json:"reason"`
	Count  int    `json:"count"`
	Lines  []int  `json:"first_lines"`
}

func summarize(name string, file *userfile.File) *fileSummary {
	table := &file.Table
	s := &fileSummary{
		Name: name, Format: file.Format, Encoding: file.Encoding, Delimiter: file.Delimiter,
		Rows: len(table.Rows), LeftOut: []rowsLeftOut{}, Overlapping: new(table.Overlapping()), Notes: append([]string{}, file.Notes...),
		Skipped: file.Skipped, Warnings: slices.Clone(file.Warnings), mode: table.Mode, bits: table.LocationBits,
	}
	for _, column := range file.Columns {
		s.Columns = append(s.Columns, columnUse(column))
	}
	for _, rows := range file.LeftOut {
		s.LeftOut = append(s.LeftOut, rowsLeftOut(rows))
	}
	blurred := table.Blurred(table.LocationBits)
	s.Blurred = new(len(blurred))
	if len(blurred) > 0 {
		s.Warnings = append(s.Warnings, blurWarning(table, blurred))
	}
	if merged := table.Merged(); len(merged) > 0 {
		s.Merged, s.Warnings = len(merged), append(s.Warnings, mergeWarning(table, merged))
	}
	if file.BoundingBoxes {
		s.Warnings = append(s.Warnings, "each polygon stands for its bounding box, so a position outside it can get its value; true polygons need both the engine tiles and the mode polygon")
	}
	return s
}

// mergeWarning shows the keys that became one side by side.
func mergeWarning(table *velopir.Table, merged []int) string {
	var order []string
	groups := map[string][]int{}
	for _, row := range merged {
		key := table.Match.Normalize(table.Rows[row-1].ID)
		if groups[key] == nil {
			order = append(order, key)
		}
		groups[key] = append(groups[key], row)
	}
	var shown []string
	for _, key := range order[:min(len(order), shownRows)] {
		rows := groups[key]
		names := nameRows(table.Rows, rows)
		for i, name := range names {
			names[i] = fmt.Sprintf("%.40q (%s)", table.Rows[rows[i]-1].ID, name)
		}
		shown = append(shown, listed(names, len(rows)))
	}
	if len(order) > len(shown) {
		shown = append(shown, "and others")
	}
	return fmt.Sprintf("--match %s merges the keys of %s: %s", table.Match, numeral.Plural(len(merged), "row"), strings.Join(shown, "; "))
}

func blurWarning(table *velopir.Table, blurred []int) string {
	fault := cmp.Or(map[velopir.Mode]string{
		velopir.IntV: "boxes too thin ever to match", velopir.InPolygon: "polygons too thin ever to match",
	}[table.Mode], "points that merge with a different point")
	text := fmt.Sprintf("at %d bits, %s: %s (%s)", table.LocationBits, fault, numeral.Count(len(blurred)), listed(nameRows(table.Rows, blurred), len(blurred)))
	remedy, found := table.Remedy(table.LocationBits)
	if !found {
		return fmt.Sprintf("%s; no --bits mends them, as the finest step is %s", text, distance(metres(mostBits)))
	}
	mended := "them"
	if remedy.Unmended > 0 {
		mended = "all but " + numeral.Count(remedy.Unmended)
	}
	if remedy.Spoiled > 0 {
		mended += ", and blurs " + numeral.Plural(remedy.Spoiled, "other row")
	}
	return fmt.Sprintf("%s; --bits %d mends %s", text, remedy.LocationBits, mended)
}

func metres(bits int) float64 { return velopir.Resolution(bits) * metresPerDegree }

func describeMode(mode velopir.Mode) string {
	return string(mode) + map[velopir.Mode]string{
		velopir.IntV:      " (the position lies in a box)",
		velopir.CoV:       " (the position is exactly one of the points)",
		velopir.IdM:       " (the identifier is one of the keys)",
		velopir.InPolygon: " (the position lies in a polygon)",
		velopir.Nearest:   " (the points nearest to the position)",
	}[mode]
}

func describeResolution(bits int) string {
	return fmt.Sprintf("%s (%d bits)", distance(metres(bits)), bits)
}

// describeTable is the summary of a table that is known only by its public parameters.
func describeTable(c *console, p velopir.Public) {
	c.info("mode", describeMode(p.Mode))
	if p.Mode == velopir.Nearest {
		limit := "at any distance"
		if p.Within > 0 {
			limit = "within " + distance(p.Within)
		}
		c.info("nearest", numeral.Plural(p.Nearest, "point")+", "+limit)
	}
	c.info("rows", fmt.Sprintf("%s (overlap rule %s)", numeral.Count(p.Rows), p.Overlap))
	if p.Mode != velopir.IdM {
		c.info("resolution", describeResolution(p.LocationBits))
	}
}

func (s *fileSummary) print(c *console, rule velopir.Overlap) {
	form := s.Format + ", " + s.Encoding
	if s.Delimiter != "" {
		form += ", delimiter " + strconv.Quote(s.Delimiter)
	}
	c.info("data", fmt.Sprintf("%s (%s)", s.Name, form))
	c.info("mode", describeMode(s.mode))
	columns := make([]string, len(s.Columns))
	for i, column := range s.Columns {
		columns[i] = column.Role + "=" + column.Name
	}
	c.info("columns", strings.Join(columns, ", "))
	if len(s.LeftOut) == 0 {
		c.info("rows", numeral.Count(s.Rows)+", none left out")
	} else {
		c.info("rows", numeral.Count(s.Rows))
	}
	for _, rows := range s.LeftOut {
		c.say("left out", userfile.LeftOut(rows).String())
	}
	for _, fault := range s.Skipped {
		c.say("skipped", fault)
	}
	for _, note := range s.Notes {
		c.info("note", note)
	}
	if s.mode != velopir.IdM {
		c.info("resolution", describeResolution(s.bits))
	}
	c.info("overlaps", s.describeOverlaps(rule))
	for _, warning := range s.Warnings {
		c.warn(warning)
	}
}

func (s *fileSummary) describeOverlaps(rule velopir.Overlap) string {
	if *s.Overlapping == 0 {
		return "none"
	}
	shared := cmp.Or(map[velopir.Mode]string{velopir.IntV: "part of their box", velopir.InPolygon: "part of their polygon", velopir.IdM: "their key"}[s.mode], "their point")
	outcome := map[velopir.Overlap]string{
		velopir.OverlapAll: "each is returned", velopir.OverlapError: "a lookup there is an error", velopir.OverlapXOR: "their values are XORed",
	}[rule]
	switch {
	case rule == velopir.OverlapSmallest && s.mode == velopir.IntV:
		outcome = "the smallest box wins"
	case rule == velopir.OverlapSmallest && s.mode == velopir.InPolygon:
		outcome = "the smallest polygon wins"
	case s.mode == velopir.Nearest:
		return fmt.Sprintf("%s rows share their point with another; the earlier row comes first", numeral.Count(*s.Overlapping))
	case outcome == "":
		outcome = "the first row wins"
	}
	return fmt.Sprintf("%s rows share %s with another; %s (--overlap %s)", numeral.Count(*s.Overlapping), shared, outcome, rule)
}
