package table

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Widths are estimated in characters of \footnotesize, at half an em each.
const (
	columnCharacters = 58  // one column of a two-column paper
	pageCharacters   = 112 // both columns
	proseCharacters  = 30  // the least that a column of prose should get
	columnGap        = 8   // in points, which is about two characters
)

// layout says how wide the columns of a table are in LaTeX.
type layout struct {
	columns []Column
	widths  []int
	wraps   []bool
	spans   bool // across both columns of the paper
	// Prose columns share equally what the others leave of the line.
	prose, others int
}

// layout leaves each column as wide as its text if the page has room. If it has
// not, the heads wrap, and in a table with prose the other columns' cells do too.
func (t *Table) layout() layout {
	l := t.measure(false, false)
	l.spans = l.needs() > columnCharacters
	if l.needs() > pageCharacters {
		l = t.measure(true, l.prose > 0)
		l.spans = true
	}
	return l
}

func (t *Table) measure(wrapHeads, wrapCells bool) layout {
	l := layout{columns: t.Columns}
	for i, column := range t.Columns {
		width, unwrapped := textWidth(column.Head, wrapHeads), textWidth(column.Head, false)
		for _, row := range t.Rows {
			text := row.Cells[i].Text
			width, unwrapped = max(width, textWidth(text, wrapCells)), max(unwrapped, textWidth(text, false))
		}
		if column.Prose {
			l.prose++
		} else {
			l.others += width
		}
		l.widths, l.wraps = append(l.widths, width), append(l.wraps, column.Prose || width < unwrapped)
	}
	for i, column := range t.Columns {
		if column.Prose {
			l.widths[i] = max(proseCharacters, (pageCharacters-l.others-2*len(t.Columns))/l.prose)
		}
	}
	return l
}

// textWidth is the length of the text, or of its longest word if it may wrap.
func textWidth(text string, wraps bool) (width int) {
	if !wraps {
		return utf8.RuneCountInString(text)
	}
	for word := range strings.FieldsSeq(text) {
		width = max(width, utf8.RuneCountInString(word))
	}
	return width
}

func (l layout) needs() int { return l.others + proseCharacters*l.prose + 2*len(l.columns) }

// format gives a column's entry in the preamble of a tabular.
func (l layout) format(i int) string {
	switch {
	case l.columns[i].Prose:
		return fmt.Sprintf(`p{\dimexpr(\linewidth-%gem-%dpt)/%d\relax}`, float64(min(l.others, pageCharacters/2))/2, columnGap*(len(l.columns)-1), l.prose)
	case l.wraps[i]:
		return fmt.Sprintf("p{%gem}", float64(l.widths[i])/2)
	case l.columns[i].Right:
		return "r"
	}
	return "l"
}

// cell sets a wrapped column ragged, which takes no package when done in each cell.
func (l layout) cell(i int, text string) string {
	if !l.wraps[i] || text == "" {
		return text
	}
	ragged := `\raggedright`
	if l.columns[i].Right {
		ragged = `\raggedleft`
	}
	return `\parbox[t]{\linewidth}{` + ragged + `\strut ` + text + `\strut}`
}

func (l layout) height(row Row) int {
	lines := 1
	for i, cell := range row.Cells {
		if l.wraps[i] {
			lines = max(lines, 1+strings.Count(Wrap(cell.Text, l.widths[i], ""), "\n"))
		}
	}
	return lines
}
