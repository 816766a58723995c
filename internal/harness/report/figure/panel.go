package figure

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// draw lays a panel out. The figure's names give each series its pen.
func (p Panel) draw(c draw.Canvas, names []string) {
	// We draw the y axis' label ourselves, as the library's pushes a plot with a log axis down.
	style := textStyle(labelSize, text.XCenter, text.YTop)
	label, left := wrap(p.Y.drawnLabel(), style, c.Size().Y-12), c.Min.X
	c.Min.X += style.Height(label) + 4
	style.Rotation = math.Pi / 2
	out := p.plot(names, c.Size())
	area := out.DataCanvas(c)
	c.FillText(style, vg.Point{X: left, Y: min(area.Center().Y, c.Max.Y-style.Width(label)/2)}, label)
	out.Draw(c)
}

func (p Panel) plot(names []string, size vg.Point) *plot.Plot {
	out := plot.New()
	out.BackgroundColor = nil
	out.Title.TextStyle, out.Title.Padding = textStyle(labelSize, text.XCenter, text.YTop), 2
	out.Title.Text = wrap(p.Title, out.Title.TextStyle, size.X)
	dress(&out.X, p.X.drawnLabel(), size.X-20)
	dress(&out.Y, "", 0)
	var xs, ys []float64
	for _, s := range p.Series {
		for _, point := range s.Points {
			xs, ys = append(xs, point.X), append(ys, point.Y.Value)
			if point.Y.HasInterval() && p.Y.holds(point.Y.Low) {
				ys = append(ys, point.Y.Low, point.Y.High)
			}
		}
	}
	p.Y.scale(&out.Y, ys, 7)
	if p.Categories == nil {
		p.X.scale(&out.X, xs, max(5, int(size.X/32)))
	} else {
		p.nameCategories(&out.X, size.X-20)
	}
	out.Add(&plotter.Grid{Horizontal: draw.LineStyle{Color: color.Gray{Y: 0xe0}, Width: 0.3}}, marks{p, names})
	return out
}

// rotatedRoom is the height that names get which do not fit side by side.
const rotatedRoom = 52

func (p Panel) nameCategories(axis *plot.Axis, width vg.Length) {
	const gap = 6 // between neighbours
	room, ticks := width/vg.Length(len(p.Categories)), plot.ConstantTicks{}
	for i, name := range p.Categories {
		label := wrap(name, axis.Tick.Label, room-gap)
		broken := strings.Replace(label, "-", "-\n", 1)
		if whole := axis.Tick.Label.Width(label); whole > room-1 && axis.Tick.Label.Width(broken) < whole {
			label = broken
		}
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: label})
	}
	if slices.ContainsFunc(ticks, func(t plot.Tick) bool {
		return axis.Tick.Label.Width(t.Label) > room || axis.Tick.Label.Height(t.Label) > rotatedRoom
	}) {
		axis.Tick.Label.Rotation, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign = math.Pi/2, text.XRight, text.YCenter
		for i, name := range p.Categories {
			ticks[i].Label = shorten(wrap(name, axis.Tick.Label, rotatedRoom), axis.Tick.Label, rotatedRoom)
		}
	}
	axis.Min, axis.Max, axis.Tick.Marker = -0.5, float64(len(p.Categories))-0.5, ticks
}
