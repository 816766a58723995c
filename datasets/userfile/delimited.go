package userfile

import (
	"errors"
	"fmt"
	"io"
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
	b.file.Format, b.file.Delimiter = "CSV", l.start.delimiter
	if l.start.delimiter == "\t" {
		b.file.Format = "TSV"
	}
	s, skip := b.newSheet(l)
	if err := b.chooseColumns(l.sample[skip:], nil); err != nil {
		if l.err != nil && l.known == 0 {
			return l.err
		}
		return err
	}
	lines := countBreaks(text) + 1
	if lines > maxRows && countRecords(s.start, maxRows+1) > maxRows {
		return errTooManyRows
	}
	b.file.Table.Rows = make([]velopir.Row, 0, min(lines, len(text)/8, maxRows))
	var r record
	for s.input = s.start; ; {
		err := s.input.next(&r)
		if err == nil {
			err = s.addRecord(&r)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// newSheet also returns how many records come before the first row.
func (b *builder) newSheet(l *layout) (s *sheet, skip int) {
	header := l.sample[l.header]
	b.names, b.where = header.cells, fmt.Sprintf("line %d: ", header.line)
	s = &sheet{builder: b, width: len(header.cells), named: header.extent(), bare: l.bare}
	if skip = l.header; skip > 0 {
		b.note("passed over %s above line %d as a title, starting with %s; if that is wrong, give --header",
			numeral.Plural(skip, "line"), header.line, quote(l.sample[0].cells[0]))
	}
	switch guessed := b.options.Header == ""; {
	case guessed && l.bare:
		b.note("line %d holds a number, so it was taken as a row and not as a header; if that is wrong, give --header %[1]d", header.line)
	case guessed && l.known == 0:
		b.note("line %d was taken as the header; if it is a row, give --header none", header.line)
	}
	if l.bare {
		b.names = make([]string, s.width)
	} else {
		skip++
	}
	s.start = l.start
	for range skip {
		_ = s.start.next(new(record)) // the sample holds these
	}
	if skip < len(l.sample) {
		s.usual = len(l.sample[skip].cells)
	}
	return s, skip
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
	switch {
	case r.isComment(s.named):
		return s.leaveOut(r, "a comment")
	case !s.bare && s.named > 1 && slices.Equal(r.cells[:r.extent()], s.names[:s.named]):
		return s.leaveOut(r, "the header again")
	case r.isRule():
		return s.leaveOut(r, "a ruled line")
	case s.isTotal(r):
		return s.leaveOut(r, "a total of the rows above")
	case len(r.cells) > s.width && r.extent() > s.named:
		return fmt.Errorf("line %d, column %d: the row has %d cells where %d are expected; put quotes round a cell that holds %q, or check --delimiter and --header",
			r.line, r.extent(), r.extent(), s.named, s.file.Delimiter)
	}
	rows := len(s.file.Table.Rows)
	err := s.add(r)
	switch {
	case err != nil && s.isFooter(r):
		return s.leaveOut(r, "text alone, such as a footer")
	case err != nil && rows == 0 && s.isUnits(r):
		return s.leaveOut(r, "units below the header")
	case len(s.file.Table.Rows) == rows:
	case len(r.cells) < s.named:
		s.remark(r, "fewer cells than the header; the last ones were taken as empty")
	case len(r.cells) > max(s.width, s.usual):
		s.remark(r, "more cells than the header; those were empty")
	}
	if r.spans {
		s.remark(r, "a cell in quotes runs over several lines")
	}
	return err
}
