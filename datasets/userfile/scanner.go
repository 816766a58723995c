package userfile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"example.org/velopir/internal/numeral"
)

// scanner splits delimited text into records. encoding/csv does not serve: it
// knows no lines that end in CR alone, and it either refuses the quotes in
// 6°5'29"E or lets an unclosed quote swallow the rows after it in silence.
type scanner struct {
	rest      string
	line      int // of the start of rest
	delimiter string
	unquoted  bool // quotes are text
	byRows    bool // count rows and not lines, as a workbook does
}

// errQuote starts the errors of a quote that is out of place.
var errQuote = errors.New("a quote opens here")

// record is a row of a file. It shares its cells' bytes with the file's text.
type record struct {
	line    int
	feature int  // from 1; 0 outside JSON
	flat    bool // the feature is a flat object
	cells   []string
	hashed  bool // starts with an unquoted #
	quoted  bool // has a cell that a quote opens
	spans   bool // has a line break within quotes
}

// next reads the next record that is not blank into r, or returns io.EOF. After
// any other error it goes on from the line below the record's first.
func (s *scanner) next(r *record) error {
	for s.rest != "" {
		*r = record{line: s.line, cells: r.cells[:0], hashed: s.rest[0] == '#'}
		start := *s
		err := s.readCells(r, !s.unquoted)
		if r.hashed && (err != nil || r.spans && strings.HasPrefix(start.rest, "# ")) {
			*s, r.cells, r.spans, r.quoted = start, r.cells[:0], false, false // a comment's quotes need not pair up
			err = s.readCells(r, false)
		}
		if err != nil {
			err = fmt.Errorf("line %d, column %d: %w", s.line, len(r.cells)+1, err)
			*s = start
			s.skipLine(r)
			return err
		}
		if r.extent() > 0 {
			return nil
		}
	}
	return io.EOF
}

func (s *scanner) skipLine(r *record) {
	s.rest = s.rest[lineLength(s.rest):]
	s.skipSeparator(r)
}

func (s *scanner) readCells(r *record, quotes bool) error {
	for more := true; more; more = s.skipSeparator(r) {
		if len(r.cells) == maxColumns {
			return fmt.Errorf("the limit is %s", numeral.Plural(maxColumns, "column"))
		}
		s.rest = s.skipPadding(s.rest)
		if !quotes || !strings.HasPrefix(s.rest, `"`) {
			r.cells = append(r.cells, s.bareCell())
			continue
		}
		cell, err := s.quotedCell(r)
		if err != nil {
			return err
		}
		r.cells = append(r.cells, cell)
	}
	return nil
}

// skipSeparator passes what ends a cell, and tells whether the record goes on.
func (s *scanner) skipSeparator(r *record) (more bool) {
	s.rest, more = strings.CutPrefix(s.rest, s.delimiter)
	if !more {
		r.spans = s.line > r.line
		s.rest = strings.TrimPrefix(strings.TrimPrefix(s.rest, "\r"), "\n")
		s.rest = strings.TrimPrefix(s.rest, byteOrderMark) // where files were joined
		s.line++
	}
	return more
}

func (s *scanner) skipPadding(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t') && text[0] != s.delimiter[0] {
		text = text[1:]
	}
	return text
}

// cellLength is the length of the unquoted cell with which text starts.
func (s *scanner) cellLength(text string) int {
	for i := range len(text) {
		if c := text[i]; c == '\n' || c == '\r' || c == s.delimiter[0] && strings.HasPrefix(text[i:], s.delimiter) {
			return i
		}
	}
	return len(text)
}

func (s *scanner) bareCell() (cell string) {
	length := s.cellLength(s.rest)
	cell, s.rest = s.rest[:length], s.rest[length:]
	return strings.TrimSpace(cell)
}

func (s *scanner) quotedCell(r *record) (string, error) {
	wasQuoted := r.quoted
	r.quoted = true
	end := 1
	for {
		at := strings.IndexByte(s.rest[end:], '"')
		if at < 0 {
			return "", fmt.Errorf("%w and never closes; close it", errQuote)
		}
		end += at + 1
		if !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	cell, after := s.rest[1:end-1], s.rest[end:]
	length := s.cellLength(after)
	if tail := after[:length]; !isBlank(tail) {
		if s.cellLength(cell) == len(cell) && !strings.Contains(tail, `"`) {
			r.quoted = wasQuoted
			return s.bareCell(), nil // such as "Big" Ben
		}
		return "", fmt.Errorf(`%w and closes before %s; write a quote within quotes as ""`, errQuote, quote(tail))
	}
	s.rest = after[length:]
	if breaks := countBreaks(cell); breaks > 0 {
		if !s.byRows {
			s.line += breaks
		}
		cell = strings.ReplaceAll(strings.ReplaceAll(cell, "\r\n", "\n"), "\r", "\n")
	}
	return strings.ReplaceAll(cell, `""`, `"`), nil
}

// cell is empty beyond the end of a short record.
func (r *record) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// extent counts the cells up to the last one that holds something.
func (r *record) extent() int {
	count := len(r.cells)
	for count > 0 && isBlank(r.cells[count-1]) {
		count--
	}
	return count
}
