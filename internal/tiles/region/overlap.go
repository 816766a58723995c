package region

import (
	"math/big"
	"slices"
)

// Overlapping returns the number of rows that share some area, however thin, with
// another row. A shared border is no area.
//
// Where two rows overlap, the overlap has a southernmost point, and that is a vertex or a
// crossing of their borders. So it halves the map until few edges are left, and examines
// just those points. On a map that takes about linear time. Long edges that no halving
// separates, such as those of thin diagonal bands, are compared in pairs.
func Overlapping(rows []Shape, quarterTurn int64) (count int) {
	found := make(overlaps, len(rows))
	all := worldOutline(rows, quarterTurn, false)
	found.search(&all)
	for _, overlaps := range found {
		if overlaps {
			count++
		}
	}
	return count
}

// overlaps says for each row whether it is known to overlap another.
type overlaps []bool

// fewEdges are quicker to compare in pairs than to halve again.
const fewEdges = 48

func (found overlaps) search(o *outline) {
	inside := make([]bool, len(o.parts))
	for i, p := range o.parts {
		inside[i] = p.inside
	}
	found.mark(o, inside)
	if found.settled(o) {
		return
	}
	if low, high, ok := o.halves(); ok {
		found.search(&low)
		found.search(&high)
		return
	}
	var vertices []point
	for i := range o.parts {
		for a, b := range o.parts[i].edgesNear(&o.window) {
			found.examineCrossings(o, i, a, b)
			if o.window.holds(a) {
				vertices = append(vertices, a)
			}
		}
	}
	slices.SortFunc(vertices, func(a, b point) int { return slices.Compare(a[:], b[:]) })
	for _, v := range slices.Compact(vertices) {
		found.examineVertex(o, v, inside)
	}
}

// settled reports whether the window has nothing new to tell.
func (found overlaps) settled(o *outline) bool {
	return !slices.ContainsFunc(o.parts, func(p part) bool { return !found[p.row] }) ||
		o.parts[0].row == o.parts[len(o.parts)-1].row
}

// halves cuts the window, if that is worth while. Unlike cells, the halves share the
// line between them, since edges cross between the grid's points too.
func (o *outline) halves() (low, high outline, ok bool) {
	edges := o.edges()
	if edges <= fewEdges {
		return low, high, false
	}
	longer := lat
	if o.window.span(lon) > o.window.span(lat) {
		longer = lon
	}
	// The cut across the longer side comes first, unless many edges run along that side.
	for _, try := range [3]struct{ axis, mostCut int }{{longer, edges / 4}, {1 - longer, edges / 4}, {longer, edges * 7 / 8}} {
		middle := o.window.low[try.axis] + o.window.span(try.axis)/2
		if o.window.span(try.axis) > 1 && o.crossings(try.axis, middle) <= try.mostCut {
			lowWindow, highWindow := o.window, o.window
			lowWindow.last[try.axis], highWindow.low[try.axis] = middle, middle
			return o.within(lowWindow, false), o.within(highWindow, false), true
		}
	}
	return low, high, false
}

// mark notes the rows whose parts hold one spot, if there are several.
func (found overlaps) mark(o *outline, inside []bool) {
	first := slices.Index(inside, true)
	for i, p := range o.parts {
		if inside[i] && p.row != o.parts[first].row {
			found[p.row], found[o.parts[first].row] = true, true
		}
	}
}

// examineVertex looks into each wedge north of v, turning from east to west.
func (found overlaps) examineVertex(o *outline, v point, inside []bool) {
	type spoke struct {
		end  point
		part int
	}
	spokes := make([]spoke, 0, 8)
	way, spot := newPath(northeastOf(o.window.low), northeastOf(v)), around(v)
	for i := range o.parts {
		inside[i] = o.parts[i].holds(&way)
		for a, b := range o.parts[i].edgesNear(&spot) {
			if a[lat] > b[lat] {
				a, b = b, a
			}
			if a[lat] <= v[lat] && v[lat] < b[lat] && side(a, b, v) == 0 {
				spokes = append(spokes, spoke{b, i})
			}
		}
	}
	found.mark(o, inside)
	slices.SortFunc(spokes, func(a, b spoke) int { return side(v, b.end, a.end) })
	for i, s := range spokes {
		inside[s.part] = !inside[s.part]
		if i+1 == len(spokes) || side(v, s.end, spokes[i+1].end) != 0 {
			found.mark(o, inside)
		}
	}
}

// examineCrossings looks for later rows whose borders cross the edge ab of part i.
func (found overlaps) examineCrossings(o *outline, i int, a, b point) {
	p, bounds := &o.parts[i], around(a, b)
	for j := i + 1; j < len(o.parts); j++ {
		q := &o.parts[j]
		if p.row == q.row || found[p.row] && found[q.row] {
			continue
		}
		for c, d := range q.edgesNear(&bounds) {
			if separates(a, b, c, d) && separates(c, d, a, b) && o.holdsCrossing(a, b, c, d) &&
				p.bordersOn(&bounds, a, b, c, d) && q.bordersOn(&bounds, c, d, a, b) {
				found[p.row], found[q.row] = true, true
			}
		}
	}
}

// separates reports whether c and d lie on opposite sides of the line through a and b.
func separates(a, b, c, d point) bool { return side(a, b, c)*side(a, b, d) < 0 }

// bordersOn reports whether the part's edge ab is a true border where cd crosses it, and
// not a spike whose edges cancel. It leaves a crossing at a vertex to examineVertex.
func (p *part) bordersOn(near *window, a, b, c, d point) (odd bool) {
	for e, f := range p.edgesNear(near) {
		if side(a, b, e) == 0 && side(c, d, e) == 0 {
			return false
		}
		odd = odd != (side(a, b, e) == 0 && side(a, b, f) == 0 && separates(c, d, e, f))
	}
	return odd
}

// holdsCrossing reports whether the window holds the point where two edges cross.
// Outside the window, the edges that would cancel them may be missing.
func (o *outline) holdsCrossing(a, b, c, d point) bool {
	// The point is a + (b − a)·before/(before − after).
	before, after := cross(c, d, a).big(), cross(c, d, b).big()
	along := new(big.Rat).SetFrac(before, after.Sub(before, after))
	for axis := range a {
		offset := new(big.Rat).Mul(along, big.NewRat(b[axis]-a[axis], 1))
		if offset.Cmp(big.NewRat(o.window.low[axis]-a[axis], 1)) < 0 || offset.Cmp(big.NewRat(o.window.last[axis]-a[axis], 1)) > 0 {
			return false
		}
	}
	return true
}
