package userfile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

func (b *builder) addKey(r *record) error {
	id := b.text(r, b.key)
	if isBlank(id) {
		return b.leaveOut(r, "no key")
	}
	if err := checkText(id); err != nil {
		return b.cellError(r, b.key, fmt.Errorf("%w; choose another --key", err))
	}
	if b.options.Match != velopir.MatchLoose && strings.ContainsFunc(strings.TrimSpace(id), isInvisible) {
		b.remark(r, "the key holds a no-break space or an invisible character, which a lookup must hold too")
	}
	if strings.Contains(id, "E+") && roundedNumber.MatchString(id) {
		b.remark(r, "the key looks like a long number that a spreadsheet has rounded")
	}
	return b.addRow(r, velopir.Row{ID: id})
}

// addRow gives a row its name and value.
func (b *builder) addRow(r *record, row velopir.Row) error {
	if len(b.file.Table.Rows) == maxRows {
		return errTooManyRows
	}
	row.Name = b.keep(r.name())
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
	if !b.options.Searchable && len(b.values) > 0 { // a part of the file would keep all of it in memory
		row.ID, row.Value = b.keep(row.ID), b.keep(row.Value)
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

var roundedNumber = regexp.MustCompile(`^\d([.,]\d+)?E\+\d+$`)

func isInvisible(r rune) bool {
	return r >= utf8.RuneSelf && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r))
}

func checkText(text string) error {
	if len(text) > velopir.MaxValueBytes {
		return fmt.Errorf("the text has %s, and the limit is %s", numeral.Plural(len(text), "byte"), numeral.Count(velopir.MaxValueBytes))
	}
	if strings.IndexByte(text, 0) >= 0 {
		return errors.New("the text holds a zero byte")
	}
	return nil
}
