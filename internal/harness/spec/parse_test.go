package spec

import (
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/accel"
	"example.org/velopir/internal/numeral"
)

func parse(t *testing.T, text, profile string) Spec {
	t.Helper()
	s, err := Parse([]byte(text), filepath.Join("dir", "mine.yaml"), profile)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestFaultsNameFileLineAndChoices(t *testing.T) {
	const good = "axes: {dataset: gdacs}\n"
	for text, want := range map[string]string{
		"":                                   "s.yaml: the spec is empty",
		"- a":                                "s.yaml:1: expected keys with values",
		"title: x\naxes: {a: [\n":            "s.yaml:2: did not find",
		good + "---\n" + good:                "s.yaml: a file holds one spec",
		good + "repeat: 3":                   `s.yaml:2: unknown key "repeat"; choose from format, name,`,
		good + "axes: {M: 1}":                "s.yaml:2: axes was already given on line 1",
		good + "format: 2":                   `s.yaml:2: unknown format "2"; choose from 1`,
		good + "run: walk":                   `s.yaml:2: unknown run "walk"; choose from query, protocol`,
		good + "name: ../up":                 `s.yaml:2: bad name "../up"`,
		good + "seed: -1":                    `s.yaml:2: bad seed "-1"`,
		good + "repeats: 0":                  `s.yaml:2: bad repeats "0"; give a whole number from 1`,
		good + "repeats: [1, 2]":             "s.yaml:2: expected a single value",
		good + "cases: [{level: []}]":        "s.yaml:2: the list is empty",
		good + "cases:\n- level: [all,\n x]": `s.yaml:4: unknown level "x"; choose from none, outermost, outer+mid, all`,
		good + "cases:\n- np: 2":             `s.yaml:3: unknown axis "np"; choose from dataset, mode, params, M,`,
		good + "cases:\n- l_I: 33":           `s.yaml:3: bad l_I "33"; give a whole number from 1 to 32, or auto`,
		good + "cases:\n- mode: idm":         "s.yaml:3: gdacs has no mode idm; choose from cov",
		good + "cases:\n- M: [9, 10]":        "s.yaml:3: bad M 10 for gdacs; give a whole number from 1 to 9",
		good + "cases:\n- overlap: all":      "s.yaml:3: the overlap rule",
		good + "profiles:\n  fast: {}":       `s.yaml:3: unknown key "fast"; choose from smoke, quick, full`,
		good + "outputs: [fig9]":             `s.yaml:2: unknown output "fig9"; choose from table2,`,
		good + "outputs:\n- plot: p":         "s.yaml:3: a plot needs x",
		good + "outputs:\n- table: table4":   "s.yaml:3: table4 is a built-in output",
		good + "files: {gdacs: {path: x}}":   "s.yaml:2: gdacs is a built-in dataset",
		good + "files: {f: {key: x}}":        "s.yaml:2: the file needs a path",
		"title: x":                           "s.yaml:1: the axis dataset is missing; choose from covid-kor,",
		"axes: {dataset: synthetic}":         "s.yaml:1: synthetic data need the axes mode and M",
		"run: circuit\naxes: {op: sum}":      "s.yaml:2: op sum needs the axis M",

		good + "profiles:\n  full:\n    axes: {M: x}":         `s.yaml:4: bad M "x"`,
		good + "cases:\n- {engine: direct, backend: lattigo}": "s.yaml:3: the backend",
	} {
		if _, err := Parse([]byte(text), "s.yaml", Quick); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestAFileNameThatCannotNameResults(t *testing.T) {
	const text, path = "axes: {dataset: gdacs}\n", "my spec.yaml"
	if _, err := Parse([]byte(text), path, Quick); err == nil || !strings.Contains(err.Error(), "name: my-spec") {
		t.Errorf("got %v", err)
	}
	if s, err := Parse([]byte(text+"name: mine"), path, Quick); err != nil || s.Name != "mine" {
		t.Errorf("with a name: got %q and %v", s.Name, err)
	}
}

func TestFilesAndOutputs(t *testing.T) {
	s := parse(t, `
files:
  towns: {path: towns.csv, value: name}
axes: {dataset: towns}
outputs:
  - {table: times, rows: M, columns: level}
  - {plot: times, x: M, series: [level], log: y, value: busy}
`, Quick)
	want := []Output{
		{Kind: Table, Name: "times", Value: "seconds", Rows: []string{"M"}, Columns: "level"},
		{Kind: Plot, Name: "times", Value: "busy", X: "M", Series: []string{"level"}, LogY: true},
	}
	file := File{filepath.Join("dir", "towns.csv"), map[string]string{"value": "name"}}
	if s.Name != "mine" || !reflect.DeepEqual(s.Outputs, want) || !reflect.DeepEqual(s.Files["towns"], file) {
		t.Errorf("got %+v", s)
	}
}

func TestHashFollowsWhatIsMeasured(t *testing.T) {
	const text = "axes: {dataset: gdacs, level: none}\n"
	base := parse(t, text, Quick).Hash()
	for other, same := range map[string]bool{
		"# a comment\ntitle: T\noutputs: [table4]\naxes: {level: [none], dataset: gdacs}": true,
		text + "profiles: {full: {repeats: 9}}":                                           true,
		text + "seed: 2":                                                                  false,
		text + "cases: [{M: 2}]":                                                          false,
	} {
		if got := parse(t, other, Quick).Hash() == base; got != same {
			t.Errorf("%q: the same hash is %t", other, got)
		}
	}
}

func TestEveryBackendCanBeChosen(t *testing.T) {
	if got := (Spec{}).Choices("backend"); !slices.Equal(got, numeral.Strings(accel.Names())) {
		t.Errorf("specs offer %v, but the backends are %v", got, numeral.Strings(accel.Names()))
	}
}

func FuzzParse(f *testing.F) {
	f.Add("run: circuit\naxes: &a {op: [eq, sum], l_I: 4, M: 2, l_S: 1}\ncases: [*a]\nprofiles: {quick: {axes: *a}}")
	f.Add("axes: &a {dataset: *a}\noutputs: [{plot: [x]}, ~]\nfiles: {a: ~}\nrepeats: ~")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse([]byte(text), "s.yaml", Quick)
		if err != nil {
			return
		}
		if entries, err := s.Expand(nil); err != nil || len(entries) == 0 && s.Run != Nothing {
			t.Errorf("a spec that parses expands to %d entries and %v", len(entries), err)
		}
	})
}
