package figure

import (
	"image/color"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"example.org/velopir/internal/harness/report/typeset"
)

const (
	labelSize = 8
	smallSize = 7
)

func textStyle(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: color.Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: x, YAlign: y, Handler: scripted{text.Plain{Fonts: font.DefaultCache}},
	}
}

// scripted sets plain text with the paper's subscripts. The library's LaTeX
// handler would take users' text for markup.
type scripted struct{ text.Plain }

type run struct {
	text string
	face font.Face
	rise vg.Length
}

func (h scripted) runs(line string, upright font.Font) (runs []run) {
	italic := upright
	italic.Style = xfont.StyleItalic
	add := func(text string, f font.Font, scale, rise vg.Length) {
		if text != "" {
			runs = append(runs, run{text, h.Fonts.Lookup(f, f.Size*scale), f.Size * rise})
		}
	}
	for _, s := range typeset.Split(line) {
		if s.Sub != "" {
			add(s.Text, italic, 1, 0)
			add(s.Sub, italic, 0.75, -0.2)
		} else {
			add(s.Text, upright, 1, 0)
			add(s.Sup, upright, 0.75, 0.35)
		}
	}
	return runs
}

// Box implements text.Handler.
func (h scripted) Box(line string, f font.Font) (width, height, depth vg.Length) {
	for _, r := range h.runs(line, f) {
		width += r.face.Width(r.text)
	}
	extents := h.Extents(f)
	return width, extents.Ascent, extents.Descent
}

// Draw implements text.Handler.
func (h scripted) Draw(c vg.Canvas, txt string, style text.Style, at vg.Point) {
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	if style.Rotation != 0 {
		c.Rotate(style.Rotation)
	}
	extents := h.Extents(style.Font)
	y := style.Height(txt)*vg.Length(1+style.YAlign) - extents.Ascent - style.Font.Size/8 // the axes leave no gap of their own
	for _, line := range h.Lines(txt) {
		x := vg.Length(style.XAlign) * style.Width(line)
		for _, r := range h.runs(line, style.Font) {
			unindented := strings.TrimLeft(r.text, " ") // SVG drops the spaces around text
			x += r.face.Width(r.text)
			c.FillString(r.face, vg.Point{X: x - r.face.Width(unindented), Y: y + r.rise}, strings.TrimRight(unindented, " "))
		}
		y -= extents.Height
	}
}

// wrap breaks text at spaces into lines no wider than width.
func wrap(txt string, style text.Style, width vg.Length) string {
	var lines []string
	for word := range strings.FieldsSeq(txt) {
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}

// shorten leaves out the middle of each line that is wider than width.
func shorten(txt string, style text.Style, width vg.Length) string {
	lines := strings.Split(txt, "\n")
	for i, line := range lines {
		runes := []rune(line)
		for kept := min(len(runes)/2, int(width)); kept > 0 && style.Width(lines[i]) > width; kept-- {
			lines[i] = string(runes[:kept]) + "…" + string(runes[len(runes)-kept:])
		}
	}
	return strings.Join(lines, "\n")
}
