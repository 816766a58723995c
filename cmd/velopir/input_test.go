package main

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// testdata/cases has small invented files in the forms that published ones take.
func TestFilesAsPeopleHaveThem(t *testing.T) {
	const folder = "testdata/cases"
	list, err := os.ReadFile(filepath.Join(folder, "cases.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	word := regexp.MustCompile(`'[^']*'|\S+`)
	for _, line := range strings.Split(strings.TrimRight(string(list), "\n"), "\n")[1:] {
		cells := strings.Split(line, "\t")
		file, flags, prints, mentions := cells[0], cells[1], cells[3], cells[4]
		code, err := strconv.Atoi(cells[2])
		if err != nil {
			t.Fatal(err)
		}
		args := []string{filepath.Join(folder, file)}
		for _, arg := range word.FindAllString(flags, -1) {
			args = append(args, strings.Trim(arg, "'"))
		}
		if prints != "" {
			prints += "\n"
		}
		invoke(t, "lookup --data", args...).expect(t, code, prints, mentions)
	}
}

func (i *invocation) expectNot(t *testing.T, inErr string) {
	t.Helper()
	if strings.Contains(i.err.String(), inErr) {
		t.Errorf("%q said %q:\n%s", i.args, inErr, &i.err)
	}
}

func TestLooseMatchingReportsTheKeysThatItMerges(t *testing.T) {
	const table = "id,value\n01,a\nx y,b\n2,c\n1.0,d\nXY,e\n2,f\n"
	invokeOn(t, table, "--id 1 --match loose --overlap all -q").expect(t, 0, "a\nd\n",
		`merges the keys of 4 rows: "01" (line 2), "1.0" (line 5); "x y" (line 3), "XY" (line 6)`+"\n")
	if got := invokeOn(t, table, "--id 1 --match loose --json").outcome(t).File.Merged; got != 4 {
		t.Errorf("--json counts %d merged rows", got)
	}
	invokeOn(t, table, "--id 01 --overlap all").expect(t, 0, "a\n").expectNot(t, "merges")
	invokeOn(t, "id,value\na\u00a0b,1\n", "--id ab --match loose").expect(t, 0, "1\n").expectNot(t, "no-break")
}

func TestABuiltTableKeepsItsWayOfMatching(t *testing.T) {
	built := filepath.Join(t.TempDir(), "zips.vlpt")
	invoke(t, "build --match loose --data testdata/cases/zip-lost-zero.csv --out", built).expect(t, 0, "")
	invoke(t, "lookup --id 02991 --data", built).expect(t, 0, "Alder\n")
	invoke(t, "lookup --id 02991 --match exact --data", built).expect(t, exitError, "", "built with --match loose")
}

func TestAMissNamesTheFlagsThatWouldHaveFoundIt(t *testing.T) {
	const table = "id,owner's code,name\n1,Q-B,Alder\n"
	invokeOn(t, table, "--id qb").expect(t, exitNoMatch, "", `--key 'owner'\''s code' --match loose would find it`)
	invokeOn(t, table, "--id qb --match loose").expect(t, exitNoMatch, "", "code' would find it").expectNot(t, "--match")
	invokeOn(t, table, "--id alder").expect(t, exitNoMatch, "", "--key name would find it")
	invokeOn(t, table, "--id birch").expect(t, exitNoMatch, "").expectNot(t, "hint")
	invokeOn(t, "id,name\n1,1\n", "--id 1").expect(t, 0, "1\n").expectNot(t, "hint")
}

func TestFlagsWithoutEffectGetAWarning(t *testing.T) {
	const table = "id,lat,lon,name\nk,1,2,a\n"
	for flags, idle := range map[string]string{
		"--at 1,2 --key nosuch":                   "--key",
		"--at 1,2 --match loose":                  "--match",
		"--at 1,2 --sheet 2":                      "--sheet",
		"--at 1,2 --nearest 1 --overlap smallest": "--overlap",
		"--id k --lat lat":                        "--lat",
		"--id k --bits 16":                        "--bits",
	} {
		invokeOn(t, table, "-q "+flags).expect(t, 0, "a\n", "warning:    "+idle+" has no effect")
	}
	for _, flags := range []string{"--at 1,2 --bits 16 --overlap all --lat lat", "--id k --key id --match loose", "--at 1,2 --nearest 1"} {
		invokeOn(t, table, flags).expect(t, 0, "a\n").expectNot(t, "no effect")
	}
	(&invocation{stdin: table}).run(t.Context(), "build --data - --mode idm --by-position --out", filepath.Join(t.TempDir(), "t")).
		expect(t, 0, "", "--by-position has no effect")
}

func TestSkippedRowsAreListedEvenQuietly(t *testing.T) {
	i := invokeOn(t, "lat,lon,name\n1,2,a\n"+strings.Repeat("x,2,b\n", 7), "--at 1,2 --skip-bad-rows -q --json")
	skipped := i.outcome(t).File.Skipped
	if len(skipped) != 7 || slices.ContainsFunc(skipped, func(fault string) bool { return !strings.Contains(i.err.String(), fault) }) {
		t.Errorf("--json lists %q, and it said:\n%s", skipped, &i.err)
	}
	i.expectNot(t, "--skip-bad-rows")
}

func TestAnUnquotedPositionGetsTheHintAboutQuotes(t *testing.T) {
	for _, position := range []string{"40.5, -74.25", "40.5, 74.25", "-40.5 -.25", "40 30 N 74 15 W"} {
		invoke(t, "lookup --at "+position).expect(t, exitError, "", "quote a position").expectNot(t, "--data")
	}
	invoke(t, "lookup --at 1,2 -x").expect(t, exitError, "", "unknown shorthand flag")
	invoke(t, "lookup --at 1,2 places.csv").expect(t, exitError, "", "--data")
}

// Released clients of such a server ask for identifiers, or for the points.
func TestACellOfWKBOrGeoJSONOutranksNoOtherUse(t *testing.T) {
	const triangle = `"{""type"":""Polygon"",""coordinates"":[[[0,0],[10,0],[0,10],[0,0]]]}"`
	const places = "code,name,geom\nA1,Alpha," + triangle + "\n"
	url, _ := serve(t, "", "--data", writeFile(t, "places.csv", places))
	invoke(t, "query --id A1 --server", url).expect(t, 0, "Alpha\n")
	invokeOn(t, places, "--at 1,1").expect(t, 0, "Alpha\n")
	invokeOn(t, "name,location,geom\nA,\"50, 5\","+triangle+"\n", "--at 50,5").expect(t, 0, "A\n", "--mode polygon looks up")
}

func TestALooseServerTellsNewClientsAndRefusesOldOnes(t *testing.T) {
	url, said := watchServer(t, "--match loose --data testdata/cases/zip-lost-zero.csv")
	invoke(t, "query --id 02991 --server", url).expect(t, 0, "Alder\n")
	if status, body := get(t, url+"/v1/table"); status != http.StatusNotAcceptable {
		t.Errorf("an old client got %d %s; the server said:\n%s", status, body, said)
	}
}

func TestTheHintAfterAMissedPointCanBeFollowed(t *testing.T) {
	const table = "lat,lon,name\n1,2,a\n"
	invokeOn(t, table, "--at 1.1,2 --mode cov").expect(t, exitNoMatch, "", "--nearest 1", "no --mode")
	invokeOn(t, table, "--at 1.1,2 --nearest 1").expect(t, 0, "a\n")
}

func TestAPolygonThatTheGridLosesGetsAWarning(t *testing.T) {
	const table = "name;shape\nwide;POLYGON((0 0,9 0,0 9,0 0))\nthin;POLYGON((20 20.0001,21 20.0001,21 20.002,20 20.002,20 20.0001))\n"
	invokeOn(t, table, "--at 20.001,20.5 --bits 16 -q").expect(t, exitNoMatch, "", "polygons too thin ever to match: 1 (line 3); --bits 17 mends them")
	invokeOn(t, table, "--at 20.001,20.5 --bits 17").expect(t, 0, "thin\n").expectNot(t, "too thin")
}
