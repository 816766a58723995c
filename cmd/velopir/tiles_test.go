package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	// The triangles share a bounding box, so by boxes the first would always win.
	triangles = "name,wkt\nupper,\"POLYGON((0 0,0 10,10 10,0 0))\"\nlower,\"POLYGON((0 0,10 0,10 10,0 0))\"\n"
	wells     = "name,lat,lon\nfar,1,0\nnear,0.004,0\nnext,0,0.1\n"
)

func TestPolygonsAreTrueUnlessAFlagAsksForBoxes(t *testing.T) {
	said := invokeOn(t, triangles, "--at 2,8").expect(t, 0, "lower\n", "mode:       polygon", "tiles, modern", "overlaps:   none").err.String()
	if strings.Contains(said, "bounding") {
		t.Errorf("it said %s", said)
	}
	for _, flags := range []string{"--mode intv", "--engine direct", "--params paper"} {
		invokeOn(t, triangles, "--at 2,8 -q "+flags).expect(t, 0, "upper\n", "warning:    each polygon stands for its bounding box")
	}
	invokeOn(t, triangles, "--at 2,8 --mode polygon --engine direct").expect(t, exitError, "", "needs the tiles engine")
	invokeOn(t, triangles, "--at 2,8 --engine tiles --params paper").expect(t, exitError, "", "needs the direct engine")
}

func TestNearest(t *testing.T) {
	invokeOn(t, wells, "--at 0,0").expect(t, exitNoMatch, "", "--nearest 1")
	invokeOn(t, wells, "--at 0,0 --nearest 3").expect(t, 0, "near\nnext\nfar\n", "distance:   445 m, 11.1 km, 111.2 km")
	invokeOn(t, wells, "--at 0,0 --mode nearest").expect(t, 0, "near\n")
	invokeOn(t, wells, "--at 0,0 --nearest 3 --within 444m").expect(t, exitNoMatch, "", "no match within 444 m")
	o := invokeOn(t, wells, "--at 0,0 --nearest 3 --within 11.2KM --json").outcome(t)
	if len(o.Distances) != 2 || math.Abs(o.Distances[1]-11119.5) > 0.1 || o.Nearest != 3 || o.Within != 11200 {
		t.Errorf("--json gave %+v", o)
	}
	for flags, want := range map[string]string{
		"--at 0,0 --nearest 17":               "from 1 to 16",
		"--at 0,0 --within 5km":               "--within needs --nearest",
		"--at 0,0 --nearest 1 --within 25":    "with its unit",
		"--at 0,0 --nearest 1 --within -1m":   "above 0",
		"--at 0,0 --nearest 1 --within infm":  "above 0",
		"--at 0,0 --nearest 1 --mode cov":     "not both",
		"--at 0,0 --nearest 1 --engine gates": "needs the tiles engine",
		"--at 0,0 --nearest 1 --params paper": "needs the tiles engine",
		"--at 0,0 --nearest 1 --overlap all":  "does not apply",
		"--id far --nearest 1":                "not identifiers",
	} {
		invokeOn(t, wells, flags).expect(t, exitError, "", want)
	}
}

func randomValues(rows int) string {
	r, table := rand.New(rand.NewPCG(1, 2)), bytes.NewBufferString("id,value\n")
	for i := range rows {
		fmt.Fprintf(table, "k%d,%x%x\n", i, r.Uint64(), r.Uint64())
	}
	return table.String()
}

func TestTheSummarySaysWhenADownloadIsCheaper(t *testing.T) {
	for _, engine := range []string{"tiles", "direct"} {
		small := invokeOn(t, wells, "--at 1,0 --json --engine "+engine)
		if b := small.outcome(t).Bytes; b.Table < 100 || b.Download < 20 || b.Download > 100 || !strings.Contains(small.err.String(), "cheaper than one lookup") {
			t.Errorf("%s: %+v; it said:\n%s", engine, b, &small.err)
		}
	}
	large := invokeOn(t, randomValues(20_000), "--id k7 --json")
	if b := large.outcome(t).Bytes; b.Download < 2*(b.Table+b.Query+b.Reply) || strings.Contains(large.err.String(), "cheaper") {
		t.Errorf("%+v; it said:\n%s", b, &large.err)
	}
}

