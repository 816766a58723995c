package table

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"example.org/velopir/internal/harness/report/typeset"
)

// floatLines is what one page holds beside the caption and notes.
const floatLines = 42

// paperNumber is left out of a LaTeX caption, which gets a number of its own.
var paperNumber = regexp.MustCompile(`^(Table|Figure) \d+[a-d]?: `)

// Caption sets a title as a LaTeX caption's text.
func Caption(title string) string { return typeset.LaTeX(paperNumber.ReplaceAllString(title, "")) }

// LaTeX returns floats for \input, which need booktabs and graphicx. A wide table
// spans both columns, wraps its text, and shrinks only if that is not enough; a
// long one goes on in further floats.
func (t *Table) LaTeX() ([]byte, error) {
	var b bytes.Buffer
	fmt.Fprintln(&b, `% Needs \usepackage{booktabs,graphicx}.`)
	layout, first, lines := t.layout(), 0, 0
	for i, row := range t.Rows {
		if lines > 0 && lines+layout.height(row) > floatLines && row.Continues == 0 {
			t.float(&b, layout, first, i)
			first, lines = i, 0
		}
		lines += layout.height(row)
	}
	t.float(&b, layout, first, len(t.Rows))
	return b.Bytes(), nil
}

func (t *Table) float(b *bytes.Buffer, layout layout, first, end int) {
	environment, format, heads := "table", "", make([]string, len(t.Columns))
	if layout.spans {
		environment = "table*"
	}
	for i, column := range t.Columns {
		heads[i] = layout.cell(i, typeset.LaTeX(column.Head))
		format += layout.format(i)
	}
	fmt.Fprintf(b, "\\begin{%s}[tp]\n\\centering\\footnotesize\\setlength{\\tabcolsep}{%dpt}\n", environment, columnGap/2)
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
		for j := range cells {
			cells[j] = layout.cell(j, cells[j])
		}
		fmt.Fprintf(b, "%s \\\\\n", strings.Join(cells, " & "))
	}
	fmt.Fprint(b, "\\bottomrule\n\\end{tabular}}\n")
	if end == len(t.Rows) && len(t.Notes) > 0 {
		fmt.Fprintf(b, "\\par\\smallskip\n\\parbox{\\linewidth}{\\scriptsize %s}\n", typeset.LaTeX(strings.Join(t.Notes, " ")))
	}
	fmt.Fprintf(b, "\\end{%s}\n", environment)
}
