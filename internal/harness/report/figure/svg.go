package figure

import (
	"bytes"
	"fmt"
	"regexp"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgCanvas remembers how wide each piece of text was laid out.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

var textElement = regexp.MustCompile(`<text `)

// SVG returns the figure with its text as text. The viewer chooses the font, so each
// piece of text states its width: in a wider font it would run into the next piece,
// such as its own subscript.
func (f *Figure) SVG() ([]byte, error) {
	c := &svgCanvas{Canvas: vgsvg.New(f.size())}
	f.draw(c)
	var b bytes.Buffer
	if _, err := c.WriteTo(&b); err != nil {
		return nil, err
	}
	svg := textElement.ReplaceAllFunc(b.Bytes(), func([]byte) []byte {
		width := c.widths[0]
		c.widths = c.widths[1:]
		return fmt.Appendf(nil, `<text textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, width.Points())
	})
	// Arial and Helvetica have the widths of Liberation Sans, which few systems have.
	return bytes.ReplaceAll(svg, []byte("font-family:Liberation Sans;font-variant:normal;font-weight:normal;"),
		[]byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;")), nil
}
