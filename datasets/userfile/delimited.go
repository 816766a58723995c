package userfile

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// sheet is the table within a delimited file.
type sheet struct {
	*builder
	width int // the header's cells
	named int // those up to its last name
	usual int // the first row's cells, which may end in a delimiter that the header lacks
	bare  bool

	start, input scanner // at the first row, and at the next
}

func (b *builder) readDelimited(text string) error {
	l, err := b.findLayout(text)
	if err != nil {
		return err
	}
	if b.file.Format != workbook {
		b.file.Format, b.file.Delimiter = "CSV", l.start.delimiter
		if l.start.delimiter == "\t" {
			b.file.Format = "TSV"
		}
	}
	s, skip := b.newSheet(l)
	lines := countBreaks(text) + 1
	if lines > maxRows && countRecords(s.start, maxRows+1) > maxRows {
		return errTooManyRows
	}
	b.cells, b.expectedRows = s.cells, min(lines, len(text)/2, maxRows)
	if err := b.chooseColumns(l.sample[skip:], nil); err != nil {
		if l.err != nil && l.known == 0 {
			return b.adviseOnQuotes(l.err)
		}
		return err
	}
	b.file.Table.Rows = make([]velopir.Row, 0, b.expectedRows)
	s.input = s.start
	var r record
	for {
		err := s.input.next(&r)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			err = b.adviseOnQuotes(err)
		default:
			err = s.addRecord(&r)
		}
		if err := b.reject(r.line, err); err != nil {
			return err
		}
	}
}

func (b *builder) adviseOnQuotes(err error) error {
	if !errors.Is(err, errQuote) {
		return err
	}
	return fmt.Errorf("%w%s%s", err, unlessGiven(b.options.Delimiter, ", or check --delimiter"),
		unlessGiven(b.options.Quotes, "; if the file's quotes are text, give --quotes none"))
}

// newSheet also returns how many records come before the first row.
func (b *builder) newSheet(l *layout) (s *sheet, skip int) {
	header := l.sample[l.header]
	b.names, b.where = header.cells, fmt.Sprintf("line %d: ", header.line)
	s = &sheet{builder: b, width: len(header.cells), named: header.extent(), bare: l.bare, start: l.start}
	b.noteLayout(l)
	skip = l.header
	if l.bare {
		b.names = make([]string, s.width)
		// Without a header, a row may end in a cell that the first one lacks.
		if slices.ContainsFunc(l.sample[skip:], func(r record) bool { return r.extent() == s.width+1 && !r.hashed }) {
			b.names = append(b.names, "")
		}
	} else {
		skip++
	}
	for r := new(record); skip > 0 && r.line < l.sample[skip-1].line; {
		_ = s.start.next(r) // the sample has met any error
	}
	if skip < len(l.sample) {
		s.usual = len(l.sample[skip].cells)
	}
	return s, skip
}

func (b *builder) noteLayout(l *layout) {
	line := l.sample[l.header].line
	if l.strayQuote > 0 {
		b.note("quotes were read as text, since the lines agree better so, as line %d does; if that is wrong, give --quotes double", l.strayQuote)
	}
	if l.header > 0 {
		b.note("passed over %s above line %d as a title, starting with %s%s", numeral.Plural(l.header, "line"), line,
			quote(l.sample[0].cells[0]), unlessGiven(b.options.Header, "; if that is wrong, give --header"))
	}
	switch guessed := b.options.Header == ""; {
	case guessed && l.bare:
		b.note("line %d holds a number, so it was taken as a row and not as a header; if that is wrong, give --header %[1]d", line)
	case guessed && l.known == 0:
		b.note("line %d was taken as the header; if it is a row, give --header none", line)
	}
}

// cells goes down a column, past comments and past rows that cannot be read.
func (s *sheet) cells(column int) iter.Seq[string] {
	return func(yield func(string) bool) {
		var r record
		for rows := s.start; rows.rest != ""; {
			if rows.next(&r) == nil && !r.isComment(s.named) && !yield(r.cell(column)) {
				return
			}
		}
	}
}

// countRecords refuses a file with too many rows before any is built.
func countRecords(s scanner, most int) (count int) {
	var r record
	for count < most && s.next(&r) == nil {
		count++
	}
	return count
}

func (s *sheet) addRecord(r *record) error {
	// The cells of a workbook cannot slip into the wrong column.
	canSlip := s.file.Format != workbook
	optional := s.bare && r.extent() == s.width+1
	switch {
	case r.isComment(s.named):
		return s.leaveOut(r, "a comment")
	case !s.bare && s.named > 1 && slices.Equal(r.cells[:r.extent()], s.names[:s.named]):
		return s.leaveOut(r, "the header again")
	case r.isRule():
		return s.leaveOut(r, "a ruled line")
	case s.isTotal(r):
		return s.leaveOut(r, "a total of the rows above")
	case canSlip && !optional && len(r.cells) > s.width && r.extent() > s.named:
		return fmt.Errorf("line %d, column %d: the row has %s where %s are expected; put quotes round a cell that holds %q%s%s",
			r.line, r.extent(), numeral.Plural(r.extent(), "cell"), numeral.Count(s.named), s.file.Delimiter,
			unlessGiven(s.options.Delimiter, ", or check --delimiter"), unlessGiven(s.options.Header, ", or check --header"))
	}
	rows := len(s.file.Table.Rows)
	err := s.add(r)
	switch {
	case err != nil && s.isFooter(r):
		return s.leaveOut(r, "text alone, such as a footer")
	case err != nil && rows == 0 && s.isUnits(r):
		return s.leaveOut(r, "units below the header")
	case len(s.file.Table.Rows) > rows && canSlip:
		s.remarkOnCells(r, optional)
	}
	return err
}

func (s *sheet) remarkOnCells(r *record, optional bool) {
	switch {
	case optional:
		s.remark(r, "one cell more than the first row; if a cell holds the delimiter, put quotes round it")
	case len(r.cells) < s.named:
		s.remark(r, "fewer cells than the header; the last ones were taken as empty")
	case len(r.cells) > max(s.width, s.usual):
		s.remark(r, "more cells than the header; those were empty")
	}
	if r.spans {
		s.remark(r, "a cell in quotes runs over several lines")
	}
}
