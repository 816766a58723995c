package region

import (
	"math"
	"slices"
)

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

// Gather moves each of a part's rings by whole turns until it lies beside the widest,
// so that Area takes a hole at −175 from a ring from 170 to 190, as a lookup does.
func Gather(rings [][]point, fullTurn int64) {
	var widest window
	for _, ring := range rings {
		if len(ring) == 0 {
			continue
		}
		if bounds := around(ring...); bounds.span(lon) > widest.span(lon) {
			widest = bounds
		}
	}
	for _, ring := range rings {
		if len(ring) == 0 {
			continue
		}
		bounds := around(ring...)
		apart := float64(widest.low[lon]+widest.last[lon]-bounds.low[lon]-bounds.last[lon]) / 2
		shift := int64(math.Round(apart/float64(fullTurn))) * fullTurn
		for i := range ring {
			ring[i][lon] += shift
		}
	}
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
