package velopir_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/accel/lattigo"
	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/velopir"
)

var tilesEngine = velopir.Config{Engine: velopir.Tiles}

func square(south, west, side float64) velopir.Ring {
	return velopir.Ring{{Lat: south, Lon: west}, {Lat: south, Lon: west + side}, {Lat: south + side, Lon: west + side}, {Lat: south + side, Lon: west}}
}

func shapeRow(value string, parts ...velopir.Polygon) velopir.Row {
	return velopir.Row{Shape: &velopir.Shape{Parts: parts}, Value: value}
}

// smallBoxes scatters boxes of up to about a kilometre over ten degrees.
func smallBoxes(rows int) velopir.Table {
	r, table := rand.New(rand.NewPCG(5, 6)), velopir.Table{Mode: velopir.IntV, Rows: make([]velopir.Row, rows)}
	for i := range table.Rows {
		south, west := 40+r.Float64()*10, r.Float64()*10
		box := velopir.Box{South: south, North: south + 0.001 + r.Float64()/100, West: west, East: west + 0.001 + r.Float64()/100}
		table.Rows[i] = velopir.Row{Box: box, Value: fmt.Sprintf("box %d", i)}
	}
	return table
}

func TestTilesAgreeWithAPlainLookupOnManyTiles(t *testing.T) {
	table := smallBoxes(20_000)
	table.LocationBits = 24
	for _, rule := range rules {
		p := connect(t, table, velopir.Config{Engine: velopir.Tiles, Overlap: rule})
		if public := p.server.Public(); public.Tiles < 50 || public.QueryBits == 0 {
			t.Fatalf("the table has only %d tiles", public.Tiles)
		}
		for i := 0; i < len(table.Rows); i += 800 {
			b := table.Rows[i].Box
			for _, at := range []velopir.Point{{Lat: b.South, Lon: b.West}, {Lat: b.North, Lon: b.East}} {
				p.expectPlain(t, table, velopir.At(at.Lat, at.Lon), plain.RowsAt(table, 24, at.Lat, at.Lon))
			}
		}
	}
}

func TestPolygons(t *testing.T) {
	table := velopir.Table{Mode: velopir.InPolygon, Rows: []velopir.Row{
		shapeRow("plain", velopir.Polygon{square(-10, -10, 40)}),
		// Its box is larger than the lake's, and its area smaller.
		shapeRow("ring", velopir.Polygon{square(0, 0, 10), square(0.5, 0.5, 9), square(4, 4, 1)}),
		shapeRow("lake", velopir.Polygon{square(0, 0, 6)}),
		shapeRow("west", velopir.Polygon{{{Lat: 50, Lon: 0}, {Lat: 60, Lon: 0}, {Lat: 60, Lon: 10}}}),
		shapeRow("east", velopir.Polygon{{{Lat: 50, Lon: 0}, {Lat: 50, Lon: 10}, {Lat: 60, Lon: 10}}}),
		shapeRow("far", velopir.Polygon{square(-20, 175, 10)}, velopir.Polygon{square(80, 170, 10)}),
		shapeRow("empty"),
	}}
	p := connect(t, table, velopir.Config{})
	for at, want := range map[velopir.Point][]string{
		{Lat: 0.2, Lon: 0.2}: {"ring"}, {Lat: 2, Lon: 2}: {"lake"}, {Lat: 4.5, Lon: 4.5}: {"ring"}, {Lat: 8, Lon: 8}: {"plain"},
		{Lat: -10, Lon: -10}: {"plain"}, {Lat: 30, Lon: 0}: nil, {Lat: 0, Lon: 30}: nil,
		{Lat: 56, Lon: 5}: {"west"}, {Lat: 54, Lon: 5}: {"east"},
		{Lat: -15, Lon: -178}: {"far"}, {Lat: -15, Lon: 180}: {"far"}, {Lat: -15, Lon: -170}: nil, {Lat: 90, Lon: 180}: {"far"},
	} {
		p.expect(t, velopir.At(at.Lat, at.Lon), velopir.Options{}, want...)
	}
	under := func(rule velopir.Overlap) parties { return connect(t, table, velopir.Config{Overlap: rule}) }
	three := velopir.At(0.2, 0.2)
	under(velopir.OverlapFirst).expect(t, three, velopir.Options{}, "plain")
	under(velopir.OverlapAll).expect(t, three, velopir.Options{}, "plain", "ring", "lake")
	under(velopir.OverlapXOR).expect(t, velopir.At(2, 2), velopir.Options{}, string([]byte{'p' ^ 'l', 'l' ^ 'a', 'a' ^ 'k', 'i' ^ 'e', 'n'}))
	_, err := under(velopir.OverlapError).lookUp(t, three, velopir.Options{})
	if ambiguous, ok := errors.AsType[*velopir.AmbiguousError](err); !ok || !slices.Equal(ambiguous.Rows, []int{1, 2, 3}) {
		t.Errorf("got %v, want an error that names rows 1 to 3", err)
	}
	if border, err := under(velopir.OverlapAll).lookUp(t, velopir.At(55, 5), velopir.Options{}); err != nil || len(border.Values) != 1 {
		t.Errorf("a point on a shared border lies in %q; error %v", border.Values, err)
	}
	if got := table.Overlapping(); got != 3 {
		t.Errorf("%d rows overlap, want 3", got)
	}
}

