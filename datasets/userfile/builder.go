package userfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/velopir/velopir"
)

// linesShown is how many lines a LeftOut or a note lists.
const linesShown = 5

var errTooManyRows = fmt.Errorf("the file has more than the limit of %d rows", MaxRows)

// builder turns the records of any format into a File.
type builder struct {
	options Options
	file    *File
	remarks []LeftOut // about rows that were kept

	names  []string // of the columns
	where  string   // starts an error in the header
	key    int
	values []int
	place  placement
}

func (b *builder) note(format string, args ...any) {
	b.file.Notes = append(b.file.Notes, fmt.Sprintf(format, args...))
}

// leaveOut returns nil, so that a function that drops a row can return it.
func (b *builder) leaveOut(r *record, reason string) error {
	b.file.LeftOut = tally(b.file.LeftOut, reason, r.line)
	return nil
}

// remark counts the rows that a note is about.
func (b *builder) remark(r *record, text string) { b.remarks = tally(b.remarks, text, r.line) }

func tally(tallies []LeftOut, reason string, line int) []LeftOut {
	for i := range tallies {
		if t := &tallies[i]; t.Reason == reason {
			if t.Count++; len(t.Lines) < linesShown && t.Lines[len(t.Lines)-1] != line {
				t.Lines = append(t.Lines, line)
			}
			return tallies
		}
	}
	return append(tallies, LeftOut{reason, 1, []int{line}})
}

func (r *record) name() string {
	if r.feature > 0 {
		return "line " + strconv.Itoa(r.line) + ", feature " + strconv.Itoa(r.feature)
	}
	return "line " + strconv.Itoa(r.line)
}

func (b *builder) cellError(r *record, column int, err error) error {
	return fmt.Errorf("%s, %s: %w", r.name(), b.label(column), err)
}

// add turns a record whose place is in its cells into a row, or counts it as left out.
func (b *builder) add(r *record) error {
	switch len(b.place.columns) {
	case 0:
		id := b.text(r, b.key)
		if isBlank(id) {
			return b.leaveOut(r, "no key")
		}
		if err := checkText(id); err != nil {
			return b.cellError(r, b.key, fmt.Errorf("%w; choose another --key", err))
		}
		if strings.ContainsFunc(strings.TrimSpace(id), isInvisible) {
			b.remark(r, "the key holds a no-break space or an invisible character, which a lookup must hold too")
		}
		return b.addRow(r, velopir.Row{ID: id})
	case 1:
		return b.addWhole(r)
	}
	return b.addCoordinates(r)
}

// addRow gives a row its name and value.
func (b *builder) addRow(r *record, row velopir.Row) error {
	if len(b.file.Table.Rows) == MaxRows {
		return errTooManyRows
	}
	row.Name = r.name()
	if len(b.values) == 0 {
		row.Value = row.Name
	}
	for i, column := range b.values {
		if i > 0 {
			row.Value += ", "
		}
		row.Value += b.text(r, column)
		if err := checkText(row.Value); err != nil {
			return b.cellError(r, column, fmt.Errorf("%w; choose another --value", err))
		}
	}
	if row.Value == "" {
		b.remark(r, "the value is empty")
	}
	b.file.Table.Rows = append(b.file.Table.Rows, row)
	return nil
}

// text is a key or a value. Exports write ="00501" to keep Excel from dropping zeros.
func (b *builder) text(r *record, column int) string {
	cell := r.cell(column)
	if r.feature == 0 && strings.HasPrefix(cell, `="`) && strings.IndexByte(cell[2:], '"') == len(cell)-3 && len(cell) > 2 {
		b.remark(r, `a cell of the form ="text" was read as its text`)
		return cell[2 : len(cell)-1]
	}
	return cell
}

func isInvisible(r rune) bool {
	return r >= utf8.RuneSelf && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r))
}

func checkText(text string) error {
	if len(text) > velopir.MaxValueBytes {
		return fmt.Errorf("the text has %d bytes, and the limit is %d", len(text), velopir.MaxValueBytes)
	}
	if strings.IndexByte(text, 0) >= 0 {
		return errors.New("the text holds a zero byte")
	}
	return nil
}

func (b *builder) finish() error {
	if len(b.file.Table.Rows) == 0 {
		message := "the file has no rows to look up"
		for _, left := range b.file.LeftOut {
			message += "; left out " + left.String()
		}
		return errors.New(message)
	}
	for _, remark := range b.remarks {
		b.note("%v", remark)
	}
	return nil
}
