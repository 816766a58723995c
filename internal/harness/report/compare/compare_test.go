package compare_test

import (
	"strings"
	"testing"

	"example.org/velopir/internal/harness/report/compare"
	"example.org/velopir/internal/harness/report/reporttest"
	"example.org/velopir/internal/harness/results"
)

func TestTables(t *testing.T) {
	folder := func(settings string, change func(*reporttest.Lab)) *results.Folder {
		lab := reporttest.Small()
		change(&lab)
		return reporttest.Read(t, lab.Folder(t, reporttest.EndToEnd(reporttest.Sweep(reporttest.Query(1), settings))))
	}
	same := func(*reporttest.Lab) {}
	for _, c := range []struct {
		settings string
		change   func(*reporttest.Lab)
		want     []string
	}{
		{"level=none", same, []string{"+0.0%", "not significant"}},
		{"level=none", func(l *reporttest.Lab) { l.Gate *= 0.8 }, []string{"−20.0%", "faster in 1 and slower in 0"}},
		{"level=none", func(l *reporttest.Lab) { l.Gate *= 1.5 }, []string{"+50.0%", "B is slower", "faster in 0 and slower in 1"}},
		{"level=none", func(l *reporttest.Lab) { l.Gate, l.Repeats = 1, 1 }, []string{"too few samples in 1"}},
		{"level=none", func(l *reporttest.Lab) { l.Machine.Processor, l.Machine.Kernel = "Other", "avx512" }, []string{"avx2 / avx512", "The machines differ"}},
		{"level=none,all", same, []string{"0 configurations only in A, and 1 only in B"}},
		{"level=all", same, []string{"no measured configuration in common"}},
	} {
		tables, lines, err := compare.Tables(folder("level=none", same), folder(c.settings, c.change))
		if err != nil {
			lines = append(lines, err.Error())
		}
		for _, table := range tables {
			lines = append(lines, table.Rows[0].Shown()...)
		}
		for _, want := range c.want {
			if got := strings.Join(lines, "\n"); !strings.Contains(got, want) {
				t.Errorf("%q is missing from\n%s", want, got)
			}
		}
	}
}
