package typeset

import (
	"math"
	"testing"

	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/numeral"
)

func TestTextStaysText(t *testing.T) {
	for _, c := range []struct{ text, latex, html, markdown string }{
		{"n_p=2^-15", `$n_p$=$2^{-15}$`, "<i>n<sub>p</sub></i>=2<sup>−15</sup>", "<i>n<sub>p</sub></i>=2<sup>−15</sup>"},
		{"run_paper", `run\_paper`, "run_paper", `run\_paper`},
		{`\input{a} 5% & $#`, `\textbackslash{}input\{a\} 5\% \& \$\#`, `\input{a} 5% &amp; $#`, `\\input{a} 5% &amp; \$\#`},
		{"<b>|[x]*", `\textless{}b\textgreater{}\textbar{}{[}x{]}{*}`, "&lt;b&gt;|[x]*", `&lt;b&gt;\|\[x\]\*`},
		{"λσωΔΩ", `$\lambda$$\sigma$$\omega$$\Delta$$\Omega$`, "λσωΔΩ", "λσωΔΩ"},
		{"a\nb\x1b", "a b ", "a b ", "a b "},
		{"Köln 서 3 µs --set", `K\"{o}ln {[}U+C11C{]} 3 $\mu$s -{}-set`, "Köln 서 3 µs --set", "Köln 서 3 µs --set"},
	} {
		if got, want := [3]string{LaTeX(c.text), HTML(c.text), Markdown(c.text)}, [3]string{c.latex, c.html, c.markdown}; got != want {
			t.Errorf("%q gives %q, want %q", c.text, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{numeral.Number(9.996), "10.0"}, {numeral.Number(0.012345), "0.0123"}, {numeral.Number(1234567), "1,234,567"}, {numeral.Number(math.NaN()), numeral.Absent},
		{numeral.Seconds(0.9996), "1.00 s"}, {numeral.Seconds(0.0123), "12.3 ms"}, {numeral.Seconds(4e-6), "4.00 µs"}, {numeral.Seconds(-0.25), "−250 ms"},
		{numeral.Bytes(1023), "1,023 B"}, {numeral.Bytes(15.5 * (1 << 20)), "15.5 MiB"},
		{Ratio(11.554), "11.55×"}, {Ratio(69122), "69,100×"}, {Change(-0.051), "−5.1%"},
		{Field(138698831), "138698831"}, {Field(math.Inf(1)), ""}, {numeral.Count(-1000), "−1,000"},
		{Interval(stats.Estimate{Value: 2, Low: 1.9, High: 2.21}, numeral.Number), "2.00 ±11%"}, {Interval(stats.Exactly(2), numeral.Number), "2.00"},
		{Interval(stats.Estimate{Value: 2, Low: 1.5, High: 6}, numeral.Number), "2.00 −25%/+200%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