func TestTheSmallestPolygonWins(t *testing.T) {
	box := func(south, north, west, east float64) velopir.Ring {
		return velopir.Ring{{Lat: south, Lon: west}, {Lat: south, Lon: east}, {Lat: north, Lon: east}, {Lat: north, Lon: west}}
	}
	p := connect(t, velopir.Table{Mode: velopir.InPolygon, Rows: []velopir.Row{
		// The grid makes the first of these two a step wider.
		shapeRow("first", velopir.Polygon{box(0, 1, 0.4, 0.5)}), shapeRow("as large", velopir.Polygon{box(0, 1, 0.45, 0.55)}),
		shapeRow("square", velopir.Polygon{box(-5, 10, 165, 180)}),
		shapeRow("frame", velopir.Polygon{box(1, 19, -179, -171), box(0, 20, 170, 190), box(1, 19, 171, 179), {}}),
	}}, velopir.Config{})
	p.expect(t, velopir.At(0.5, 0.46), velopir.Options{}, "first")
	p.expect(t, velopir.At(0.5, 175), velopir.Options{}, "frame")
}

func TestBlurredNamesThePolygonsThatACoarseGridLoses(t *testing.T) {
	table := velopir.Table{Mode: velopir.InPolygon, Rows: []velopir.Row{
		shapeRow("field", velopir.Polygon{square(1, 1, 1)}), shapeRow("hut", velopir.Polygon{square(1, 1, 0.001)}), shapeRow("empty"), {},
	}}
	if coarse, fine := table.Blurred(16), table.Blurred(20); !slices.Equal(coarse, []int{2}) || len(fine) > 0 {
		t.Errorf("16 bits lose rows %v and 20 bits rows %v; want only row 2 at 16", coarse, fine)
	}
}

func TestNearestPoints(t *testing.T) {
	const degree = 6_371_008.8 * math.Pi / 180
	table := velopir.Table{Mode: velopir.Nearest, Nearest: 3, Rows: []velopir.Row{
		{Point: velopir.Point{Lon: 170}, Value: "far"}, {Point: velopir.Point{Lon: -179}, Value: "east"},
		{Point: velopir.Point{Lon: 179}, Value: "west"}, {Point: velopir.Point{Lat: 0.5, Lon: -180}, Value: "north"},
	}}
	got, err := connect(t, table, velopir.Config{}).lookUp(t, velopir.At(0, 180), velopir.Options{})
	near := func(got, want float64) bool { return math.Abs(got-want) < 0.01 }
	if err != nil || !slices.Equal(got.Values, []string{"north", "east", "west"}) || !slices.EqualFunc(got.Metres, []float64{degree / 2, degree, degree}, near) {
		t.Errorf("got %v, %v", got, err)
	}
	table.Within = 100_000
	limited := connect(t, table, velopir.Config{})
	limited.expect(t, velopir.At(0, 180), velopir.Options{}, "north")
	limited.expect(t, velopir.At(0, 0), velopir.Options{})
	table.Nearest, table.Within = 0, 0
	connect(t, table, velopir.Config{}).expect(t, velopir.At(0, 0), velopir.Options{}, "far")
}

