// Package plain answers lookups by scanning the table in the clear. It is what
// encrypted answers are checked against, so it takes only types from package
// velopir and shares no code with any engine. It also reads a downloaded table,
// for the baseline that looks up in the clear.
package plain

import (
	"math"
	"math/big"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.org/velopir/velopir"
)

// RowsAt returns the indexes of the rows that match a position, with coordinates
// rounded to the given width, or unrounded for 0.
func RowsAt(table velopir.Table, locationBits int, lat, lon float64) (rows []int) {
	round := func(degrees float64) float64 { return degrees }
	if locationBits > 0 {
		fraction := locationBits/2 - 1
		if locationBits > 16 {
			fraction = locationBits - 9
		}
		round = func(degrees float64) float64 { return math.Ldexp(math.Round(math.Ldexp(degrees, fraction)), -fraction) }
	}
	lat, lon = round(lat), round(lon)
	for i, row := range table.Rows {
		matches := round(row.Point.Lat) == lat && math.Mod(round(row.Point.Lon)-lon, 360) == 0
		if table.Mode == velopir.IntV {
			b := row.Box
			eastOfWest, westOfEast := round(b.West) <= lon, lon < round(b.East) || b.East == 180
			matches = round(b.South) <= lat && (lat < round(b.North) || b.North == 90) &&
				(eastOfWest && westOfEast || b.West > b.East && (eastOfWest || westOfEast))
		}
		if matches {
			rows = append(rows, i)
		}
	}
	return rows
}

// RowsWithID returns the indexes of the rows that have an identifier. Its case
// folding is Unicode's simple one, in which ß is not ss.
func RowsWithID(table velopir.Table, id string) (rows []int) {
	id = norm.NFC.String(strings.TrimSpace(id))
	for i, row := range table.Rows {
		if strings.EqualFold(norm.NFC.String(strings.TrimSpace(row.ID)), id) {
			rows = append(rows, i)
		}
	}
	return rows
}

// Answer applies an overlap rule to the matching rows.
func Answer(table velopir.Table, rule velopir.Overlap, rows []int) (velopir.Answer, error) {
	switch {
	case rule == velopir.OverlapXOR:
		return velopir.Answer{Values: []string{xor(table, rows)}}, nil
	case len(rows) < 2 || rule == velopir.OverlapAll:
	case rule == velopir.OverlapError:
		ambiguous := &velopir.AmbiguousError{}
		for _, i := range rows {
			ambiguous.Rows = append(ambiguous.Rows, i+1)
		}
		return velopir.Answer{}, ambiguous
	case rule == velopir.OverlapFirst || table.Mode != velopir.IntV && table.Mode != velopir.InPolygon:
		rows = rows[:1]
	default:
		rows = []int{smallest(table, rows)}
	}
	var answer velopir.Answer
	for _, i := range rows {
		answer.Values = append(answer.Values, table.Rows[i].Value)
	}
	return answer, nil
}

func smallest(table velopir.Table, rows []int) int {
	best, least := 0, math.Inf(1)
	for _, i := range rows {
		b := table.Rows[i].Box
		if b.West > b.East {
			b.East += 360
		}
		area := math.Round((b.North-b.South)*1e9) * math.Round((b.East-b.West)*1e9)
		if table.Mode == velopir.InPolygon {
			area = shapeArea(table.Rows[i].Shape)
		}
		if area < least {
			best, least = i, area
		}
	}
	return best
}

func xor(table velopir.Table, rows []int) string {
	if table.Encoding == velopir.Unsigned {
		sum := new(big.Int)
		for _, i := range rows {
			value, _ := new(big.Int).SetString(table.Rows[i].Value, 10)
			sum.Xor(sum, value)
		}
		return sum.String()
	}
	var sum []byte
	for _, i := range rows {
		for j, c := range []byte(table.Rows[i].Value) {
			if j == len(sum) {
				sum = append(sum, 0)
			}
			sum[j] ^= c
		}
	}
	return strings.TrimRight(string(sum), "\x00")
}
