package velopir_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/golang/geo/s2"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/velopir"
)

// These tests take real files through the reader and through encryption. The packages
// under internal/tiles try far more positions on the same files, in the clear.
const encryptedLookups = 100

func fieldPath(file string) string {
	return filepath.Join(os.Getenv("VELOPIR_DATA"), "..", "field-data", file)
}

// fieldTable reads a published file, which the project does not hold.
func fieldTable(tb testing.TB, file string, options userfile.Options) velopir.Table {
	tb.Helper()
	if _, err := os.Stat(fieldPath(file)); err != nil {
		tb.Skipf("it needs a folder field-data beside VELOPIR_DATA: %v", err)
	}
	f, err := userfile.Read(fieldPath(file), options)
	if err != nil {
		tb.Fatal(err)
	}
	return f.Table
}

// nearby is up to so many degrees from a position, and on the map.
func nearby(r *rand.Rand, lat, lon, degrees float64) velopir.Point {
	moved := func(from, limit float64) float64 { return max(-limit, min(limit, from+degrees*(2*r.Float64()-1))) }
	return velopir.Point{Lat: moved(lat, 89.9), Lon: moved(lon, 179.9)}
}

func TestEncryptedPolygonsAgreeWithOrb(t *testing.T) {
	for file, column := range map[string]string{"us_counties.geojson": "GEO_ID", "world_countries_50m.geojson": "NAME"} {
		table := fieldTable(t, file, userfile.Options{Mode: velopir.InPolygon, Value: column})
		p, r, found := connect(t, table, velopir.Config{Overlap: velopir.OverlapAll}), rand.New(rand.NewPCG(1, 2)), 0
		shapes, names := readWithOrb(t, file, column)
		for range encryptedLookups {
			// A position close to a vertex is one that a bounding box gets wrong.
			ring := shapes[r.IntN(len(shapes))][0][0]
			vertex := ring[r.IntN(len(ring))]
			at := nearby(r, vertex.Lat(), vertex.Lon(), 0.05)
			var want []string
			for i, shape := range shapes {
				if planar.MultiPolygonContains(shape, orb.Point{at.Lon, at.Lat}) {
					want = append(want, names[i])
				}
			}
			p.expect(t, velopir.At(at.Lat, at.Lon), velopir.Options{}, want...)
			found += len(want)
		}
		if found < encryptedLookups/4 {
			t.Errorf("%s: only %d positions lie in a polygon", file, found)
		}
	}
}

func readWithOrb(t *testing.T, file, column string) (shapes []orb.MultiPolygon, names []string) {
	t.Helper()
	data, err := os.ReadFile(fieldPath(file))
	if err != nil {
		t.Fatal(err)
	}
	collection, err := geojson.UnmarshalFeatureCollection(data)
	if err != nil {
		t.Fatal(err)
	}
	for _, feature := range collection.Features {
		shape, several := feature.Geometry.(orb.MultiPolygon)
		if !several {
			shape = orb.MultiPolygon{feature.Geometry.(orb.Polygon)}
		}
		shapes, names = append(shapes, shape), append(names, feature.Properties.MustString(column))
	}
	return shapes, names
}

func TestEncryptedNearestPointsAgreeWithS2(t *testing.T) {
	for file, k := range map[string]int{"airports.csv": 1, "us_zipcodes.csv": 5} {
		table, r := fieldTable(t, file, userfile.Options{Mode: velopir.Nearest}), rand.New(rand.NewPCG(3, 4))
		table.Nearest = k
		points := make([]s2.Point, len(table.Rows))
		for i, row := range table.Rows {
			table.Rows[i].Value, points[i] = strconv.Itoa(i), s2.PointFromLatLng(s2.LatLngFromDegrees(row.Point.Lat, row.Point.Lon))
		}
		p := connect(t, table, velopir.Config{})
		for range encryptedLookups {
			from := table.Rows[r.IntN(len(table.Rows))].Point
			at := nearby(r, from.Lat, from.Lon, 0.5)
			got, err := p.lookUp(t, velopir.At(at.Lat, at.Lon), velopir.Options{})
			want := nearestByS2(points, s2.PointFromLatLng(s2.LatLngFromDegrees(at.Lat, at.Lon)), k)
			// The grid moves a position by up to a centimetre.
			if err != nil || !slices.Equal(got.Values, want.Values) || !slices.EqualFunc(got.Metres, want.Metres, func(a, b float64) bool { return math.Abs(a-b) < 0.03 }) {
				t.Errorf("%s at %v: got %v, %v; want %v", file, at, got, err, want)
			}
		}
	}
}

// nearestByS2 tries every point, and gives the rows' numbers as values.
func nearestByS2(points []s2.Point, at s2.Point, k int) (answer velopir.Answer) {
	var rows []int
	byDistance := func(a, b int) int {
		return cmp.Compare(s2.ChordAngleBetweenPoints(at, points[a]), s2.ChordAngleBetweenPoints(at, points[b]))
	}
	for row := range points {
		if len(rows) < k || byDistance(row, rows[k-1]) < 0 {
			rows = append(rows, row)
			slices.SortStableFunc(rows, byDistance)
			rows = rows[:min(k, len(rows))]
		}
	}
	for _, row := range rows {
		answer.Values = append(answer.Values, strconv.Itoa(row))
		answer.Metres = append(answer.Metres, at.Distance(points[row]).Radians()*6_371_008.8)
	}
	return answer
}
