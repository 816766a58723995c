package main

import (
	"os"
	"path/filepath"
	"testing"
)

// The files are their publishers', so the project does not hold them.
func TestPublishedFiles(t *testing.T) {
	folder := filepath.Join(os.Getenv("VELOPIR_DATA"), "..", "field-data")
	if _, err := os.Stat(folder); err != nil || os.Getenv("VELOPIR_DATA") == "" {
		t.Skip("there is no folder field-data beside VELOPIR_DATA")
	}
	for _, c := range []struct {
		file, flags string
		code        int
		want        string
	}{
		{"us_zipcodes.csv", "--key zip_code --value city --id 00501", 0, "Holtsville\n"},
		{"us_zipcodes.csv", "--key zip_code --value city --id 501", exitNoMatch, ""},
		{"db_stations_semicolon.csv", "--value NAME --at 50.7678,6.091499", 0, "Aachen Hbf\n"},
		{"country_bboxes_dateline.geojson", "--value ISO_A2 --at -17,-179", 0, "FJ\n"},
		{"usgs_all_week.geojson", "--value mag --at 34.4945,-118.6671667", 0, "2\n"},
		{"airports.csv", "--key iata --value country --id wdh", 0, "NA\n"},
		{"us_county_bboxes.csv", "--value GEOID --at 32.5,-86.65", 0, "01001\n"},
		{"world_countries_50m.geojson", "--value NAME --at 48.137,11.575", 0, "Germany\n"},
		{"world_countries_50m.geojson", "--value NAME --at -29.4,27.9", 0, "Lesotho\n"},
		{"world_countries_50m.geojson", "--value NAME --at 45,-5", exitNoMatch, ""},
		{"airports.csv", "--value icao --nearest 1 --at 51.47,-0.45", 0, "EGLL\n"},
		{"airports.csv", "--value icao --nearest 1 --at -16.7,179.99", 0, "NFNM\n"},
	} {
		invoke(t, "lookup "+c.flags, "--data", filepath.Join(folder, c.file)).expect(t, c.code, c.want)
	}
}
