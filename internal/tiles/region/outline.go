package region

import (
	"iter"
	"slices"
)

// outline is what a window shows of the shapes: enough to tell which hold any point of it.
type outline struct {
	window window
	parts  []part // in the order of their rows
}

// part is what a window shows of one part of a shape.
type part struct {
	row    int
	inside bool  // whether it holds the probe northeast of the window's low corner
	runs   []run // the edges that touch the window
}

// run is a line of one or more edges. Its bounds and size let it pass unread through
// every cut that misses it.
type run struct {
	vertices  []point
	bounds    window
	stepBytes int // of the vertices after the first
}

func newRun(vertices []point) run {
	r := run{vertices: vertices, bounds: around(vertices...)}
	for i := 1; i < len(vertices); i++ {
		r.stepBytes += stepBytes(vertices[i-1], vertices[i])
	}
	return r
}

// edgesNear yields all of the part's edges that touch the window, and some that do not.
func (p *part) edgesNear(w *window) iter.Seq2[point, point] {
	return func(yield func(a, b point) bool) {
		for i := range p.runs {
			r := &p.runs[i]
			if !w.meets(&r.bounds) {
				continue
			}
			for j := 1; j < len(r.vertices); j++ {
				if !yield(r.vertices[j-1], r.vertices[j]) {
					return
				}
			}
		}
	}
}

// holds reports whether the part holds the end of a path from the window's corner.
func (p *part) holds(way *path) bool {
	inside, bounds := p.inside, around(way.from.at, way.to.at)
	for a, b := range p.edgesNear(&bounds) {
		inside = inside != way.crossedBy(a, b)
	}
	return inside
}

// appendTouching appends the stretches of the run that touch the window.
func (r *run) appendTouching(runs []run, w *window) []run {
	if w.covers(&r.bounds) {
		return append(runs, *r)
	}
	if !w.meets(&r.bounds) {
		return runs
	}
	start := 0
	for end := 1; end <= len(r.vertices); end++ {
		if end < len(r.vertices) && w.touches(r.vertices[end-1], r.vertices[end]) {
			continue
		}
		if end-start > 1 {
			runs = append(runs, newRun(r.vertices[start:end]))
		}
		start = end
	}
	return runs
}

// within returns the outline in a window inside this one. A part that covers that window
// hides the rest of its row and, under firstOnly, all later rows.
func (o *outline) within(w window, firstOnly bool) outline {
	inner := outline{window: w}
	if w.empty() {
		return inner
	}
	inner.parts = make([]part, 0, len(o.parts)*9/16) // a half gets about half
	way := newPath(northeastOf(o.window.low), northeastOf(w.low))
	var runs []run
	covered := -1
	for i := range o.parts {
		p := &o.parts[i]
		if p.row == covered {
			continue
		}
		runs = runs[:0]
		for j := range p.runs {
			runs = p.runs[j].appendTouching(runs, &w)
		}
		switch inside := p.holds(&way); {
		case len(runs) == 1 && len(p.runs) == 1 && len(runs[0].vertices) == len(p.runs[0].vertices):
			inner.parts = append(inner.parts, part{p.row, inside, p.runs}) // unchanged, as most are
		case len(runs) > 0:
			inner.parts = append(inner.parts, part{p.row, inside, slices.Clone(runs)})
		case inside:
			inner.parts = append(inner.parts, part{p.row, true, nil})
			if firstOnly {
				return inner
			}
			covered = p.row
		}
	}
	return inner
}

// crossings counts the edges that touch the line through the window at a code of one axis.
func (o *outline) crossings(axis int, code int64) (count int) {
	line := o.window
	line.low[axis], line.last[axis] = code, code
	for i := range o.parts {
		for a, b := range o.parts[i].edgesNear(&line) {
			if line.touches(a, b) {
				count++
			}
		}
	}
	return count
}

func (o *outline) edges() (count int) {
	for _, p := range o.parts {
		for _, r := range p.runs {
			count += len(r.vertices) - 1
		}
	}
	return count
}
