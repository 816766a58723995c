package figure

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	legendLine  vg.Length = 10
	swatchWidth vg.Length = 15
	entryGap    vg.Length = 8
)

type entry struct {
	label string
	pen   pen
}

// legend is lines of entries. It has a strip of its own above the panels, so it
// never covers data.
type legend struct {
	lines [][]entry
	// What the panels draw, and so the swatches.
	bars, markers, curves bool
}

func (f *Figure) legend(width vg.Length) legend {
	var l legend
	for _, p := range f.Panels {
		l.bars, l.markers, l.curves = l.bars || p.hasBars(), l.markers || !p.hasBars(), l.curves || p.Categories == nil
	}
	series, sources := f.entries(width)
	for _, entries := range [][]entry{series, sources} {
		for len(entries) > 0 {
			count := len(entries)
			for count > 1 && lineWidth(entries[:count]) > width {
				count--
			}
			l.lines, entries = append(l.lines, entries[:count]), entries[count:]
		}
	}
	return l
}

// entries lists the series that were measured or modelled, and then the sources. A
// name that only the paper has is a source: it must not pass for a series of ours.
func (f *Figure) entries(width vg.Length) (series, sources []entry) {
	order := []Source{Measured, Oversubscribed, Modelled, Fitted, Predicted, Published}
	var papersOnly []entry
	var papersNames []string
	for i, name := range f.names() {
		first := order[slices.IndexFunc(order, func(source Source) bool {
			return f.hasSeries(func(s Series) bool { return s.Name == name && s.Source == source })
		})]
		switch {
		case name == "":
		case first == Published:
			papersOnly, papersNames = append(papersOnly, entry{"paper's " + name, newPen(i, first)}), append(papersNames, name)
		default:
			series = append(series, entry{shorten(name, legendStyle(), width-swatchWidth-3), newPen(i, first)})
		}
	}
	for _, source := range order {
		if f.hasSeries(func(s Series) bool { return s.Source == source && !slices.Contains(papersNames, s.Name) }) {
			sources = append(sources, entry{f.sourceLabel(source), pen{neutral, markers[0], source}})
		}
	}
	sources = append(sources, papersOnly...)
	if len(sources) == 1 && f.Has(Measured) {
		sources = nil
	}
	return series, sources
}

func (f *Figure) sourceLabel(source Source) string {
	if label, ok := f.Labels[source]; ok {
		return label
	}
	return string(source)
}

func legendStyle() text.Style { return textStyle(smallSize, text.XLeft, text.YCenter) }

func lineWidth(entries []entry) vg.Length {
	width := -entryGap
	for _, e := range entries {
		width += swatchWidth + 3 + legendStyle().Width(e.label) + entryGap
	}
	return width
}

func (l legend) height() vg.Length { return legendLine*vg.Length(len(l.lines)) + 3 }

func (l legend) draw(c draw.Canvas) {
	y := c.Max.Y - legendLine/2
	for _, entries := range l.lines {
		x := max(c.Min.X, c.Center().X-lineWidth(entries)/2)
		for _, e := range entries {
			l.swatch(c, e.pen, x, y)
			c.FillText(legendStyle(), vg.Point{X: x + swatchWidth + 3, Y: y}, e.label)
			x += lineWidth([]entry{e}) + entryGap
		}
		y -= legendLine
	}
}

func (l legend) swatch(c draw.Canvas, p pen, x, y vg.Length) {
	right, marker := x+swatchWidth, x+swatchWidth/2
	if l.curves {
		p.line(c, vg.Point{X: x, Y: y}, vg.Point{X: right, Y: y})
	} else {
		marker = right - 3
	}
	if l.markers || p.source == Published {
		p.point(c, vg.Point{X: marker, Y: y})
		right -= 7
	}
	if l.bars && p.source != Published {
		p.bar(c, vg.Rectangle{Min: vg.Point{X: right - 8, Y: y - 3}, Max: vg.Point{X: right, Y: y + 3}})
	}
}
