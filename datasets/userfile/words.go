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
		if count++; count > longest {
			return strconv.Quote(text[:i]) + "..."
		}
	}
	return strconv.Quote(text)
}

// countBreaks counts line endings: LF, CRLF and CR.
func countBreaks(text string) int {
	breaks := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		breaks += returns - strings.Count(text, "\r\n")
	}
	return breaks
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
