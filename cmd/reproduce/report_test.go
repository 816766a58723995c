package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/velopir/internal/harness/report/reporttest"
)

func TestReportAndCompareCommands(t *testing.T) {
	lab, experiment := reporttest.Small(), reporttest.EndToEnd(reporttest.Sweep(reporttest.Query(1), "level=none,all"))
	before, plots, empty := lab.Folder(t, experiment), t.TempDir(), t.TempDir()
	lab.Gate /= 2
	after := lab.Folder(t, experiment)
	for _, c := range []struct {
		args []string
		code int
		want string
	}{
		{[]string{"report", "--results", before, "--plots", plots}, 0, "Table 4"},
		{[]string{"report", after}, 0, "Table 4"},
		{[]string{"report", before, after}, exitFailed, "one results folder"},
		{[]string{"report", before, "--results", after}, exitFailed, "one results folder"},
		{[]string{"report", "--results", empty}, exitFailed, "no results in " + empty},
		{[]string{"compare", before, after}, 0, "−50.0%"},
		{[]string{"compare", before, empty}, exitFailed, "no results in " + empty},
		{[]string{"compare", before}, exitFailed, "two results folders"},
	} {
		var out bytes.Buffer
		if code := execute(t.Context(), c.args, &out, &out); code != c.code || !strings.Contains(out.String(), c.want) {
			t.Errorf("%v exits with %d, want %d and %q in\n%s", c.args, code, c.code, c.want, &out)
		}
	}
	if _, err := os.Stat(filepath.Join(plots, "fig7.pdf")); err != nil {
		t.Error(err)
	}
}
