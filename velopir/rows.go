package velopir

import (
	"cmp"
	"errors"
	"slices"
	"unicode/utf8"
)

// priority lists the rows' indexes, with the winner of any overlap earlier.
func (t *Table) priority(rule Overlap) []int {
	order := make([]int, len(t.Rows))
	for i := range order {
		order[i] = i
	}
	if rule == OverlapSmallest && t.Mode == IntV {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(t.Rows[a].Box.area(), t.Rows[b].Box.area()) })
	}
	return order
}

// locate is the place of a row that is a point or an identifier.
func (t *Table) locate(index int, g grid) (l location, err error) {
	switch row := &t.Rows[index]; {
	case t.Mode == CoV:
		l.cell, err = g.exactCell(row.Point)
	case !utf8.ValidString(row.ID):
		err = errors.New("the identifier is not valid UTF-8")
	default:
		if l.id = NormalizeID(row.ID); l.id == "" {
			err = errors.New("the identifier is empty")
		}
	}
	if err != nil {
		return l, t.rowError(index, err)
	}
	return l, nil
}
