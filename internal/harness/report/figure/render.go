package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
)

// The sizes suit the two-column layouts of ACM, IEEE and USENIX.
const (
	columnWidth vg.Length = 240
	pageWidth   vg.Length = 504
	panelHeight vg.Length = 138
	margin      vg.Length = 3
	pngDPI                = 220
)

func (f *Figure) grid() (across, down int) {
	across = max(1, min(f.Across, len(f.Panels)))
	return across, (len(f.Panels) + across - 1) / across
}

// Spans reports whether the figure takes both columns. A lone panel does only for many categories.
func (f *Figure) Spans() bool {
	return f.Wide && (len(f.Panels) > 1 || len(f.Panels) == 1 && len(f.Panels[0].Categories) > 4)
}

func (f *Figure) size() (width, height vg.Length) {
	width = columnWidth
	if f.Spans() {
		width = pageWidth
	}
	_, down := f.grid()
	return width, f.legend(width-2*margin).height() + vg.Length(down)*panelHeight + 2*margin
}

func (f *Figure) draw(target vg.Canvas) {
	width, height := f.size()
	c := draw.NewCanvas(target, width, height)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin, -margin)
	legend := f.legend(c.Size().X)
	legend.draw(c)
	c.Max.Y -= legend.height()
	across, down := f.grid()
	tiles := draw.Tiles{Cols: across, Rows: down, PadX: 8, PadY: 8, PadTop: 2}
	for i, panel := range f.Panels {
		panel.inMilliseconds().draw(tiles.At(c, i%across, i/across), f.names())
	}
}

// PDF returns the figure with its fonts embedded.
func (f *Figure) PDF() ([]byte, error) {
	c := newPDF(f.size())
	f.draw(c)
	var b bytes.Buffer
	err := c.doc.Output(&b)
	return b.Bytes(), err
}

// PNG returns the figure as an image.
func (f *Figure) PNG() ([]byte, error) {
	c := vgimg.NewWith(vgimg.UseWH(f.size()), vgimg.UseDPI(pngDPI))
	f.draw(c)
	var b bytes.Buffer
	err := png.Encode(&b, c.Image())
	return b.Bytes(), err
}

// LaTeX returns a float with the PDF and the caption, for \input.
func (f *Figure) LaTeX() ([]byte, error) {
	environment := "figure"
	if f.Spans() {
		environment = "figure*"
	}
	width, _ := f.size()
	return fmt.Appendf(nil, `%% Needs \usepackage{graphicx}, and this folder in \graphicspath.
\begin{%[1]s}[tp]
\centering
\includegraphics[width=\ifdim\linewidth>%[5]gbp %[5]gbp\else\linewidth\fi]{%[2]s.pdf}
\caption{%[3]s. %[4]s}
\label{fig:%[2]s}
\end{%[1]s}
`, environment, f.Name, table.Caption(f.Title), typeset.LaTeX(strings.Join(f.Notes, " ")), width.Points()), nil
}

// CSV returns every point that is drawn, with its source.
func (f *Figure) CSV() ([]byte, error) {
	t := table.Table{Columns: append(table.Left("panel", "series", "source", "x_axis", "x", "y_axis"),
		table.Right("y", "y", "y_low", "y_high", "samples"))}
	for _, p := range f.Panels {
		for _, s := range p.Series {
			for _, point := range s.Points {
				x, y := typeset.Field(point.X), point.Y
				if p.Categories != nil {
					x = p.Categories[int(point.X)]
				}
				t.Add(append(table.Texts(p.Title, s.Name, string(s.Source), p.X.withUnit(), x, p.Y.withUnit()),
					table.Value("", y.Value, y.Low, y.High, float64(y.N)))...)
			}
		}
	}
	return t.CSV()
}
