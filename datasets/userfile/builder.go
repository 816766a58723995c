package userfile

import (
	"errors"
	"fmt"
	"strconv"

	"example.org/velopir/velopir"
)

// linesShown is how many lines a LeftOut or a note lists.
const linesShown = 5

var errTooManyRows = fmt.Errorf("the file has more than the limit of %d rows", maxRows)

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
		return b.addKey(r)
	case 1:
		return b.addWhole(r)
	}
	return b.addCoordinates(r)
}

func (b *builder) finish() error {
	if len(b.file.Table.Rows) == 0 {
		message := "the file has no rows to look up"
		for _, left := range b.file.LeftOut {
			message += "; left out " + left.String()
		}
		if b.options.Mode == "" && placeMode(b.file.Table.Mode) == velopir.IntV {
			message += "; if it has points, give --mode cov"
		}
		return errors.New(message)
	}
	for _, remark := range b.remarks {
		b.note("%v", remark)
	}
	return nil
}
