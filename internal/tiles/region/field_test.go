package region

import (
	"bytes"
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/planar"
)

func fieldFile(tb testing.TB, name string) []byte {
	tb.Helper()
	raw, err := os.ReadFile(filepath.Join(os.Getenv("VELOPIR_DATA"), "..", "field-data", name))
	if err != nil {
		tb.Skipf("it needs a folder field-data beside VELOPIR_DATA: %v", err)
	}
	return raw
}

func fineCode(degrees float64) int64 { return int64(math.Round(degrees * fineTurn / 90)) }

// atlas is a file of polygons, rounded to the grid, in our form and in orb's.
type atlas struct {
	rows     []Shape
	polygons []orb.MultiPolygon
	bounds   []orb.Bound   // of each row
	parts    [][]orb.Bound // of each polygon
	edges    [][2]point
}

func readAtlas(tb testing.TB, name string) (a atlas) {
	tb.Helper()
	file, err := geojson.UnmarshalFeatureCollection(fieldFile(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	for i, feature := range file.Features {
		polygons, ok := feature.Geometry.(orb.MultiPolygon)
		if !ok {
			polygons = orb.MultiPolygon{feature.Geometry.(orb.Polygon)}
		}
		row := Shape{Payload: payload(i)}
		var parts []orb.Bound
		for _, polygon := range polygons {
			rings := make([][]point, len(polygon))
			for j, ring := range polygon {
				for k, v := range ring {
					p := point{fineCode(v.Lat()), fineCode(v.Lon())}
					ring[k], rings[j] = orbPoint(p), append(rings[j], p)
					if k > 0 {
						a.edges = append(a.edges, [2]point{rings[j][k-1], p})
					}
				}
			}
			row.Parts, parts = append(row.Parts, rings), append(parts, polygon.Bound())
		}
		a.parts = append(a.parts, parts)
		a.rows, a.polygons, a.bounds = append(a.rows, row), append(a.polygons, polygons), append(a.bounds, polygons.Bound())
	}
	return a
}

func orbPoint(p point) orb.Point { return orb.Point{float64(p[lon]), float64(p[lat])} }

// rowsAt asks orb, which gives a border to both sides. So within a tenth of a step of a border,
// the answer comes from bruteForce.
func (a *atlas) rowsAt(p point) (rows []int, onBorder bool) {
	at := orbPoint(p)
	for i, bound := range a.bounds {
		if !bound.Contains(at) {
			continue
		}
		var holds bool
		for j, polygon := range a.polygons[i] {
			if !a.parts[i][j].Contains(at) {
				continue
			}
			if slices.ContainsFunc(a.rows[i].Parts[j], func(ring []point) bool { return grazes(ring, p) }) {
				onBorder = true
				holds = holds || bruteForce(Shape{Parts: a.rows[i].Parts[j : j+1]}, p, fineTurn)
			} else {
				holds = holds || planar.PolygonContains(polygon, at)
			}
		}
		if holds {
			rows = append(rows, i)
		}
	}
	return rows, onBorder
}

func grazes(ring []point, p point) bool {
	for i := 1; i < len(ring); i++ {
		a, b := ring[i-1], ring[i]
		if min(a[lat], b[lat]) <= p[lat] && p[lat] <= max(a[lat], b[lat]) &&
			planar.DistanceFromSegmentSquared(orbPoint(a), orbPoint(b), orbPoint(p)) < 0.01 {
			return true
		}
	}
	return false
}

// position draws, by turns, a vertex, the middle of an edge, a position near an edge,
// one on the border of a cell, and one anywhere.
func (a *atlas) position(random *rand.Rand, turn int, tiles table) point {
	onMap := world(fineTurn)
	edge := a.edges[random.IntN(len(a.edges))]
	p := edge[0]
	switch turn % 5 {
	case 1:
		p = point{(p[lat] + edge[1][lat]) / 2, (p[lon] + edge[1][lon]) / 2}
	case 2:
		reach := int64(1) << random.IntN(24)
		p = point{p[lat] + between(random, -reach, reach), p[lon] + between(random, -reach, reach)}
	case 3:
		w := windowOf(tiles.index.Find(Position(p[lat], p[lon])).Cell)
		for axis := range p {
			p[axis] = []int64{w.low[axis], w.last[axis], p[axis]}[random.IntN(3)]
		}
	case 4:
		p = point{between(random, -fineTurn, fineTurn), between(random, -2*fineTurn, 2*fineTurn)}
	}
	for axis, limit := range onMap.last {
		p[axis] = max(-limit, min(limit, p[axis]))
	}
	return p
}

func TestRealPolygonsAgainstOrb(t *testing.T) {
	for _, name := range []string{"us_counties.geojson", "world_countries_50m.geojson"} {
		t.Run(name, func(t *testing.T) {
			a := readAtlas(t, name)
			root := Shapes(a.rows, fineTurn, false)
			tiles := cut(t, root, 4096, FindShapes)
			random, borders := rand.New(rand.NewPCG(1, 0)), 0
			for turn := range 100000 {
				p := a.position(random, turn, tiles)
				want, onBorder := a.rowsAt(p)
				tiles.expect(p, want, false)
				if onBorder {
					borders++
				}
			}
			for i, row := range a.rows {
				if got, want := row.Area(), planar.Area(a.polygons[i]); math.Abs(got-want) > want/1e6 {
					t.Errorf("row %d has area %v, and orb says %v", i, got, want)
				}
			}
			if borders < 20000 || tiles.widest > 4096 || tiles.size > root.Size()*5/4 {
				t.Error("too few positions on borders, or too many bytes")
			}
			t.Logf("%d positions on borders; %d edges, %d bytes whole, %d bytes in %d cells and %d tiles; %d rows overlap",
				borders, len(a.edges), root.Size(), tiles.size, tiles.index.Cells(), len(tiles.tiles), Overlapping(a.rows, fineTurn))
		})
	}
}

func TestRealBoxes(t *testing.T) {
	records, err := csv.NewReader(bytes.NewReader(fieldFile(t, "us_county_bboxes.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	rows := makeBoxes(len(records)-1, 0, func(i int64) (r [4]int64) {
		for j, column := range []string{"ymin", "ymax", "xmin", "xmax"} {
			degrees, err := strconv.ParseFloat(records[i+1][slices.Index(records[0], column)], 64)
			if err != nil {
				t.Fatal(err)
			}
			r[j] = fineCode(degrees)
		}
		return r
	})
	tiles := cut(t, Boxes(rows, false), 4096, FindBoxes)
	for _, row := range rows {
		r := row.Rectangles[0]
		for _, p := range []point{{r[0], r[2]}, {r[0] - 1, r[2]}, {r[1] - 1, r[3] - 1}, {r[1] - 1, r[3]}} {
			tiles.expect(p, boxesAt(rows, p), false)
		}
	}
	t.Logf("%d bytes in %d cells and %d tiles", tiles.size, tiles.index.Cells(), len(tiles.tiles))
}
