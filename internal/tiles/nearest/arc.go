package nearest

import (
	"math"
	"slices"
)

const (
	// slack is by how much, as a chord of the unit sphere, a point must lose before it
	// is dropped: about 3 µm. Between the ends of an arc the loser's margin can shrink
	// by half. What is left covers our rounding (under 2^−48), the width of a tie
	// (2^−46), and twice the error allowed to a client's projection (2^−45), which may
	// put a position in the cell next to its own.
	slack = 0x1p-41
	// shortestArc, about 6 mm, is where halving stops and all that are left are kept.
	shortestArc = 0x1p-30
	// reachExcess lets a point that is barely out of reach be kept. Proving it out
	// would take ever shorter arcs.
	reachExcess = 1 + 1.0/64
)

// arc is the shorter way between two unit vectors, and at most a quarter of a circle.
type arc struct{ from, to vector }

// candidate is a point that an arc may need.
type candidate struct {
	vector vector
	row    int32
	needed bool
}

// neededAlong returns those of the rows that are an answer somewhere on an arc, and
// perhaps a few that miss narrowly, in no particular order.
func (t *table) neededAlong(a arc, rows []int32) []int32 {
	candidates := make([]candidate, len(rows))
	for i, row := range rows {
		candidates[i] = candidate{vector: t.sites[row].vector, row: row}
	}
	t.markNeeded(a, candidates)
	var needed []int32
	for _, c := range candidates {
		if c.needed {
			needed = append(needed, c.row)
		}
	}
	return needed
}

// markNeeded halves an arc until each candidate is either seen to be needed, or
// shown to be needed nowhere on it. It reorders the candidates.
//
// The positions nearer to one point than to another are a hemisphere, which holds an
// arc if it holds both ends. So a candidate is out if the K points nearest to the
// middle all beat it at both ends. It is out too if the whole arc is beyond its reach.
func (t *table) markNeeded(a arc, candidates []candidate) {
	middle := a.from.plus(a.to).unit()
	radius := math.Sqrt(middle.chordSquared(a.from))
	rivals := nearestTo(middle, candidates, t.k, make([]rival, 0, MaxK))
	beatenAtFrom := square(t.farthest(rivals, a.from) + slack)
	beatenAtTo := square(t.farthest(rivals, a.to) + slack)
	outOfReach := square(t.reach + radius + slack)
	answer := square(min(t.farthest(rivals, middle), float64(t.reach*reachExcess)) + 2*slack)

	left, undecided := 0, false
	for i := range candidates {
		c := &candidates[i]
		if c.vector.chordSquared(a.from) > beatenAtFrom && c.vector.chordSquared(a.to) > beatenAtTo {
			continue
		}
		toMiddle := c.vector.chordSquared(middle)
		if toMiddle > outOfReach {
			continue
		}
		c.needed = c.needed || toMiddle <= answer || radius < shortestArc/2
		undecided = undecided || !c.needed
		candidates[left], *c = *c, candidates[left]
		left++
	}
	if undecided {
		t.markNeeded(arc{a.from, middle}, candidates[:left])
		t.markNeeded(arc{middle, a.to}, candidates[:left])
	}
}

// rival is one of the points nearest to the middle of an arc.
type rival struct {
	vector       vector
	chordSquared float64
}

// nearestTo fills an empty slice with the k candidates nearest to v, or all if there are fewer.
func nearestTo(v vector, candidates []candidate, k int, rivals []rival) []rival {
	for i := range candidates {
		r := rival{candidates[i].vector, candidates[i].vector.chordSquared(v)}
		place := len(rivals)
		for place > 0 && r.chordSquared < rivals[place-1].chordSquared {
			place--
		}
		if place < k {
			rivals = slices.Insert(rivals[:min(len(rivals), k-1)], place, r)
		}
	}
	return rivals
}

// farthest is the chord from v beyond which a point loses to K rivals.
func (t *table) farthest(rivals []rival, v vector) float64 {
	if len(rivals) < t.k {
		return math.Inf(1)
	}
	most := 0.0
	for _, r := range rivals {
		most = max(most, r.vector.chordSquared(v))
	}
	return math.Sqrt(most)
}

func square(x float64) float64 { return float64(x * x) }
