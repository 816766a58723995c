package main

import (
	"encoding/csv"
	"regexp"
	"strconv"
)

// csvWriter prints the outcomes of --each as they come.
type csvWriter struct {
	out     stream
	started bool
}

func newCSVWriter(out stream) *csvWriter { return &csvWriter{out: out} }

// write gives a row to each value, and one to a line without any.
func (w *csvWriter) write(o *outcome) error {
	var rows [][]string
	if !w.started {
		w.started = true
		rows = append(rows, []string{"line", "question", "found", "value", "distance_metres", "error"})
	}
	for i := range max(1, len(o.Values)) {
		var value, metres string
		if i < len(o.Values) {
			value = o.Values[i]
		}
		if i < len(o.Distances) {
			metres = strconv.FormatFloat(o.Distances[i], 'f', 2, 64)
		}
		rows = append(rows, []string{strconv.Itoa(o.Line), w.cell(o.Question), strconv.FormatBool(o.Found), w.cell(value), metres, w.cell(o.Error)})
	}
	return csv.NewWriter(w.out).WriteAll(rows)
}

var (
	// formulaStart has the characters of OWASP's advice on CSV injection.
	formulaStart = regexp.MustCompile(`^(?:[\t\r\n]|[\s\p{Z}\p{C}]*[-=+@－＝＋＠])`)
	plainNumber  = regexp.MustCompile(`^-\d+(?:\.\d+)?$`)
)

// cell puts an apostrophe before text that a spreadsheet would run as a formula.
func (w *csvWriter) cell(text string) string {
	if formulaStart.MatchString(text) && !plainNumber.MatchString(text) {
		text = "'" + text
	}
	if w.out.terminal {
		return escape(text)
	}
	return text
}
