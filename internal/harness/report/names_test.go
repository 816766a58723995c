package report_test

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/internal/harness/report"
	"example.org/velopir/internal/harness/report/reporttest"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
)

// times is an experiment with a table and a plot named times, which bear its name as their title.
func times(name string, row int) reporttest.Experiment {
	e := reporttest.New(name, spec.Query, "", reporttest.Sweep(reporttest.Query(row), "engine=direct"))
	e.Spec.Title = "Of " + name
	e.Spec.Outputs = []spec.Output{{Kind: spec.Table, Name: "times"}, {Kind: spec.Plot, Name: "times", X: "M"}}
	return e
}

// wantOwners checks whose numbers each name has; "" is for none.
func wantOwners(t *testing.T, files map[string]string, owners map[string]string) {
	t.Helper()
	for name, owner := range owners {
		for _, path := range []string{"tables/" + name + ".tex", "plots/" + name + ".figure.tex"} {
			if text, exists := files[path]; exists != (owner != "") || exists && !strings.Contains(text, "Of "+owner) {
				t.Errorf("%s should be of %q, and is\n%s", path, owner, text)
			}
		}
	}
}

func TestAnOutputKeepsItsNameForGood(t *testing.T) {
	for _, olderThanLedgers := range []bool{false, true} {
		lab := reporttest.Small()
		dir := lab.Folder(t, times("second", 0))
		build(t, dir)
		if olderThanLedgers {
			if err := os.Remove(filepath.Join(dir, "outputs.json")); err != nil {
				t.Fatal(err)
			}
		}
		lab.Write(t, dir, times("first", 2))
		printed, files := build(t, dir)
		wantOwners(t, files, map[string]string{"times": "second", "times-2": "first"})
		if want := "The table times of first is written as times-2, because second had that name first."; !strings.Contains(printed, want) {
			t.Errorf("%q is missing from\n%s", want, printed)
		}

		if err := results.Discard(dir, "second"); err != nil {
			t.Fatal(err)
		}
		lab.Write(t, dir, times("a", 1))
		_, files = build(t, dir)
		wantOwners(t, files, map[string]string{"times": "", "times-2": "first", "times-3": "a"})
		for path := range files {
			if strings.Contains(path, "second") || strings.Contains(path, "times.") {
				t.Errorf("%s is no longer made, and still there", path)
			}
		}
	}
}

func TestOnlyOurOwnStaleFilesAreRemoved(t *testing.T) {
	lab := reporttest.Small()
	dir, other := lab.Folder(t, times("mine", 0), reporttest.New("counts", spec.Nothing, "")), lab.Folder(t, times("theirs", 2))
	build(t, dir)
	for _, err := range []error{
		report.Build(report.Options{Results: other, Plots: filepath.Join(dir, "plots"), Out: io.Discard}),
		os.WriteFile(filepath.Join(dir, "tables", "notes.txt"), []byte("kept"), 0o666), results.Discard(dir, "mine"),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	_, files := build(t, dir)
	if files["tables/times.tex"] != "" || files["tables/notes.txt"] != "kept" || !strings.Contains(files["plots/times.figure.tex"], "Of theirs") {
		t.Errorf("the stale table is left, or another's file is gone: %v", slices.Sorted(maps.Keys(files)))
	}
}

func TestNamesStayInTheirFolder(t *testing.T) {
	e := times("mine", 0)
	e.Spec.Outputs = []spec.Output{{Kind: spec.Table, Name: "verdicts"}, {Kind: spec.Table, Name: "../up"}}
	dir := reporttest.Small().Folder(t, e)
	if _, files := build(t, dir); files["tables/verdicts-2.csv"] == "" || files["tables/---up.csv"] == "" {
		t.Errorf("got %v", slices.Sorted(maps.Keys(files)))
	}
	for _, damaged := range []string{`{`, `{"format": 2}`, `{"format": 1, "outputs": [null]}`, `{"format": 1, "outputs": [{"kind": "table", "name": "../mine"}]}`} {
		if err := os.WriteFile(filepath.Join(dir, "outputs.json"), []byte(damaged), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := report.Build(report.Options{Results: dir, Plots: dir, Out: io.Discard}); err == nil || !strings.Contains(err.Error(), "outputs.json") {
			t.Errorf("%s gives %v", damaged, err)
		}
	}
}
