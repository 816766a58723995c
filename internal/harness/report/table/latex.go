package table

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"example.org/velopir/internal/harness/report/typeset"
)

const (
	columnCharacters = 62 // what one column of a two-column paper holds at \footnotesize
	floatLines       = 44 // what one page holds beside the caption and notes
)

// paperNumber is left out of a LaTeX caption, which gets a number of its own.
var paperNumber = regexp.MustCompile(`^(Table|Figure) \d+[a-d]?: `)

// Caption sets a title as a LaTeX caption's text.
func Caption(title string) string { return typeset.LaTeX(paperNumber.ReplaceAllString(title, "")) }

// LaTeX returns floats for \input, which need booktabs and graphicx. A wide table
// spans both columns and shrinks to fit; a long one goes on in further floats.
func (t *Table) LaTeX() ([]byte, error) {
	var b bytes.Buffer
	fmt.Fprintln(&b, `% Needs \usepackage{booktabs,graphicx}.`)
	first, lines := 0, 0
	for i, row := range t.Rows {
		if lines >= floatLines && row.Continues == 0 {
			t.float(&b, first, i)
			first, lines = i, 0
		}
		lines += t.height(row)
	}
	t.float(&b, first, len(t.Rows))
	return b.Bytes(), nil
}

func (t *Table) float(b *bytes.Buffer, first, end int) {
	environment, format, heads := "table", "", make([]string, len(t.Columns))
	if t.width() > columnCharacters {
		environment = "table*"
	}
	for i, column := range t.Columns {
		heads[i] = typeset.LaTeX(column.Head)
		switch {
		case column.Prose:
			format += "p{5.4cm}"
		case column.Right:
			format += "r"
		default:
			format += "l"
		}
	}
	fmt.Fprintf(b, "\\begin{%s}[tp]\n\\centering\\footnotesize\n", environment)
	if first == 0 {
		fmt.Fprintf(b, "\\caption{%s}\n\\label{tab:%s}\n", Caption(t.Title), t.Name)
	} else {
		fmt.Fprintf(b, "\\tablename~\\ref{tab:%s}, continued\\par\n", t.Name)
	}
	fmt.Fprintf(b, "\\smallskip\n\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%%\n")
	fmt.Fprintf(b, "\\begin{tabular}{@{}%s@{}}\n\\toprule\n%s \\\\\n\\midrule\n", format, strings.Join(heads, " & "))
	for i := first; i < end; i++ {
		if i > first && t.StartsGroup(i) {
			fmt.Fprintln(b, `\addlinespace`)
		}
		cells := t.Rows[i].set(typeset.LaTeX, `\textit{%s}`)
		for j, column := range t.Columns {
			if column.Prose {
				cells[j] = `\parbox[t]{\linewidth}{\raggedright\strut ` + cells[j] + `\strut}`
			}
		}
		fmt.Fprintf(b, "%s \\\\\n", strings.Join(cells, " & "))
	}
	fmt.Fprint(b, "\\bottomrule\n\\end{tabular}}\n")
	if end == len(t.Rows) && len(t.Notes) > 0 {
		fmt.Fprintf(b, "\\par\\smallskip\n\\parbox{\\linewidth}{\\scriptsize %s}\n", typeset.LaTeX(strings.Join(t.Notes, " ")))
	}
	fmt.Fprintf(b, "\\end{%s}\n", environment)
}

func (t *Table) height(row Row) int {
	lines := 1
	for i, column := range t.Columns {
		if column.Prose {
			lines = max(lines, 1+strings.Count(Wrap(row.Cells[i].Text, proseWidth, ""), "\n"))
		}
	}
	return lines
}

func (t *Table) width() (characters int) {
	for i, column := range t.Columns {
		widest := utf8.RuneCountInString(column.Head)
		for _, row := range t.Rows {
			widest = max(widest, utf8.RuneCountInString(row.Cells[i].Text))
		}
		characters += widest + 2
	}
	return characters
}