func TestWhatTilesRefuse(t *testing.T) {
	points, shapes := smallTable(velopir.Nearest), func(row velopir.Row) velopir.Table {
		return velopir.Table{Mode: velopir.InPolygon, Rows: []velopir.Row{row}}
	}
	with := func(table velopir.Table, k int, within float64) velopir.Table {
		table.Nearest, table.Within = k, within
		return table
	}
	long := slices.Repeat([]velopir.Row{{ID: "a", Value: strings.Repeat("v", velopir.MaxValueBytes)}}, 33)
	for _, c := range []struct {
		table  velopir.Table
		config velopir.Config
		want   string
	}{
		{points, velopir.Config{Engine: velopir.Direct}, `the mode "nearest" needs the tiles engine`},
		{points, velopir.Config{Params: velopir.Paper}, `"paper" needs the direct engine or the gates engine`},
		{points, velopir.Config{Backend: lattigo.New()}, `"lattigo" needs the gates engine`},
		{points, velopir.Config{Overlap: velopir.OverlapXOR}, "does not apply to nearest points"},
		{with(points, 17, 0), tilesEngine, "16"},
		{with(points, 1, math.NaN()), tilesEngine, "NaN"},
		{with(smallTable(velopir.CoV), 2, 0), tilesEngine, `need the mode "nearest"`},
		{shapes(velopir.Row{}), tilesEngine, "row 1: it has no shape"},
		{shapes(shapeRow("", velopir.Polygon{square(85, 0, 10)})), tilesEngine, "row 1: a vertex has latitude 95"},
		{shapes(shapeRow("", velopir.Polygon{square(0, math.NaN(), 10)})), tilesEngine, "longitude NaN"},
		{velopir.Table{Mode: velopir.IdM, Rows: long}, velopir.Config{Engine: velopir.Tiles, Overlap: velopir.OverlapAll}, "more than 2.00 MiB"},
	} {
		if _, err := velopir.NewServer(c.table, c.config); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestTheVersionFollowsEveryVertexAndSetting(t *testing.T) {
	versions := map[string]bool{}
	points := smallTable(velopir.Nearest)
	tables := []velopir.Table{
		{Mode: velopir.InPolygon, Rows: []velopir.Row{shapeRow("a", velopir.Polygon{square(0, 0, 2), square(1, 1, 2)})}},
		{Mode: velopir.InPolygon, Rows: []velopir.Row{shapeRow("a", velopir.Polygon{square(0, 0, 2), square(1, 1, 3)})}},
		{Mode: velopir.InPolygon, Rows: []velopir.Row{shapeRow("a", velopir.Polygon{square(0, 0, 2)}, velopir.Polygon{square(1, 1, 2)})}},
		points, {Mode: velopir.Nearest, Rows: points.Rows}, {Mode: velopir.Nearest, Rows: points.Rows, Nearest: 2}, {Mode: velopir.Nearest, Rows: points.Rows, Within: 5},
	}
	for _, table := range tables {
		versions[connect(t, table, tilesEngine).server.Public().TableVersion] = true
	}
	if len(versions) != len(tables) {
		t.Errorf("%d tables have %d versions", len(tables), len(versions))
	}
}

func built(tb testing.TB, table velopir.Table) []byte {
	tb.Helper()
	var file bytes.Buffer
	if size, err := connect(tb, table, tilesEngine).server.WriteTo(&file); err != nil || size != int64(file.Len()) {
		tb.Fatalf("wrote %d bytes and said %d; error %v", file.Len(), size, err)
	}
	return file.Bytes()
}

func TestABuiltTableAnswersAsItsSourceDoes(t *testing.T) {
	table := smallBoxes(3000)
	file := built(t, table)
	if !bytes.Equal(file, built(t, table)) {
		t.Error("a second build has other bytes")
	}
	server, err := velopir.ReadServer(bytes.NewReader(file), nil)
	if err != nil {
		t.Fatal(err)
	}
	p := connect(t, table, tilesEngine)
	if !reflect.DeepEqual(server.Public(), p.server.Public()) {
		t.Errorf("the public parameters changed to %+v", server.Public())
	}
	if p.session, err = server.Open(t.Context(), nil, nil); err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(table.Rows); i += 300 {
		b := table.Rows[i].Box
		p.expectPlain(t, table, velopir.At(b.South, b.West), plain.RowsAt(table, server.Public().LocationBits, b.South, b.West))
	}
	if _, err := connect(t, smallTable(velopir.IdM), velopir.Config{}).server.WriteTo(io.Discard); err == nil {
		t.Error("a direct table was stored")
	}
}

func TestEveryDamageToABuiltTableIsRefused(t *testing.T) {
	file := built(t, smallTable(velopir.IntV))
	refused := func(what string, data []byte) {
		t.Helper()
		if _, err := velopir.ReadServer(bytes.NewReader(data), nil); err == nil || !strings.Contains(err.Error(), "built table") {
			t.Fatalf("%s: got %v", what, err)
		}
	}
	for i := range file {
		changed := slices.Clone(file)
		changed[i] ^= 1 << (i % 8)
		refused(fmt.Sprintf("byte %d changed", i), changed)
		refused(fmt.Sprintf("cut to %d bytes", i), file[:i])
	}
	refused("a byte more", append(file, 0))
}

func TestTheDownloadHoldsTheColumnsInUse(t *testing.T) {
	row := shapeRow(`a "b", c`, velopir.Polygon{square(0, 1, 2)[:3], square(0, 1, 0.5)[:3]}, velopir.Polygon{square(5, 6, 1)[:3]})
	row.ID, row.Name, row.Point, row.Box = "id", "not sent", velopir.Point{Lat: 1.5, Lon: -2}, velopir.Box{South: 1, North: 2, West: 3, East: 4.25}
	for mode, place := range map[velopir.Mode]string{
		velopir.IdM: "id", velopir.CoV: "1.5,-2", velopir.Nearest: "1.5,-2", velopir.IntV: "1,2,3,4.25",
		velopir.InPolygon: `"MULTIPOLYGON(((1 0,3 0,3 2),(1 0,1.5 0,1.5 0.5)),((6 5,7 5,7 6)))"`,
	} {
		table, packed := velopir.Table{Mode: mode, Rows: []velopir.Row{row}}, new(bytes.Buffer)
		if err := table.WriteDownload(packed); err != nil {
			t.Fatal(err)
		}
		if got := connect(t, table, tilesEngine).server.Public().DownloadBytes; got != packed.Len() {
			t.Errorf("%s: the public parameters give %d bytes for a download of %d", mode, got, packed.Len())
		}
		unpacked, err := gzip.NewReader(packed)
		if err != nil {
			t.Fatal(err)
		}
		if text, err := io.ReadAll(unpacked); err != nil || string(text) != place+`,"a ""b"", c"`+"\n" {
			t.Errorf("%s: got %q, %v", mode, text, err)
		}
	}
}

func TestTheDownloadIsAsSmallAsGzipMakesIt(t *testing.T) {
	r, table := rand.New(rand.NewPCG(1, 2)), velopir.Table{Mode: velopir.IdM, Rows: make([]velopir.Row, 400)}
	var standard bytes.Buffer
	packed := gzip.NewWriter(&standard)
	for i := range table.Rows {
		letters := make([]byte, 240)
		for j := range letters {
			letters[j] = 'a' + byte(r.IntN(26))
		}
		table.Rows[i] = velopir.Row{ID: string(letters[:8]), Value: string(letters[8:])}
		fmt.Fprintf(packed, "%s,%s\n", letters[:8], letters[8:])
	}
	if err := packed.Close(); err != nil {
		t.Fatal(err)
	}
	if got := table.DownloadBytes(); got > standard.Len()*105/100 {
		t.Errorf("the download has %d bytes, and the standard library's %d", got, standard.Len())
	}
}
