package userfile_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.org/velopir/datasets/userfile"
)

// BenchmarkParse shows, by ns/row, that ten times the rows cost ten times the time.
func BenchmarkParse(b *testing.B) {
	for _, format := range []struct{ name, head, row, tail string }{
		{"points", "name,lat,lon\n", "Place %d,%d.%06d,-%[2]d.%06[3]d\n", ""},
		{"boxes", "name;south;north;west;east\r\n", "\"Place %d\";%d,%06d;89,5;-%[2]d,%06[3]d;100,25\r\n", ""},
		{"identifiers", "id\tvalue\n", "%08d\tPlace %d-%d\n", ""},
		{"sexagesimal", "name,lat,lon\n", "Place %d,%d°30'15.%d\"N,%[2]d°45'20.%[3]d\"W\n", ""},
		{"geojson", `{"type":"FeatureCollection","features":[`, feature("Place %d", "Point", "[%d.%06d,%[2]d.%06[3]d]") + ",\n", pointA + "]}"},
	} {
		for _, rows := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/rows=%d", format.name, rows), func(b *testing.B) {
				text := []byte(format.head)
				for i := range rows {
					text = fmt.Appendf(text, format.row, i, i%89, i)
				}
				whole := string(text) + format.tail
				b.SetBytes(int64(len(whole)))
				b.ReportAllocs()
				for b.Loop() {
					if file, err := userfile.Parse(strings.NewReader(whole), "f", options{}); err != nil || len(file.Table.Rows) < rows {
						b.Fatalf("rows are missing: %v", err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
			})
		}
	}
}

// BenchmarkParsePolygons reads 5,000,000 vertices.
func BenchmarkParsePolygons(b *testing.B) {
	const shapes, vertices = 5000, 1000
	for _, format := range []struct{ name, head, vertex, row string }{
		{"geojson", "", "[%.6f,%.6f]", feature("a", "Polygon", "[[%s]]") + "\n"},
		{"wkt", "name,shape\n", "%.6f %.6f", "a,\"POLYGON((%s))\"\n"},
	} {
		b.Run(format.name, func(b *testing.B) {
			ring := make([]string, vertices)
			for i := range ring {
				sin, cos := math.Sincos(2 * math.Pi * float64(i) / vertices)
				ring[i] = fmt.Sprintf(format.vertex, 100+cos, 50+sin)
			}
			text := format.head + strings.Repeat(fmt.Sprintf(format.row, strings.Join(ring, ",")), shapes)
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if file, err := userfile.Parse(strings.NewReader(text), "f", polygons); err != nil || len(file.Table.Rows) != shapes {
					b.Fatalf("rows are missing: %v", err)
				}
			}
		})
	}
}
