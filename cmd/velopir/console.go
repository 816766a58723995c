package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/velopir/internal/numeral"
)

type stream struct {
	io.Writer
	terminal bool
}

// console has the standard streams. What it says on standard error is always
// escaped, since it quotes files and servers.
type console struct {
	in       io.Reader
	out, err stream
	quiet    bool
}

func (c *console) say(label, text string) {
	fmt.Fprintf(c.err, "%-11s %s\n", label+":", escape(text))
}

func (c *console) info(label, text string) {
	if !c.quiet {
		c.say(label, text)
	}
}

func (c *console) warn(text string) { c.say("warning", text) }

func (c *console) fail(err error) {
	prefix := "velopir: "
	for line := range strings.SplitSeq(strings.TrimRight(err.Error(), "\n"), "\n") {
		fmt.Fprintln(c.err, prefix+escape(line))
		prefix = "  "
	}
}

// unsafeRune tells what could steer a terminal or reorder what it shows.
func unsafeRune(r rune) bool {
	return r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// escape spells out unsafe runes and bytes that are not UTF-8, as Go would.
func escape(text string) string {
	var escaped strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if unsafeRune(r) || r == utf8.RuneError && size == 1 {
			escaped.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		} else {
			escaped.WriteString(text[:size])
		}
		text = text[size:]
	}
	return escaped.String()
}

// listed names the first few of total things.
func listed(first []string, total int) string {
	first = first[:min(len(first), shownRows)]
	text := strings.Join(first, ", ")
	if total > len(first) {
		text += " and " + numeral.Count(total-len(first)) + " more"
	}
	return text
}

func distance(metres float64) string {
	switch {
	case metres == 0:
		return "0 m"
	case metres < 0.995:
		return fmt.Sprintf("%.2g cm", metres*100)
	case metres < 9.95:
		return fmt.Sprintf("%.2g m", metres)
	case metres < 999.5:
		return fmt.Sprintf("%.0f m", metres)
	default:
		return fmt.Sprintf("%.1f km", metres/1000)
	}
}
