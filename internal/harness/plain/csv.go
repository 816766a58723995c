package plain

import (
	"encoding/csv"
	"errors"
	"io"
	"strconv"
	"strings"

	"example.org/velopir/velopir"
)

// coordinates returns where a row keeps its mode's columns of degrees.
func coordinates(mode velopir.Mode, row *velopir.Row) []*float64 {
	switch mode {
	case velopir.IntV:
		return []*float64{&row.Box.South, &row.Box.North, &row.Box.West, &row.Box.East}
	case velopir.CoV, velopir.Nearest:
		return []*float64{&row.Point.Lat, &row.Point.Lon}
	}
	return nil
}

// ReadCSV reads what velopir.Table.WriteDownload packs, and nothing else. The download's
// time includes it, and the reader of users' files would make that baseline look slow.
func ReadCSV(r io.Reader, mode velopir.Mode) (rows []velopir.Row, err error) {
	in := csv.NewReader(r)
	in.ReuseRecord = true
	var row velopir.Row
	numbers := coordinates(mode, &row)
	for {
		fields, err := in.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		row.Value = fields[len(fields)-1]
		switch mode {
		case velopir.IdM:
			row.ID = fields[0]
		case velopir.InPolygon:
			row.Shape, err = parseWKT(fields[0])
		}
		for i := 0; i < len(numbers) && err == nil; i++ {
			*numbers[i], err = strconv.ParseFloat(fields[i], 64)
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
}

func parseWKT(text string) (*velopir.Shape, error) {
	const (
		wktStart, wktEnd, wktEmpty = "MULTIPOLYGON(((", ")))", "MULTIPOLYGON EMPTY"
		betweenParts, betweenRings = ")),((", "),("
	)
	shape := &velopir.Shape{}
	if text == wktEmpty {
		return shape, nil
	}
	for part := range strings.SplitSeq(strings.TrimSuffix(strings.TrimPrefix(text, wktStart), wktEnd), betweenParts) {
		var polygon velopir.Polygon
		for points := range strings.SplitSeq(part, betweenRings) {
			ring := make(velopir.Ring, 0, strings.Count(points, ",")+1)
			for point := range strings.SplitSeq(points, ",") {
				lonText, latText, _ := strings.Cut(point, " ")
				lon, lonErr := strconv.ParseFloat(lonText, 64)
				lat, latErr := strconv.ParseFloat(latText, 64)
				if err := errors.Join(lonErr, latErr); err != nil {
					return nil, err
				}
				ring = append(ring, velopir.Point{Lat: lat, Lon: lon})
			}
			polygon = append(polygon, ring)
		}
		shape.Parts = append(shape.Parts, polygon)
	}
	return shape, nil
}
