package velopir

import (
	"cmp"
	"errors"
	"slices"
	"unicode/utf8"

	"example.org/velopir/internal/engine"
)

// gridTable is a Table as the engines read it. It implements engine.Table.
type gridTable struct {
	*Table
	grid    grid
	overlap Overlap
}

func (t gridTable) Len() int             { return len(t.Rows) }
func (t gridTable) Value(row int) string { return t.Rows[row].Value }

func (t gridTable) Blame(row int, err error) error { return t.rowError(row, err) }

func (t gridTable) Priority() []int {
	order := make([]int, len(t.Rows))
	for i := range order {
		order[i] = i
	}
	if t.overlap != OverlapSmallest || t.Mode != IntV && t.Mode != InPolygon {
		return order
	}
	areas := make([]float64, len(t.Rows))
	for i := range areas {
		if t.Mode == InPolygon {
			areas[i] = nanodegrees.area(t.Rows[i].Shape)
		} else {
			areas[i] = t.Rows[i].Box.area()
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(areas[a], areas[b]), cmp.Compare(a, b)) })
	return order
}

func (t gridTable) Rectangles(row int) ([]engine.Rectangle, error) {
	pieces, err := t.grid.rectangles(t.Rows[row].Box)
	return pieces, t.rowError(row, err)
}

func (t gridTable) Location(row int) (l engine.Location, err error) {
	r := &t.Rows[row]
	if t.Mode != IdM {
		l.Point, err = t.grid.exactPoint(r.Point)
		return l, t.rowError(row, err)
	}
	l.ID = t.Match.Normalize(r.ID)
	switch {
	case !utf8.ValidString(r.ID):
		err = errors.New("the identifier is not valid UTF-8")
	case l.ID == "":
		err = errors.New("the identifier is empty")
	}
	return l, t.rowError(row, err)
}

func (t gridTable) Parts(row int) ([][][]engine.Point, error) {
	parts, err := t.grid.parts(t.Rows[row].Shape)
	return parts, t.rowError(row, err)
}