func TestOneLongValueGetsAWarning(t *testing.T) {
	long := strings.Repeat("x", 30_000)
	invokeOn(t, randomValues(500)+"long,"+long+"\n", "--id absent -q").expect(t, exitNoMatch, "", "29.3 KiB (line 502) swells every reply")
	if said := invokeOn(t, "id,value\na,"+long+"\nb,"+long+"\n", "--id absent -q").err.String(); said != "" {
		t.Errorf("of values that are all long it said %s", said)
	}
}

// Every box lies in every cell, and all their values together are too long for one
// tile. The direct engine keeps only their XOR.
func TestATablePastTheLimitsOfTilesGoesToDirect(t *testing.T) {
	table := "south,north,west,east,name\n" + strings.Repeat("0,1,0,1,"+strings.Repeat("x", 60_000)+"\n", 40) + "0,1,0,1,odd\n"
	invokeOn(t, table, "--at 0.5,0.5 --overlap xor --bits 16").expect(t, 0, "odd\n", "trying the direct engine", "engine:     direct")
	invokeOn(t, table, "--at 0.5,0.5 --overlap xor --bits 16 --engine tiles").expect(t, exitError, "", "does not fit")
}

func TestBuild(t *testing.T) {
	data := writeFile(t, "wells.csv", wells)
	out := filepath.Join(t.TempDir(), "wells.vlpt")
	build := func() []byte {
		invoke(t, "build --nearest 2 --within 20km --data", data, "--out", out).expect(t, 0, "", "wrote:", "download:")
		built, err := os.ReadFile(out)
		if err != nil {
			t.Fatal(err)
		}
		return built
	}
	built := build()
	if !bytes.Equal(built, build()) {
		t.Error("a second build has other bytes")
	}
	const lookup = "lookup --at 0,0 --data "
	invoke(t, lookup, out).expect(t, 0, "near\nnext\n", "(built table)", "2 points, within 20.0 km")
	invoke(t, lookup, out, "--nearest", "2", "--within", "20000m", "--value", "name").expect(t, 0, "near\nnext\n", "--value has no effect")
	invoke(t, lookup, out, "--nearest", "1").expect(t, exitError, "", "was built with --nearest 2, not 1")
	invoke(t, lookup, out, "--engine", "direct").expect(t, exitError, "", "was built with --engine tiles")
	invoke(t, "lookup --id near --data", out).expect(t, exitError, "", "by position")
	invokeOn(t, string(built), "--at 0,0").expect(t, 0, "near\nnext\n")
	invokeOn(t, string(built[:len(built)-1]), "--at 0,0").expect(t, exitError, "", "damaged")
	if file := invoke(t, lookup, out, "--json").outcome(t).File; file.Overlapping != nil || file.Blurred != nil {
		t.Errorf("a built table claims counts that it does not hold: %+v", file)
	}
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if _, err := packer.Write(built); err != nil || packer.Close() != nil {
		t.Fatal("packing failed:", err)
	}
	invokeOn(t, packed.String(), "--at 0,0").expect(t, exitError, "", "a built table", "unpack it")
	url, _ := serve(t, "", "--data", out)
	invoke(t, "query --at 0,0 --server", url).expect(t, 0, "near\nnext\n", "distance:   445 m, 11.1 km", "cheaper than one lookup")

	invoke(t, "build --value absent --data", data, "--out", out).expect(t, exitError, "", "absent")
	invoke(t, "build --data", data, "--out", data).expect(t, exitError, "", "would be lost")
	(&invocation{stdin: wells}).run(t.Context(), "build --data - --out", data).expect(t, exitError, "", "would be lost")
	invoke(t, "build --data", data, "--out", filepath.Dir(out)).expect(t, exitError, "", "not a regular file")
	invoke(t, "build --data", data, "--out", filepath.Join(t.TempDir(), "absent", "table")).expect(t, exitError, "", "--out")
	invoke(t, "build --data", data).expect(t, exitError, "", "--out")
	after, err := os.ReadFile(out)
	if files, _ := os.ReadDir(filepath.Dir(out)); err != nil || len(files) != 1 || !bytes.Equal(after, built) {
		t.Errorf("the failed builds left %v, or changed the table; error %v", files, err)
	}
}

func TestABuiltTableNamesAmbiguousRowsByNumber(t *testing.T) {
	out := filepath.Join(t.TempDir(), "example.vlpt")
	invoke(t, "build --overlap error --out", out).expect(t, 0, "")
	invoke(t, "lookup --at 41.903,12.453 --data", out).expect(t, exitError, "", "2 rows match (row 5, row 6)")
}
