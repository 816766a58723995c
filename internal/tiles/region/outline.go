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

// worldOutline closes the rings, wraps them round the antimeridian, and returns what the
// whole world shows of them.
func worldOutline(rows []Shape, quarterTurn int64, firstOnly bool) outline {
	// No part holds a corner that is this far west, however it is wrapped.
	all := outline{window: window{low: point{-quarterTurn, -16 * quarterTurn}}, parts: make([]part, 0, len(rows))}
	for i, row := range rows {
		for _, rings := range row.Parts {
			for _, runs := range wrap(rings, quarterTurn) {
				if len(runs) > 0 {
					all.parts = append(all.parts, part{row: i, runs: runs})
				}
			}
		}
	}
	return all.within(world(quarterTurn), firstOnly)
}

// wrap returns a part's rings, with a copy a full turn away of each that reaches the
// antimeridian. They stay one part, so that a hole at −175 cuts a ring from 170 to 190.
// But a ring wider than the world would cancel its own copy, so then each turn is a part.
func wrap(rings [][]point, quarterTurn int64) (parts [3][]run) {
	fullTurn, onMap := 4*quarterTurn, world(quarterTurn)
	lapping := false
	for _, ring := range rings {
		if len(ring) < 3 {
			continue
		}
		bounds := around(ring...)
		lapping = lapping || bounds.span(lon) > fullTurn
		for i, shift := range [3]int64{0, -fullTurn, fullTurn} {
			if bounds.low[lon]+shift <= onMap.last[lon] && bounds.last[lon]+shift >= onMap.low[lon] {
				parts[i] = append(parts[i], closedRun(ring, shift))
			}
		}
	}
	if !lapping && len(parts[1])+len(parts[2]) > 0 {
		return [3][]run{slices.Concat(parts[:]...)}
	}
	return parts
}

// closedRun copies a ring, moved east by shift, without the repeats that rounding leaves.
func closedRun(ring []point, shift int64) run {
	vertices := slices.Compact(append(append(make([]point, 0, len(ring)+1), ring...), ring[0]))
	if len(vertices) == 1 {
		vertices = append(vertices, vertices[0])
	}
	for i := range vertices {
		vertices[i][lon] += shift
	}
	return newRun(vertices)
}
