package experiments

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// question is a lookup with what a plain scan of the table makes of it.
type question struct {
	lookup    plain.Lookup
	byID      bool
	answer    velopir.Answer
	ambiguous error
}

// pickQuestion looks for a target that exactly one row matches, as the paper assumes, or
// in mode nearest any rows, and whose value is not the zero that a circuit which found
// nothing would give. In a table without such a row it settles for another.
func pickQuestion(table velopir.Table, c spec.Config, random *rand.Rand) question {
	const tries = 100
	q := question{byID: table.Mode == velopir.IdM}
	q.lookup = plain.Lookup{LocationBits: c.LI, Overlap: c.Overlap}
	var rows []int
	for range tries {
		row := table.Rows[random.IntN(len(table.Rows))]
		q.lookup.ID, q.lookup.Point = row.ID, positionFor(table.Mode, row, c.Within, random)
		rows = q.lookup.Rows(table)
		single := len(rows) == 1 || len(rows) > 1 && table.Mode == velopir.Nearest
		if single && table.Rows[rows[0]].Value != "0" && table.Rows[rows[0]].Value != "" && (c.HasWidth() || isSteady(table, q.lookup, rows)) {
			break
		}
	}
	q.answer, q.ambiguous = q.lookup.Answer(table, rows)
	return q
}

// isSteady reports whether the same rows match a little way off on every side. An engine
// rounds shapes and points to a fine grid, where the plain lookup does not, so the two
// may rightly differ on an edge or a tie.
func isSteady(table velopir.Table, lookup plain.Lookup, rows []int) bool {
	const nudge = 2e-6 // degrees, about 20 cm
	at := lookup.Point
	for _, way := range [][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
		lookup.Point = velopir.Point{Lat: at.Lat + way[0]*nudge, Lon: at.Lon + way[1]*nudge}
		if !slices.Equal(lookup.Rows(table), rows) {
			return false
		}
	}
	return true
}

// positionFor draws a position that the row may match.
func positionFor(mode velopir.Mode, row velopir.Row, withinMetres int, random *rand.Rand) velopir.Point {
	switch mode {
	case velopir.IntV:
		return pointIn(row.Box, random)
	case velopir.InPolygon:
		return pointIn(plain.Bounds(row.Shape), random)
	case velopir.Nearest:
		const metresPerDegree, farthest = 111_000.0, 5000
		reach, p := float64(min(farthest, cmp.Or(withinMetres, farthest)))/metresPerDegree/2, row.Point
		return pointIn(velopir.Box{South: max(-90, p.Lat-reach), North: min(90, p.Lat+reach), West: p.Lon - reach, East: p.Lon + reach}, random)
	}
	return row.Point
}

func pointIn(box velopir.Box, random *rand.Rand) velopir.Point {
	width := box.East - box.West
	if width < 0 {
		width += 360
	}
	p := velopir.Point{Lat: box.South + random.Float64()*(box.North-box.South), Lon: box.West + random.Float64()*width}
	p.Lon = math.Remainder(p.Lon, 360)
	return p
}

func (q question) forLibrary() velopir.Target {
	if q.byID {
		return velopir.ID(q.lookup.ID)
	}
	return velopir.At(q.lookup.Point.Lat, q.lookup.Point.Lon)
}

func (q question) String() string {
	if q.byID {
		return strconv.Quote(q.lookup.ID)
	}
	return fmt.Sprintf("(%v, %v)", q.lookup.Point.Lat, q.lookup.Point.Lon)
}

// check compares an answer, or the error that came in its place, with the plain one.
func (q question) check(answer velopir.Answer, err error) error {
	if err := q.checkValues(answer, err); err != nil {
		return err
	}
	const slack = 0.25 // metres, for the engine's rounding of both points
	if !slices.EqualFunc(answer.Metres, q.answer.Metres, func(got, want float64) bool { return math.Abs(got-want) <= slack }) {
		return fmt.Errorf("%w for %v: got the distances %.2f, but a plain lookup gives %.2f", errWrongAnswer, q, answer.Metres, q.answer.Metres)
	}
	return nil
}

// checkValues is check without the distances.
func (q question) checkValues(answer velopir.Answer, err error) error {
	if !slices.Equal(answer.Values, q.answer.Values) || fmt.Sprint(err) != fmt.Sprint(q.ambiguous) {
		return fmt.Errorf("%w for %v: got %s, but a plain lookup gives %s", errWrongAnswer, q, outcome(answer, err), outcome(q.answer, q.ambiguous))
	}
	return nil
}

func outcome(answer velopir.Answer, err error) string {
	if err != nil {
		return fmt.Sprintf("the error %q", err)
	}
	return fmt.Sprintf("%.200q", answer.Values)
}
