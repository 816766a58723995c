package datasets

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"

	"example.org/velopir/velopir"
)

// parse reads a file whose checksum is right, by the manifest's column roles.
func (e entry) parse(data []byte) (velopir.Table, error) {
	table := velopir.Table{Mode: e.Mode, Encoding: e.Encoding, LocationBits: e.LocationBits, ValueBits: e.ValueBits}
	reader := csv.NewReader(bytes.NewReader(data))
	reader.TrimLeadingSpace = true
	records, err := reader.ReadAll()
	if err != nil {
		return table, err
	}
	if len(records) != 1+e.Rows {
		return table, fmt.Errorf("it has %d lines, not a header and %d rows", len(records), e.Rows)
	}
	table.Rows = make([]velopir.Row, e.Rows)
	for role, header := range e.Columns {
		column := slices.Index(records[0], header)
		if column < 0 {
			return table, fmt.Errorf("it has no column %q", header)
		}
		for i, record := range records[1:] {
			if err := e.fill(&table.Rows[i], role, record[column]); err != nil {
				return table, fmt.Errorf("line %d, column %s: %w", i+2, header, err)
			}
		}
	}
	return table, nil
}

func (e entry) fill(row *velopir.Row, role, text string) (err error) {
	switch role {
	case "name":
		row.Name = text
		if e.Mode == velopir.IdM {
			row.ID = text
		}
	case "value":
		row.Value = text
	default:
		coordinates := map[string]*float64{
			"south": &row.Box.South, "north": &row.Box.North, "west": &row.Box.West, "east": &row.Box.East,
			"lat": &row.Point.Lat, "lon": &row.Point.Lon,
		}
		*coordinates[role], err = strconv.ParseFloat(text, 64)
	}
	return err
}
