package main

import (
	"context"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/engine"
	"example.org/velopir/internal/gates/algorithm"
	"example.org/velopir/velopir"
)

func TestTheBuiltInExample(t *testing.T) {
	invoke(t, "lookup --at 37.5665,126.978").expect(t, 0, "Asia/Seoul\n",
		"intv", "value=time_zone", "8, none left out", "1.3 cm (32 bits)", "2 rows share", "tiles, modern", "server ", "query 2.09 KiB")
	invoke(t, "lookup --at -17,-179 --params paper").expect(t, 0, "Pacific/Fiji\n", "direct, paper parameters")
	invoke(t, "lookup --at", "48°51'N 2°21'E").expect(t, 0, "Europe/Paris\n")
	invoke(t, "lookup --id", " NEW york").expect(t, 0, "America/New_York\n", "idm", "key=place")
	invoke(t, "lookup --at 0,0").expect(t, exitNoMatch, "", "no match")
	if said := invoke(t, "lookup --id Atlantis --quiet").expect(t, exitNoMatch, "").err.String(); said != "" {
		t.Errorf("--quiet said %q", said)
	}
}

func TestOverlapRules(t *testing.T) {
	const both = "lookup --at 41.903,12.453 --value place --overlap "
	invoke(t, both+"smallest").expect(t, 0, "Vatican City\n", "the smallest box wins")
	invoke(t, both+"first").expect(t, 0, "Rome\n", "the first row wins")
	invoke(t, both+"all").expect(t, 0, "Rome\nVatican City\n")
	invoke(t, both+"error").expect(t, exitError, "", "2 rows match (line 6, line 7)")
	invokeOn(t, "id,value\nA,1\n,2\na,3\nb,4\n", "--id a --overlap all").expect(t, 0, "1\n3\n", "2 rows share their key", "1 row (line 3): no key")
}

func TestTheGatesEngine(t *testing.T) {
	const table = "id,value\nnorth,7\nsouth,0\n"
	invokeOn(t, table, "--id south --engine gates --level none --params paper").expect(t, 0, "0\n", "gates, paper parameters, level none", "keys 14.8 MiB")
	shown := (&invocation{stdin: table, terminal: true}).run(t.Context(), "lookup --data - --id east --engine gates")
	shown.expect(t, exitNoMatch, "", "bootstraps:")
	if piped := invokeOn(t, table, "--id north --engine gates").expect(t, 0, "7\n"); strings.Contains(piped.err.String(), "\r") {
		t.Errorf("a progress bar was drawn into a pipe: %q", &piped.err)
	}
}

func TestALongGatesLookupWarnsAndCanBeInterrupted(t *testing.T) {
	for _, c := range []struct {
		rows         int
		signal, want string
	}{{2000, "warning:", " h at"}, {20, "bootstraps: ", "velopir: interrupted"}} {
		ctx, interrupt := context.WithCancel(t.Context())
		i := &invocation{stdin: "id,value\n" + strings.Repeat("a,"+strings.Repeat("x", 60)+"\n", c.rows), terminal: true}
		i.err.onWrite = func(said string) {
			if strings.Contains(said, c.signal) && (c.rows > 20 || strings.Contains(said, "%")) {
				interrupt()
			}
		}
		i.run(ctx, "lookup --data - --key id --id a --engine gates --level none").expect(t, exitInterrupted, "", c.want)
		interrupt()
	}
}

func TestTheEstimateIsNearTheCount(t *testing.T) {
	for _, circuit := range velopir.Circuits() {
		ran := invokeOn(t, "id,value\na,x\nb,y\n", "--id a --engine gates --json --circuit "+string(circuit)).outcome(t).Bootstraps
		if got := estimateBootstraps(velopir.Public{Mode: velopir.IdM, Rows: 2, LocationBits: 1, ValueBits: 8}, circuit); got != ran {
			t.Errorf("%s: estimated %d bootstraps, but %d ran", circuit, got, ran)
		}
		variant, err := algorithm.NewVariant(engine.Circuit(circuit), 0)
		if err != nil {
			t.Fatal(err)
		}
		for name, mode := range algorithm.Modes {
			whole := algorithm.Lookup{Mode: mode, Rows: 500, LocationBits: 16, ValueBits: 8, Selection: algorithm.FirstMatch, Variant: variant}
			count := whole.Circuit(algorithm.LevelAll).Bootstraps()
			got := estimateBootstraps(velopir.Public{Mode: velopir.Mode(name), Rows: 500, LocationBits: 16, ValueBits: 8}, circuit)
			if off := float64(got)/float64(count) - 1; off < -0.03 || off > 0.03 {
				t.Errorf("%s, %s: estimated %d bootstraps, counted %d", circuit, name, got, count)
			}
		}
	}
}

func TestAMeasuredPaceIsProjectedOnce(t *testing.T) {
	var said output
	p := progress{console: &console{err: stream{Writer: &said}}, start: time.Now().Add(-time.Hour)}
	p.update(100, 5000)
	p.update(200, 5000)
	if got := said.String(); strings.Count(got, "\n") != 1 || !strings.Contains(got, "takes 50.0 h") {
		t.Errorf("it said %q", got)
	}
}

