// Package typeset sets plain text in LaTeX, Markdown and HTML. There is no markup
// to inject: all is escaped, and only the paper's symbols (n_p, l_I, l_S) and
// powers of two (2^-15) are recognised and set as such.
package typeset

import (
	"html"
	"regexp"
	"strings"
	"unicode"
)

// Span is a run of text with at most one script after it.
type Span struct {
	Text     string
	Sub, Sup string // with Sub, Text is a variable
}

var scripts = regexp.MustCompile(`\b(?:n_p|l_I|l_S|2\^-?\d+(?:\.\d+)?)\b`)

// Split cuts one line of text at its symbols.
func Split(text string) (spans []Span) {
	text = Line(text)
	done := 0
	for _, at := range scripts.FindAllStringIndex(text, -1) {
		if at[0] > done {
			spans = append(spans, Span{Text: text[done:at[0]]})
		}
		base, script := text[at[0]:at[0]+1], text[at[0]+2:at[1]]
		if base == "2" {
			spans = append(spans, Span{Text: base, Sup: strings.ReplaceAll(script, "-", "−")})
		} else {
			spans = append(spans, Span{Text: base, Sub: script})
		}
		done = at[1]
	}
	if done < len(text) {
		spans = append(spans, Span{Text: text[done:]})
	}
	return spans
}

// Line turns control characters into spaces, so that text cannot break a row or
// steer a terminal.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// HTML sets text as HTML.
func HTML(text string) string { return withTags(text, html.EscapeString) }

var markdown = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "|", `\|`, "[", `\[`, "]", `\]`, "#", `\#`, "$", `\$`, "~", `\~`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;",
)

// Markdown sets text as GitHub's Markdown.
func Markdown(text string) string { return withTags(text, markdown.Replace) }

func withTags(text string, escape func(string) string) string {
	var b strings.Builder
	for _, s := range Split(text) {
		switch {
		case s.Sub != "":
			b.WriteString("<i>" + s.Text + "<sub>" + s.Sub + "</sub></i>")
		case s.Sup != "":
			b.WriteString(s.Text + "<sup>" + s.Sup + "</sup>")
		default:
			b.WriteString(escape(s.Text))
		}
	}
	return b.String()
}
