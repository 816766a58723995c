package typeset

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Brackets and the star are braced because \\ and the rules would read them as arguments.
var latexRunes = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'[': `{[}`, ']': `{]}`, '*': `{*}`, '`': `\textasciigrave{}`, '"': `\texttt{"}`,
	'×': `$\times$`, '±': `$\pm$`, 'µ': `$\mu$`, 'μ': `$\mu$`, '−': `$-$`, '·': `$\cdot$`, '°': `$^\circ$`,
	'≤': `$\le$`, '≥': `$\ge$`, '≈': `$\approx$`, 'σ': `$\sigma$`, '²': `$^2$`, '–': `--`, '—': `---`, '†': `$\dagger$`,
	'§': `$\mathsection$`, '®': `\textregistered{}`, '™': `\texttrademark{}`, 'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`,
	'‘': "`", '’': "'", '“': "``", '”': "''",
}

var latexAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`,
	0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c",
}

// LaTeX sets text in ASCII that pdflatex takes without any package. A letter that
// it has no glyph for is given by its code point.
func LaTeX(text string) string {
	var b strings.Builder
	for _, s := range Split(text) {
		switch {
		case s.Sub != "":
			fmt.Fprintf(&b, "$%s_%s$", s.Text, s.Sub)
		case s.Sup != "":
			fmt.Fprintf(&b, "$%s^{%s}$", s.Text, strings.ReplaceAll(s.Sup, "−", "-"))
		default:
			previous := ' '
			for _, r := range norm.NFC.String(s.Text) {
				if r == '-' && previous == '-' {
					b.WriteString("{}") // a flag's two hyphens are no dash
				}
				b.WriteString(latexRune(r))
				previous = r
			}
		}
	}
	return b.String()
}

func latexRune(r rune) string {
	if command, ok := latexRunes[r]; ok {
		return command
	}
	if r < 0x7f {
		return string(r)
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] < 0x7f && latexAccents[parts[1]] != "" {
		return fmt.Sprintf(`\%s{%c}`, latexAccents[parts[1]], parts[0])
	}
	return fmt.Sprintf("{[}%U{]}", r)
}