func TestBlurredRowsAreNamedWithTheFlagThatMendsThem(t *testing.T) {
	const points = "lat,lon,name\n50,6,gate\n10,10,far\n50.001,6,door\n"
	if said := invokeOn(t, points, "--at 50.001,6").expect(t, 0, "door\n").err.String(); strings.Contains(said, "warning") {
		t.Errorf("the default said %s", said)
	}
	invokeOn(t, points, "--at 50.001,6 --bits 16 --quiet").expect(t, 0, "gate\n", "2 (line 2, line 4); --bits 18 mends them")
	invokeOn(t, points, "--at 50.001,6 --bits 18").expect(t, 0, "door\n", "217 m (18 bits)")
	const boxes = "south,north,west,east,name\n1,1.001,1,2,thin\n3,3.00000001,3,4,hair\n"
	invokeOn(t, boxes, "--at 1.0005,1.5").expect(t, 0, "thin\n", "1 (line 3); no --bits mends them")
	invokeOn(t, boxes, "--at 1.0005,1.5 --bits 16").expect(t, exitNoMatch, "", "--bits 18 mends all but 1")
	// 16 bits keep the hairline, which straddles a rounding boundary, and every finer grid loses it.
	const crossed = "south,north,west,east,name\n10.003906249,10.003906251,1,2,hair\n30.0001,30.002,3,4,thin\n"
	invokeOn(t, crossed, "--at 30.001,3.5 --bits 16").expect(t, exitNoMatch, "", "1 (line 3); --bits 17 mends them, and blurs 1 other row")
	invokeOn(t, crossed, "--at 30.001,3.5 --bits 17").expect(t, 0, "thin\n")
}

func TestValuesAreExactUnlessShownOnATerminal(t *testing.T) {
	const value = "é\x1b[2J\u009b\x7f\u202e<a>\nb"
	const table = "id,\"na\x1b[1mme\"\nx,\"" + value + "\"\n"
	invokeOn(t, table, "--id x --key 1 --value 2").expect(t, 0, value+"\n", `na\x1b[1mme`)
	shown := func(line string) *invocation {
		return (&invocation{stdin: table, terminal: true}).run(t.Context(), "lookup --data - --id x --key 1 "+line)
	}
	asJSON := shown("--value 2 --json")
	if got := asJSON.outcome(t).Values; !slices.Equal(got, []string{value}) {
		t.Errorf("--json gave %q", got)
	}
	for _, i := range []*invocation{shown("--value 2").expect(t, 0, `é\x1b[2J\u009b\x7f\u202e<a>\nb`+"\n"), asJSON, shown("--value absent")} {
		if all := i.out.String() + i.err.String(); strings.ContainsAny(all, "\x1b\u009b\x7f\u202e") {
			t.Errorf("%q wrote %q", i.args, all)
		}
	}
}

func TestValuesThatAreNotUTF8(t *testing.T) {
	const table, xor = "id,value\nx,é\nx,AA\n", "\x82\xe8"
	invokeOn(t, table, "--id x --overlap xor").expect(t, 0, xor+"\n")
	(&invocation{stdin: table, terminal: true}).run(t.Context(), "lookup --data - --id x --overlap xor").expect(t, 0, `\x82\xe8`+"\n")
	if got := invokeOn(t, table, "--id x --overlap xor --json").outcome(t).ValuesBase64; len(got) != 1 || string(got[0]) != xor {
		t.Errorf("--json gave %q", got)
	}
}

func TestJSON(t *testing.T) {
	hit := invokeOn(t, "lat,lon,name\n1,2,a\n,,b\n1,2,c\n", "--at 1,2 --bits 16 --json --engine direct")
	for _, want := range []string{
		`{"format":1,"found":true,"values":["a"],"mode":"cov","engine":"direct","params":"modern","overlap":"smallest","table_version":"`,
		`"bits":16,"resolution_metres":869.6875,"file":{"name":"standard input","format":"CSV"`, `{"role":"value","name":"name"}`,
		`"rows":2,"left_out":[{"reason":"no coordinates","count":1,"first_lines":[3]}],"overlapping_rows":2,"blurred_rows":0`,
		`"server":`, `"bytes":{"keys":0,"query":16480,"reply":8288,"table":`,
	} {
		if !strings.Contains(hit.out.String(), want) {
			t.Errorf("%s lacks %s", &hit.out, want)
		}
	}
	if miss := invoke(t, "lookup --id Atlantis --json"); miss.code != exitNoMatch || !strings.Contains(miss.out.String(), `"found":false,"values":[]`) {
		t.Errorf("a miss gave %d with %s", miss.code, &miss.out)
	}
}

func TestEachOptionOfTheReaderHasAFlag(t *testing.T) {
	path := writeFile(t, "odd.txt", "a!b!c!d!e!f\n1!2!3!4!\xbc\xad\xbf\xef!k\n")
	const line = "lookup --encoding cp949 --delimiter ! --value e "
	invoke(t, line+"--at 1.5,3.5 --south a --north b --west c --east d --data", path).expect(t, 0, "서울\n")
	invoke(t, line+"--at 4,1 --lat d --lon a --mode cov --data", path).expect(t, 0, "서울\n")
	invoke(t, line+"--id K --key f --data", path).expect(t, 0, "서울\n")
	invoke(t, "lookup --encoding cp949 --delimiter ! --header none --id f --key 6 --value 5 --data", path).expect(t, 0, "e\n")

	flags := newLookupCommand(&console{}).Flags()
	for _, field := range reflect.VisibleFields(reflect.TypeFor[userfile.Options]()) {
		name := strings.ToLower(regexp.MustCompile(`\B[A-Z]`).ReplaceAllString(field.Name, "-$0"))
		setByCommands := name == "prefer-polygons" || name == "searchable"
		if flags.Lookup(name) == nil && !setByCommands {
			t.Errorf("there is no flag --%s", name)
		}
	}
}
