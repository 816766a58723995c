package userfile

import (
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// linesShown is how many lines a LeftOut or a note lists.
const linesShown = 5

// faultsShown is how many skipped rows keep their errors.
const faultsShown = 1000

var errTooManyRows = fmt.Errorf("the file has more than the limit of %s", numeral.Plural(maxRows, "row"))

// builder turns the records of any format into a File.
type builder struct {
	options Options
	file    *File
	remarks []LeftOut // about rows that were kept

	sheetChoice string // says which of a workbook's sheets was taken unasked

	names  []string // of the columns
	where  string   // starts an error in the header
	key    int
	values []int
	place  placement

	cells        func(column int) iter.Seq[string] // of every row
	expectedRows int                               // no fewer than there are
	kept         strings.Builder                   // the texts of the latest rows
}

func (b *builder) note(format string, args ...any) {
	b.file.Notes = append(b.file.Notes, fmt.Sprintf(format, args...))
}

// leaveOut returns nil, so that a function that drops a row can return it.
func (b *builder) leaveOut(r *record, reason string) error {
	b.file.LeftOut = tally(b.file.LeftOut, reason, r.line)
	return nil
}

// reject takes the outcome of a row. It returns an error that must end the reading.
func (b *builder) reject(line int, err error) error {
	switch {
	case err == nil || errors.Is(err, errTooManyRows):
		return err
	case !b.options.SkipBadRows:
		return fmt.Errorf("%w (--skip-bad-rows leaves such rows out)", err)
	case len(b.file.Skipped) < faultsShown:
		b.file.Skipped = append(b.file.Skipped, err.Error())
	}
	b.file.LeftOut = tally(b.file.LeftOut, "a bad row", line)
	return nil
}

// remark counts the rows that a note is about.
func (b *builder) remark(r *record, text string) { b.remarks = tally(b.remarks, text, r.line) }

func tally(tallies []LeftOut, reason string, line int) []LeftOut {
	for i := range tallies {
		if t := &tallies[i]; t.Reason == reason {
			t.Count++
			if len(t.Lines) < linesShown && t.Lines[len(t.Lines)-1] != line {
				t.Lines = append(t.Lines, line)
			}
			return tallies
		}
	}
	return append(tallies, LeftOut{reason, 1, []int{line}})
}

func (r *record) name() string {
	name := "line " + strconv.Itoa(r.line)
	switch {
	case r.feature == 0:
		return name
	case r.flat:
		return name + ", object " + strconv.Itoa(r.feature)
	default:
		return name + ", feature " + strconv.Itoa(r.feature)
	}
}

// keep copies text into a longer string, as an allocation of its own would be rounded up.
func (b *builder) keep(text string) string {
	const shared = 1 << 15
	if len(text) > shared/64 {
		return strings.Clone(text)
	}
	if b.kept.Cap()-b.kept.Len() < len(text) {
		b.kept.Reset()
		b.kept.Grow(shared)
	}
	b.kept.WriteString(text)
	return b.kept.String()[b.kept.Len()-len(text):]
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
		if len(b.file.Skipped) > 0 {
			message += "; the first fault is on " + b.file.Skipped[0]
		} else if b.options.Mode == "" && placeMode(b.file.Table.Mode) == velopir.IntV {
			message += "; if it has points, give --mode cov"
		}
		return errors.New(message)
	}
	for _, remark := range b.remarks {
		b.note("%v", remark)
	}
	b.warnOfIdleOptions()
	if b.options.Searchable {
		b.file.source = b
	}
	return b.checkSigns()
}
