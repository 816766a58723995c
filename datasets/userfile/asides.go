package userfile

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// This file knows the rows that a spreadsheet's author puts among the data.

var (
	longWord   = regexp.MustCompile(`\pL{3}`)
	unit       = regexp.MustCompile(`^(?i)(#[a-z].*|\D*(deg|°)\D*)$`) // or an HXL tag
	totalWords = []string{"total", "totals", "total:", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "합계", "合計", "合计"}
)

// isFooter tells words that stand alone in the column of a coordinate from a
// malformed coordinate.
func (s *sheet) isFooter(r *record) bool {
	return len(s.place.columns) > 1 && r.extent() == 1 && longWord.MatchString(r.cells[0])
}

func (s *sheet) isUnits(r *record) bool {
	return len(s.place.columns) > 1 && !slices.ContainsFunc(s.place.columns, func(column int) bool { return !unit.MatchString(r.cell(column)) })
}

// isRule knows the dashes that Markdown and SQL consoles put below a header.
func (r *record) isRule() bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && (len(cell) < 3 || strings.Trim(cell, "-=:+") != "") })
}

// isTotal wants a sum as well as the word, for Total is a filling station too.
func (s *sheet) isTotal(r *record) bool {
	const nearEnd, footerRows = 1 << 12, 5
	if len(s.input.rest) > nearEnd || len(s.file.Table.Rows) < 2 ||
		!slices.ContainsFunc(r.cells, func(cell string) bool { return slices.Contains(totalWords, strings.ToLower(cell)) }) ||
		countRecords(s.input, footerRows+1) > footerRows {
		return false
	}
	sums := make([]float64, len(r.cells))
	var above record
	for rows := s.start; rows.next(&above) == nil && above.line < r.line; {
		for column, cell := range above.cells[:min(len(above.cells), len(sums))] {
			if number, ok := parseDecimal(cell); ok {
				sums[column] += number
			}
		}
	}
	for column, sum := range sums {
		if number, ok := parseDecimal(r.cells[column]); ok && sum != 0 && math.Abs(number-sum) <= 1e-6*math.Abs(sum) {
			return true
		}
	}
	return false
}
