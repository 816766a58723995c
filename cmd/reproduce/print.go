package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode/utf8"
)

// lineWidth is what the narrowest usual terminal shows.
const lineWidth = 80

// aligned lays rows out in columns under a header.
func aligned(header []string, rows [][]string) string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{header}, rows...) {
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	_ = columns.Flush() // a builder takes all
	return text.String()
}

func fits(text string) bool {
	for line := range strings.SplitSeq(text, "\n") {
		if utf8.RuneCountInString(line) > lineWidth {
			return false
		}
	}
	return true
}

// printWrapped breaks a paragraph between words, and indents its later lines. Unlike
// the report's text it is not typeset, since it holds flags and paths.
func printWrapped(w io.Writer, text, indent string) {
	line, used := "", false
	for word := range strings.FieldsSeq(text) {
		switch {
		case !used:
			line, used = word, true
		case fits(line + " " + word):
			line += " " + word
		default:
			fmt.Fprintln(w, line)
			line = indent + word
		}
	}
	fmt.Fprintln(w, line)
}

// printNote wraps a note's prose. Its indented lines are addresses or commands, which stay whole.
func printNote(w io.Writer, note string) {
	for line := range strings.SplitSeq(note, "\n") {
		if strings.HasPrefix(line, " ") {
			fmt.Fprintln(w, line)
		} else {
			printWrapped(w, line, "")
		}
	}
}
