package userfile

import (
	"strconv"
	"strings"
)

// quote shows a piece of the file in a message: short, and safe for a terminal.
func quote(text string) string {
	const longest = 60
	count := 0
	for i := range text {
		count++
		if count > longest {
			return strconv.Quote(text[:i]) + "..."
		}
	}
	return strconv.Quote(text)
}

// quoteAll lists the first of the names that are not blank.
func quoteAll(names []string) string {
	const shown = 40
	var quoted []string
	for _, name := range names {
		if !isBlank(name) {
			quoted = append(quoted, quote(name))
		}
	}
	if len(quoted) > shown {
		quoted = append(quoted[:shown], "...")
	}
	return strings.Join(quoted, ", ")
}

// countBreaks counts line endings: LF, CRLF and CR.
func countBreaks(text string) int {
	breaks := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		breaks += returns - strings.Count(text, "\r\n")
	}
	return breaks
}

// lineLength is the length of the first line, without its ending.
func lineLength(text string) int {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return end
	}
	return len(text)
}

func lineAt(text string, offset int) int { return 1 + countBreaks(text[:offset]) }

// wordSet maps each of the words in a list, with spaces between, to true.
func wordSet(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isBlank(cell string) bool { return strings.TrimSpace(cell) == "" }
