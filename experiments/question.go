package experiments

import (
	"fmt"
	"math/rand/v2"

	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// question is a target with what a plain lookup makes of it.
type question struct {
	name      string
	target    velopir.Target
	answer    velopir.Answer
	ambiguous error
}

// pickQuestion looks for a target that exactly one row matches, as the paper assumes,
// and whose value is not the zero that a circuit which found nothing would give.
// In a table without such a row it settles for another.
func pickQuestion(table velopir.Table, c spec.Config, random *rand.Rand) (q question) {
	const tries = 100
	for range tries {
		var rows []int
		if row := table.Rows[random.IntN(len(table.Rows))]; table.Mode == velopir.IdM {
			q.name, q.target, rows = fmt.Sprintf("%q", row.ID), velopir.ID(row.ID), plain.RowsWithID(table, row.ID)
		} else {
			p := row.Point
			if table.Mode == velopir.IntV {
				p = pointIn(row.Box, random)
			}
			q.name, q.target, rows = fmt.Sprintf("(%v, %v)", p.Lat, p.Lon), velopir.At(p.Lat, p.Lon), plain.RowsAt(table, c.LI, p.Lat, p.Lon)
		}
		q.answer, q.ambiguous = plain.Answer(table, c.Overlap, rows)
		if len(rows) == 1 && table.Rows[rows[0]].Value != "0" && table.Rows[rows[0]].Value != "" {
			break
		}
	}
	return q
}

func pointIn(box velopir.Box, random *rand.Rand) velopir.Point {
	width := box.East - box.West
	if width < 0 {
		width += 360
	}
	p := velopir.Point{Lat: box.South + random.Float64()*(box.North-box.South), Lon: box.West + random.Float64()*width}
	if p.Lon > 180 {
		p.Lon -= 360
	}
	return p
}
