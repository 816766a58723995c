package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Okabe and Ito's colours, which colour-blind readers can tell apart, ordered so
// that neighbours also differ in grey. Markers differ too.
var palette = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x22, 0x22, 0x22, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
	{0xd5, 0x5e, 0x00, 0xff}, {0xcc, 0x79, 0xa7, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0x99, 0x99, 0x99, 0xff},
}

// A marker is a polygon whose corners alternate between two radii.
type marker struct {
	corners      int
	turn         float64 // of the first corner, from the top
	outer, inner float64
}

var (
	markers = []marker{
		{16, 0, 1, 1}, {4, 0.125, 1.25, 1.25}, {3, 0, 1.4, 1.4}, {4, 0, 1.35, 1.35},
		{3, 0.5, 1.4, 1.4}, {3, 0.25, 1.4, 1.4}, {3, 0.75, 1.4, 1.4},
	}
	star = marker{10, 0, 2.3, 0.95} // the paper's values only
)

const markerRadius = 1.7

// neutral stands for any series.
var neutral = color.Gray{Y: 0x80}

// pen draws one series.
type pen struct {
	ink    color.Color
	marker marker
	source Source
}

func newPen(index int, source Source) pen {
	return pen{palette[index%len(palette)], markers[index%len(markers)], source}
}

func (p pen) measured() bool { return p.source == Measured || p.source == Oversubscribed }

func (p pen) line(c draw.Canvas, points ...vg.Point) {
	style := draw.LineStyle{Color: p.ink, Width: 0.9}
	switch p.source {
	case Published, Oversubscribed:
		return
	case Modelled, Predicted:
		style.Dashes = []vg.Length{3, 1.8}
	case Fitted:
		style.Dashes = []vg.Length{0.9, 1.4}
	}
	if len(points) > 1 {
		c.StrokeLines(style, points)
	}
}

func (p pen) point(c draw.Canvas, at vg.Point) {
	switch p.source {
	case Measured:
		polygon(c, p.marker.around(at, markerRadius), p.ink, p.ink)
	case Oversubscribed:
		polygon(c, marker{8, 0.125, 1.7, 0.3}.around(at, markerRadius), p.ink, p.ink)
	case Modelled, Predicted:
		polygon(c, p.marker.around(at, markerRadius*0.85), color.White, p.ink)
	case Published:
		polygon(c, star.around(at, 1.3*markerRadius), color.White, color.White) // to stand out on a bar
		polygon(c, star.around(at, markerRadius), p.ink, color.Black)
	}
}

// bar is solid if measured and hatched if not.
func (p pen) bar(c draw.Canvas, r vg.Rectangle) {
	corners := []vg.Point{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}}
	if p.measured() {
		polygon(c, corners, p.ink, color.Black)
		if p.source == Oversubscribed {
			pen{color.White, p.marker, p.source}.point(c, r.Min.Add(r.Max).Scale(0.5))
		}
		return
	}
	polygon(c, corners, color.White, p.ink)
	inside, width := draw.Canvas{Canvas: c.Canvas, Rectangle: r}, r.Size().X
	var hatches [][]vg.Point
	for y := r.Min.Y - width; y < r.Max.Y; y += 2.5 {
		hatches = append(hatches, inside.ClipLinesY([]vg.Point{{X: r.Min.X, Y: y}, {X: r.Max.X, Y: y + width}})...)
	}
	var path vg.Path
	for _, hatch := range hatches {
		path.Move(hatch[0])
		path.Line(hatch[len(hatch)-1])
	}
	if len(path) > 0 {
		c.Stroke(path)
	}
}

func errorBar(c draw.Canvas, ink color.Color, x, low, high vg.Length) {
	const serif = 1.6
	c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.5},
		[]vg.Point{{X: x, Y: low}, {X: x, Y: high}},
		[]vg.Point{{X: x - serif, Y: low}, {X: x + serif, Y: low}},
		[]vg.Point{{X: x - serif, Y: high}, {X: x + serif, Y: high}})
}

func (m marker) around(centre vg.Point, radius float64) []vg.Point {
	corners := make([]vg.Point, m.corners)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (m.turn + float64(i)/float64(m.corners)))
		r := radius * []float64{m.outer, m.inner}[i%2]
		corners[i] = centre.Add(vg.Point{X: vg.Length(r * sin), Y: vg.Length(r * cos)})
	}
	return corners
}

func polygon(c draw.Canvas, corners []vg.Point, fill, edge color.Color) {
	var path vg.Path
	path.Move(corners[0])
	for _, corner := range corners[1:] {
		path.Line(corner)
	}
	path.Close()
	c.SetColor(fill)
	c.Fill(path)
	c.SetLineStyle(draw.LineStyle{Color: edge, Width: 0.45})
	c.Stroke(path)
}
