package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// plot lays a panel out. The figure's names give each series its pen.
func (p Panel) plot(names []string, size vg.Point) *plot.Plot {
	out := plot.New()
	out.Title.TextStyle, out.Title.Padding = textStyle(labelSize, text.XCenter, text.YTop), 2
	out.Title.Text = wrap(p.Title, out.Title.TextStyle, size.X)
	dress(&out.X, p.X.Label, size.X-20)
	dress(&out.Y, p.Y.Label, size.Y-20)
	var xs, ys []float64
	for _, s := range p.Series {
		for _, point := range s.Points {
			xs, ys = append(xs, point.X), append(ys, point.Y.Value)
			if point.Y.HasInterval() && p.Y.holds(point.Y.Low) {
				ys = append(ys, point.Y.Low, point.Y.High)
			}
		}
	}
	scale(&out.Y, p.Y.Log, ys, 6)
	if p.Categories == nil {
		scale(&out.X, p.X.Log, xs, max(5, int(size.X/32)))
	} else {
		p.nameCategories(&out.X, size.X-30)
	}
	out.Add(&plotter.Grid{Horizontal: draw.LineStyle{Color: color.Gray{Y: 0xe0}, Width: 0.3}}, marks{p, names})
	return out
}

func (p Panel) nameCategories(axis *plot.Axis, width vg.Length) {
	room, ticks := width/vg.Length(len(p.Categories)), plot.ConstantTicks{}
	for i, name := range p.Categories {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: wrap(name, axis.Tick.Label, room-2)})
	}
	if slices.ContainsFunc(ticks, func(t plot.Tick) bool { return axis.Tick.Label.Width(t.Label) > room }) {
		axis.Tick.Label.Rotation, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign = math.Pi/5, text.XRight, text.YTop
		for i, name := range p.Categories {
			ticks[i].Label = wrap(name, axis.Tick.Label, 80)
		}
	}
	axis.Min, axis.Max, axis.Tick.Marker = -0.5, float64(len(p.Categories))-0.5, ticks
}

// marks is the plotter of a panel's series.
type marks struct {
	Panel
	names []string
}

// Plot draws the model below the measurements, and the paper's values on top.
func (m marks) Plot(c draw.Canvas, plt *plot.Plot) {
	toX, toY := plt.Transforms(&c)
	for _, source := range []Source{Fitted, Predicted, Modelled, Oversubscribed, Measured, Published} {
		for _, s := range m.Series {
			if s.Source != source {
				continue
			}
			pen := newPen(slices.Index(m.names, s.Name), source)
			places := make([]vg.Point, len(s.Points))
			for i, point := range s.Points {
				places[i] = vg.Point{X: toX(point.X), Y: toY(point.Y.Value)}
			}
			if m.Categories == nil {
				pen.line(c, places...)
			}
			for i, point := range s.Points {
				at, whisker, width := places[i], pen.ink, 0.0
				if m.Categories != nil {
					var offset float64
					offset, width = m.slot(s, point.X)
					at.X = toX(point.X + offset)
				}
				if m.hasBars() && source != Published {
					half := (toX(width) - toX(0)) / 2
					pen.bar(c, vg.Rectangle{Min: vg.Point{X: at.X - half, Y: toY(0)}, Max: vg.Point{X: at.X + half, Y: at.Y}})
					whisker = color.Gray{Y: 0x60}
				} else {
					pen.point(c, at)
				}
				if point.Y.HasInterval() && m.Y.holds(point.Y.Low) {
					errorBar(c, whisker, at.X, toY(point.Y.Low), toY(point.Y.High))
				}
			}
		}
	}
}

// slot gives a bar's offset from its category, and its width. The paper's value
// stands over the last bar of its name.
func (m marks) slot(s Series, category float64) (offset, width float64) {
	most := 1
	for x := range m.Categories {
		most = max(most, len(m.bars(float64(x))))
	}
	bars, place := m.bars(category), 0
	for i, bar := range bars {
		if bar.Name == s.Name && (bar.Source == s.Source || s.Source == Published) {
			place = i
		}
	}
	width = min(0.84/float64(most), 0.3)
	return (float64(place) - float64(len(bars)-1)/2) * width, 0.88 * width
}

// bars lists the series that take room in a category, with those of one name together.
func (m marks) bars(category float64) (bars []Series) {
	for _, name := range m.names {
		named := slices.DeleteFunc(slices.Clone(m.Series), func(s Series) bool {
			return s.Name != name || !slices.ContainsFunc(s.Points, func(p Point) bool { return p.X == category })
		})
		if len(named) > 1 {
			named = slices.DeleteFunc(named, func(s Series) bool { return s.Source == Published })
		}
		bars = append(bars, named...)
	}
	return bars
}
