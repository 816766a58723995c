// Package table writes a table as text, CSV, Markdown and booktabs LaTeX. Every
// string that it is given is plain text.
package table

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/numeral"
)

// Table is a captioned grid. Each row has a cell for each column.
type Table struct {
	Name    string // of its files
	Title   string
	Columns []Column
	Rows    []Row
	Notes   []string
}

// Column describes the cells below one head.
type Column struct {
	Head  string
	Right bool // numbers are aligned right
	Prose bool // long text is wrapped
	// Fields names the CSV columns that this one becomes; by default, Head.
	Fields []string
}

// Row is one line of cells.
type Row struct {
	Cells []Cell
	// Continues is the number of leading cells that repeat the row above. Only CSV
	// shows them, and no space parts such a row from the one above.
	Continues int
	// Unmeasured rows hold modelled or published values, and are set in italics.
	Unmeasured bool
}

// Cell is text for people, with unrounded values for CSV.
type Cell struct {
	Text   string
	Fields []string // by default, Text
}

// Left returns columns of text.
func Left(heads ...string) []Column {
	columns := make([]Column, len(heads))
	for i, head := range heads {
		columns[i].Head = head
	}
	return columns
}

// Right returns a column of numbers.
func Right(head string, fields ...string) Column {
	return Column{Head: head, Right: true, Fields: fields}
}

// Texts returns cells of text.
func Texts(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// Value returns a cell that shows text and holds the values for CSV.
func Value(text string, values ...float64) Cell {
	cell := Cell{Text: text, Fields: []string{}}
	for _, v := range values {
		cell.Fields = append(cell.Fields, typeset.Field(v))
	}
	return cell
}

// Count returns a cell with a whole number.
func Count(n int) Cell { return Value(numeral.Count(n), float64(n)) }

// Add appends a row.
func (t *Table) Add(cells ...Cell) { t.Rows = append(t.Rows, Row{Cells: cells}) }

// Note appends each note that is neither empty nor there already.
func (t *Table) Note(notes ...string) {
	for _, note := range notes {
		if note != "" && !slices.Contains(t.Notes, note) {
			t.Notes = append(t.Notes, note)
		}
	}
}

// Shown returns the texts that people see.
func (r Row) Shown() []string {
	texts := make([]string, len(r.Cells))
	for i := r.Continues; i < len(texts); i++ {
		texts[i] = r.Cells[i].Text
	}
	return texts
}

// StartsGroup reports whether a space goes above a row.
func (t *Table) StartsGroup(row int) bool {
	return row > 0 && t.Rows[row].Continues == 0 && slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Continues > 0 })
}

// CSV returns the heads and the rows, without title and notes.
func (t *Table) CSV() ([]byte, error) {
	records := make([][]string, 1+len(t.Rows))
	for i, column := range t.Columns {
		heads := fields(column.Fields, column.Head, max(1, len(column.Fields)))
		records[0] = append(records[0], heads...)
		for j, row := range t.Rows {
			records[1+j] = append(records[1+j], fields(row.Cells[i].Fields, row.Cells[i].Text, len(heads))...)
		}
	}
	var b bytes.Buffer
	err := csv.NewWriter(&b).WriteAll(records)
	return b.Bytes(), err
}

func fields(given []string, text string, count int) []string {
	out := make([]string, count)
	copy(out, given)
	if given == nil && text != numeral.Absent {
		out[0] = text
	}
	for i, field := range out {
		out[i] = inert(typeset.Line(field))
	}
	return out
}

// inert keeps a spreadsheet from taking text for a formula.
func inert(field string) string {
	if _, err := strconv.ParseFloat(field, 64); err != nil && strings.IndexAny(strings.TrimSpace(field), "=+-@") == 0 {
		return "'" + field
	}
	return field
}
