package userfile

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

// Quotes says what a double quote at the start of a cell means.
type Quotes string

// The meanings of a quote.
const (
	QuotesDouble Quotes = "double" // it encloses the cell, as in RFC 4180
	QuotesNone   Quotes = "none"   // it is text, as in GeoNames' dumps
)

func (q Quotes) check() error {
	if q != "" && q != QuotesDouble && q != QuotesNone {
		return fmt.Errorf("unknown --quotes %q; choose from %s, %s", q, QuotesDouble, QuotesNone)
	}
	return nil
}

// firstStrayQuote returns the first line that quoting spoils, if the lines agree
// better without quoting, and otherwise 0. It goes through the whole file, as a
// stray quote can be the only one in a million lines.
func (s scanner) firstStrayQuote() (line int) {
	// Cells seldom hold tabs. They do hold the other delimiters, so that lines with
	// few of those can agree by chance, and one cell that is well quoted settles it.
	const fewColumns = 3
	tabs, width := s.delimiter == "\t", s.usualWidth()
	if width < 2 || !tabs && width <= fewColumns || !strings.Contains(s.rest, `"`) {
		return 0
	}
	var records, spoiled, needed, harmless int
	var r record
	for {
		before := s.rest
		err := s.next(&r)
		if errors.Is(err, io.EOF) {
			break
		}
		records++
		wellQuoted := err == nil && !r.spans && (!tabs || len(r.cells) == width)
		switch agree := r.quoted && s.linesAgree(before[:len(before)-len(s.rest)], width); {
		case !r.quoted:
		case agree && !wellQuoted:
			spoiled++
			if line == 0 {
				line = r.line
			}
		case !tabs:
			return 0
		case agree:
			harmless++
		case err == nil:
			needed++
		}
	}
	if spoiled <= needed || 2*harmless > records {
		return 0
	}
	return line
}

// usualWidth is the commonest number of cells in the first lines, without quoting.
func (s scanner) usualWidth() int {
	var widths commonest
	count := 0
	for line := range strings.FieldsFuncSeq(s.rest, isBreak) {
		widths.add(strings.Count(line, s.delimiter) + 1)
		count++
		if count == sampleRecords {
			break
		}
	}
	return widths.value
}

// linesAgree tells whether most of a record's lines would be whole rows by themselves.
func (s *scanner) linesAgree(text string, width int) bool {
	balance := 0
	for line := range strings.FieldsFuncSeq(text, isBreak) {
		if strings.Count(line, s.delimiter)+1 == width {
			balance++
		} else {
			balance--
		}
	}
	return balance > 0
}

func isBreak(r rune) bool { return r == '\n' || r == '\r' }

// commonest finds the number that is added most often, and the greater of two that tie.
type commonest struct {
	counts map[int]int
	value  int
}

func (c *commonest) add(n int) {
	if c.counts == nil {
		c.counts = map[int]int{}
	}
	c.counts[n]++
	if c.counts[n] > c.counts[c.value] || c.counts[n] == c.counts[c.value] && n > c.value {
		c.value = n
	}
}
