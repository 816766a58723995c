package nearest

import (
	"math"
	"slices"
)

const (
	// slack is the gap by which a point must lose to be dropped: about 3 µm. A margin
	// of angle at both ends of an arc holds between them too. It covers our rounding
	// (under 2^−48), the width of a tie (2^−45), and twice the error allowed to a client's
	// projection (2^−44), which may put a position in the cell next to its own.
	slack = 0x1p-41
	// shortestArc, about 6 mm, is where halving stops and all that are left are kept.
	shortestArc = 0x1p-30
	// reachExcess lets a point that is barely out of reach be kept. Proving it out
	// would take ever shorter arcs.
	reachExcess = 1 + 1.0/64
	// arcPerChord bounds the length of half an arc, at most 45°, by its chord.
	arcPerChord = 1.03
)

// arc is the shorter way between two unit vectors, and at most a quarter of a circle.
type arc struct{ from, to vector }

// candidate is a point that an arc may need.
type candidate struct {
	vector   vector
	toMiddle float64
	row      int32
	needed   bool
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

// unbeatenAlong drops the rows that the first step of markNeeded would. It spares
// a face, which starts with every row, the memory of making them all candidates.
func (t *table) unbeatenAlong(a arc, rows []int32) (unbeaten []int32) {
	middle, rivals := a.from.plus(a.to).unit(), make([]candidate, 0, MaxK)
	for _, row := range rows {
		rivals = t.measure(middle, []candidate{{vector: t.sites[row].vector}}, rivals)
	}
	beatenAtFrom := t.farthest(rivals, a.from) + slack
	beatenAtTo := t.farthest(rivals, a.to) + slack
	for _, row := range rows {
		if v := t.sites[row].vector; v.gap(a.from) <= beatenAtFrom || v.gap(a.to) <= beatenAtTo {
			unbeaten = append(unbeaten, row)
		}
	}
	return unbeaten
}

// markNeeded halves an arc until each candidate is either seen to be needed, or
// shown to be needed nowhere on it. It reorders the candidates.
//
// The positions nearer to one point than to another are a hemisphere, which holds an
// arc if it holds both ends. So a candidate is out if the K points nearest to the
// middle all beat it at both ends. It is out too if the whole arc is beyond its reach.
func (t *table) markNeeded(a arc, candidates []candidate) {
	middle := a.from.plus(a.to).unit()
	radius := float64(middle.gap(a.from) * arcPerChord)
	rivals := t.measure(middle, candidates, make([]candidate, 0, MaxK))
	beatenAtFrom := t.farthest(rivals, a.from) + slack
	beatenAtTo := t.farthest(rivals, a.to) + slack
	outOfReach := t.reach + radius + slack
	// With twice the slack, a point that is too near a tie to be dropped counts as needed.
	answer := min(t.farthest(rivals, middle), float64(t.reach*reachExcess)) + 2*slack

	left, undecided := 0, false
	for i := range candidates {
		c := &candidates[i]
		if c.toMiddle > outOfReach || c.vector.gap(a.from) > beatenAtFrom && c.vector.gap(a.to) > beatenAtTo {
			continue
		}
		c.needed = c.needed || c.toMiddle <= answer || radius < shortestArc/2
		undecided = undecided || !c.needed
		candidates[left], *c = *c, candidates[left]
		left++
	}
	if undecided {
		t.markNeeded(arc{a.from, middle}, candidates[:left])
		t.markNeeded(arc{middle, a.to}, candidates[:left])
	}
}

// measure sets the candidates' gaps to the middle. It fills an empty slice with
// the K nearest of them, or with all if there are fewer.
func (t *table) measure(middle vector, candidates, nearest []candidate) []candidate {
	for i := range candidates {
		c := &candidates[i]
		c.toMiddle = c.vector.gap(middle)
		place := len(nearest)
		for place > 0 && c.toMiddle < nearest[place-1].toMiddle {
			place--
		}
		if place < t.k {
			nearest = slices.Insert(nearest[:min(len(nearest), t.k-1)], place, *c)
		}
	}
	return nearest
}

// farthest is the gap from v beyond which a point loses to K rivals.
func (t *table) farthest(rivals []candidate, v vector) float64 {
	if len(rivals) < t.k {
		return math.Inf(1)
	}
	most := 0.0
	for _, r := range rivals {
		most = max(most, r.vector.gap(v))
	}
	return most
}
