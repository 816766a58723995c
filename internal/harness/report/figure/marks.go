package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// marks is the plotter of a panel's series.
type marks struct {
	Panel
	names []string
}

// Plot draws measured points over all else, and the paper's values over bars.
func (m marks) Plot(c draw.Canvas, plt *plot.Plot) {
	toX, toY := plt.Transforms(&c)
	layers := []Source{Fitted, Predicted, Modelled, Published, Oversubscribed, Measured}
	if m.hasBars() {
		layers = []Source{Predicted, Modelled, Oversubscribed, Measured, Published}
	}
	for _, source := range layers {
		for _, s := range m.Series {
			if s.Source != source {
				continue
			}
			pen := newPen(slices.Index(m.names, s.Name), source)
			if s.Name == "" && source == Published {
				pen.ink = neutral
			}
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
