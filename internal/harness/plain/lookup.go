package plain

import "example.org/velopir/velopir"

// Lookup is a question in any mode, with the rules for answering it.
type Lookup struct {
	ID    string
	Point velopir.Point

	LocationBits int // as in RowsAt
	Overlap      velopir.Overlap
}

// Rows returns the indexes of the rows that match.
func (l Lookup) Rows(table velopir.Table) []int {
	switch table.Mode {
	case velopir.IdM:
		return RowsWithID(table, l.ID)
	case velopir.InPolygon:
		return rowsAround(table, l.Point)
	case velopir.Nearest:
		return rowsNear(table, l.Point, max(1, table.Nearest), table.Within)
	}
	return RowsAt(table, l.LocationBits, l.Point.Lat, l.Point.Lon)
}

// Answer turns the matching rows into an answer. No overlap rule applies to the nearest.
func (l Lookup) Answer(table velopir.Table, rows []int) (velopir.Answer, error) {
	if table.Mode != velopir.Nearest {
		return Answer(table, l.Overlap, rows)
	}
	var answer velopir.Answer
	for _, i := range rows {
		answer.Values = append(answer.Values, table.Rows[i].Value)
		answer.Metres = append(answer.Metres, metres(l.Point, table.Rows[i].Point))
	}
	return answer, nil
}
