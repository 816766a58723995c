package userfile

import (
	"slices"
	"strconv"
	"strings"
)

// headerCells bounds the search for a header among wide rows.
const headerCells = 4096

// findHeader takes the record that names the columns best. Where none names any,
// it takes the first that is as wide as the table, unless that looks like data.
func (l *layout) findHeader(options Options) {
	if len(l.sample) == 0 {
		return
	}
	first := l.firstWideRecord()
	l.header = first
	for i, cells := 0, 0; i < len(l.sample) && (i <= first || cells < headerCells); i++ {
		cells += len(l.sample[i].cells)
		if i > first && l.looksLikeData(i) {
			continue
		}
		known := 4 * countNamed(l.sample[i].cells, options)
		switch {
		case l.namesCoordinates(i):
			known += 1000
		case len(l.sample[i].cells) < 2 && l.splits() > 0:
			continue // a title
		case i > first && (i+1 == len(l.sample) || !l.looksLikeData(i+1)):
			continue // a row of words that happens to hold a flag's value
		case i == first && slices.ContainsFunc(l.sample[i].cells, isUsualHeader):
			known += 2
		}
		if known > 0 && !l.sample[i].hashed { // a comment may list the columns above the header
			known++
		}
		if known > l.known {
			l.header, l.known = i, known
		}
	}
	l.bare = l.known == 0 && l.looksLikeData(first)
}

// firstWideRecord passes over titles and comments: records that fill less of a
// row than the table's do.
func (l *layout) firstWideRecord() int {
	usual := l.usualExtent()
	for i, r := range l.sample {
		if width := r.extent(); width >= min(2, usual) && 2*width > usual && !r.isComment(usual) && !l.groupsColumns(i) {
			return i
		}
	}
	return 0
}

func (l *layout) usualExtent() int {
	var extents commonest
	for _, r := range l.sample {
		if !r.hashed {
			extents.add(r.extent())
		}
	}
	return extents.value
}

// groupsColumns knows the upper row of a two-row header by the gaps that merged cells leave.
func (l *layout) groupsColumns(index int) bool {
	if index+2 >= len(l.sample) || l.looksLikeData(index) || l.looksLikeData(index+1) || !l.looksLikeData(index+2) {
		return false
	}
	upper, lower := l.sample[index], l.sample[index+1]
	width := lower.extent()
	return width > 1 && len(upper.cells) >= width && slices.ContainsFunc(upper.cells[1:width], isBlank) && !slices.ContainsFunc(lower.cells[:width], isBlank)
}

// isComment tells a comment from a row such as "#12,Main Street".
func (r *record) isComment(width int) bool {
	return r.hashed && (len(r.cells) < width || r.extent() > width || strings.HasPrefix(r.cells[0], "# "))
}

// namesCoordinates wants numbers below the names, as a row of data can read "x,y" too.
func (l *layout) namesCoordinates(index int) bool {
	var found [2]bool
	for column, cell := range l.sample[index].cells {
		// The wrong delimiter cuts "position (lon, lat)" within its brackets, or leaves a tab in the cell.
		if s, ok := allForms.spell(cell); ok && strings.Count(cell, "(") == strings.Count(cell, ")") && !strings.Contains(cell, "\t") {
			found[s.role.axis()] = found[s.role.axis()] || index == 0 || l.hasDigitsBelow(index, column)
		}
	}
	return found[0] && found[1]
}

func (l *layout) hasDigitsBelow(index, column int) bool {
	return slices.ContainsFunc(l.sample[index+1:], func(r record) bool { return strings.ContainsAny(r.cell(column), "0123456789") })
}

// looksLikeData tells whether a record holds a number. Years are not counted beside
// a word, for they head the columns of many tables.
func (l *layout) looksLikeData(index int) bool {
	for column, cell := range l.sample[index].cells {
		if year, err := strconv.Atoi(cell); err == nil && column > 0 && 1900 <= year && year <= 2100 {
			continue
		}
		if _, err := parseAngle(cell); err == nil || cell != "" && strings.Trim(cell, "0123456789") == "" {
			return true
		}
	}
	return false
}

// countNamed counts the columns that the options give by name and that cells holds.
func countNamed(cells []string, o Options) (count int) {
	names := append(strings.Split(o.Value, ","), o.Key, o.Lat, o.Lon, o.South, o.North, o.West, o.East)
	if strings.Contains(o.Value, ",") {
		names = append(names, o.Value)
	}
	for _, name := range names {
		if _, err := strconv.Atoi(strings.TrimSpace(name)); err != nil && len(matchColumns(cells, name)) > 0 {
			count++
		}
	}
	return count
}
