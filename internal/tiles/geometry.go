package tiles

import (
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/tiles/cell"
	"example.org/velopir/internal/tiles/nearest"
	"example.org/velopir/internal/tiles/region"
)

// regionTileBytes makes a reply of 32 KiB, about what two more bits of query cost.
const regionTileBytes = 4 << 10

// geometry is a mode whose rows lie on a map.
type geometry interface {
	// content returns the whole map, and the size of tile to try first.
	content(table engine.Table) (whole cell.Content, tileBytes int, err error)
	position(at engine.Point) cell.Position
	find(content []byte, c cell.Cell, at engine.Point) (engine.Answer, error)
}

func geometryOf(p *engine.Public) (g geometry, onMap bool) {
	switch p.Mode {
	case engine.IntV:
		return boxes{regions{p, region.FindBoxes}}, true
	case engine.InPolygon:
		return shapes{regions{p, region.FindShapes}}, true
	case engine.Nearest:
		return points{nearest.Search{K: p.Nearest, Within: p.Within, Step: p.Step}}, true
	}
	return nil, false
}

// regions is what boxes and shapes have in common: rows match or not, and can overlap.
type regions struct {
	*engine.Public
	matches func(content []byte, c cell.Cell, p cell.Position) (payloads [][]byte, err error)
}

func (regions) position(at engine.Point) cell.Position { return region.Position(at[0], at[1]) }

func (r regions) find(content []byte, c cell.Cell, at engine.Point) (engine.Answer, error) {
	payloads, err := r.matches(content, c, r.position(at))
	if err != nil {
		return engine.Answer{}, err
	}
	return applyOverlapRule(r.Public, payloads)
}

type boxes struct{ regions }

func (b boxes) content(table engine.Table) (cell.Content, int, error) {
	rows := make([]region.Box, table.Len())
	for rank, row := range table.Priority() {
		rectangles, err := table.Rectangles(row)
		if err != nil {
			return nil, 0, err
		}
		rows[rank] = region.Box{Rectangles: rectangles, Payload: payload(b.Public, table, row)}
	}
	return region.Boxes(rows, b.Overlap.HasWinner()), regionTileBytes, nil
}

type shapes struct{ regions }

func (s shapes) content(table engine.Table) (cell.Content, int, error) {
	rows := make([]region.Shape, table.Len())
	for rank, row := range table.Priority() {
		parts, err := table.Parts(row)
		if err != nil {
			return nil, 0, err
		}
		rows[rank] = region.Shape{Parts: parts, Payload: payload(s.Public, table, row)}
	}
	return region.Shapes(rows, int64(90/s.Step), s.Overlap.HasWinner()), regionTileBytes, nil
}

type points struct{ nearest.Search }

func (p points) content(table engine.Table) (cell.Content, int, error) {
	rows := nearest.Rows{Places: make([][2]int32, table.Len()), Payload: table.Value}
	for row := range rows.Places {
		l, err := table.Location(row)
		if err != nil {
			return nil, 0, err
		}
		rows.Places[row] = [2]int32{int32(l.Point[0]), int32(l.Point[1])} // l_I is at most 32
	}
	return p.Points(rows), p.TileBytes(rows), nil
}

func (p points) degrees(at engine.Point) (lat, lon float64) {
	return float64(at[0]) * p.Step, float64(at[1]) * p.Step
}

func (p points) position(at engine.Point) cell.Position { return nearest.Position(p.degrees(at)) }

func (p points) find(content []byte, _ cell.Cell, at engine.Point) (answer engine.Answer, err error) {
	lat, lon := p.degrees(at)
	matches, err := p.Find(content, lat, lon)
	for _, match := range matches {
		answer.Values = append(answer.Values, string(match.Payload))
		answer.Metres = append(answer.Metres, match.Metres)
	}
	return answer, err
}
