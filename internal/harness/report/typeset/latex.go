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
	'×': `$\times$`, '±': `$\pm$`, 'µ': `$\mu$`, '−': `$-$`, '·': `$\cdot$`, '°': `$^\circ$`,
	'≤': `$\le$`, '≥': `$\ge$`, '≈': `$\approx$`, '→': `$\to$`, '÷': `$\div$`, '…': `\ldots{}`, '²': `$^2$`, '–': `--`, '—': `---`, '†': `$\dagger$`,
	'§': `$\mathsection$`, '®': `\textregistered{}`, '™': `\texttrademark{}`, 'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`,
	'‘': "`", '’': "'", '“': "``", '”': "''",
}

// greek holds the math symbols for Α to Ω and α to ω, in Unicode's order. TeX has no
// command for a letter that looks like a Latin one. U+03A2 is unassigned.
var greek = map[rune][]string{
	'Α': strings.Fields(`\mathrm{A} \mathrm{B} \Gamma \Delta \mathrm{E} \mathrm{Z} \mathrm{H} \Theta \mathrm{I} \mathrm{K} \Lambda \mathrm{M}
		\mathrm{N} \Xi \mathrm{O} \Pi \mathrm{P} ? \Sigma \mathrm{T} \Upsilon \Phi \mathrm{X} \Psi \Omega`),
	'α': strings.Fields(`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu
		\nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega`),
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
	for first, letters := range greek {
		if r >= first && int(r-first) < len(letters) {
			return "$" + letters[r-first] + "$"
		}
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] < 0x7f && latexAccents[parts[1]] != "" {
		return fmt.Sprintf(`\%s{%c}`, latexAccents[parts[1]], parts[0])
	}
	return fmt.Sprintf("{[}%U{]}", r)
}
