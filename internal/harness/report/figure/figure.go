// Package figure draws figures that fit a paper, as PDF, SVG and PNG. A series'
// name sets its colour and marker, and its source sets the line and fill, so that
// a modelled or published value never looks like a measured one.
package figure

import (
	"math"
	"slices"

	"example.org/velopir/internal/harness/report/stats"
)

// Source says where values come from.
type Source string

// The sources, as the legend names them.
const (
	Measured       Source = "measured"
	Oversubscribed Source = "oversubscribed" // measured with more workers than cores
	Modelled       Source = "model"
	Fitted         Source = "fit"
	Predicted      Source = "formula"
	Published      Source = "paper"
)

// Figure is a grid of panels under one legend.
type Figure struct {
	Name   string // of its files
	Title  string
	Notes  []string
	Wide   bool // across both columns of a paper
	Across int  // panels in a row; by default, one
	Panels []Panel
	// Labels replaces the names of sources in the legend.
	Labels map[Source]string
}

// Panel is one plot. With Categories a point's X is an index into them, and it has
// bars, or markers on a log axis, where a bar's length would mean nothing.
type Panel struct {
	Title      string
	X, Y       Axis
	Categories []string
	Series     []Series
}

// Axis is labelled with its quantity and unit.
type Axis struct {
	Label string
	Unit  Unit // of the values, if they are times or sizes
	Log   bool
}

// Unit is one that ticks can scale, so that an axis says 10 s and not 10k ms.
type Unit string

// The units.
const (
	Seconds      Unit = "s"
	Milliseconds Unit = "ms"
	Bytes        Unit = "bytes"
)

// Series is the points of one name from one source.
type Series struct {
	Name   string
	Source Source
	Points []Point
}

// Point is a value with its interval.
type Point struct {
	X float64
	Y stats.Estimate
}

// Add puts a point into its series, unless it has no place on the axes.
func (p *Panel) Add(name string, source Source, x float64, y stats.Estimate) {
	if !p.X.holds(x) || !p.Y.holds(y.Value) {
		return
	}
	i := slices.IndexFunc(p.Series, func(s Series) bool { return s.Name == name && s.Source == source })
	if i < 0 {
		i, p.Series = len(p.Series), append(p.Series, Series{Name: name, Source: source})
	}
	points := p.Series[i].Points
	place := slices.IndexFunc(points, func(other Point) bool { return other.X > x })
	if place < 0 {
		place = len(points)
	}
	p.Series[i].Points = slices.Insert(points, place, Point{x, y})
}

// Category returns the X of a category, which it adds if it is new.
func (p *Panel) Category(name string) float64 {
	if !slices.Contains(p.Categories, name) {
		p.Categories = append(p.Categories, name)
	}
	return float64(slices.Index(p.Categories, name))
}

func (p Panel) hasBars() bool { return p.Categories != nil && !p.Y.Log }

func (a Axis) holds(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) && (!a.Log || v > 0) }

// Add appends a panel, if it has any points.
func (f *Figure) Add(p Panel) {
	if len(p.Series) > 0 {
		f.Panels = append(f.Panels, p)
	}
}

// Label replaces the name of a source in the legend.
func (f *Figure) Label(source Source, label string) {
	if f.Labels == nil {
		f.Labels = map[Source]string{}
	}
	f.Labels[source] = label
}

// Note appends each note that is neither empty nor there already.
func (f *Figure) Note(notes ...string) {
	for _, note := range notes {
		if note != "" && !slices.Contains(f.Notes, note) {
			f.Notes = append(f.Notes, note)
		}
	}
}

// Has reports whether any series comes from the source.
func (f *Figure) Has(source Source) bool {
	return f.hasSeries(func(s Series) bool { return s.Source == source })
}

func (f *Figure) hasSeries(test func(Series) bool) bool {
	return slices.ContainsFunc(f.Panels, func(p Panel) bool { return slices.ContainsFunc(p.Series, test) })
}

// names lists the series' names as they first appear, which gives each its pen.
func (f *Figure) names() (list []string) {
	for _, p := range f.Panels {
		for _, s := range p.Series {
			if !slices.Contains(list, s.Name) {
				list = append(list, s.Name)
			}
		}
	}
	return list
}
