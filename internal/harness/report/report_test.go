package report_test

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/internal/harness/report"
	"example.org/velopir/internal/harness/report/reporttest"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// build returns what is printed, and every file of the folder by its path within.
func build(t *testing.T, dir string) (printed string, files map[string]string) {
	t.Helper()
	var out bytes.Buffer
	if err := report.Build(report.Options{Results: dir, Plots: filepath.Join(dir, "plots"), Out: &out}); err != nil {
		t.Fatal(err)
	}
	files = map[string]string{}
	if err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, path))
		files[path] = string(data)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(out.String()), " "), files
}

func TestEveryOutputWithTheSameBytesEachTime(t *testing.T) {
	folder := func() string {
		dir := reporttest.Small().Folder(t, reporttest.All()...)
		facts := results.Facts{Datasets: []results.DatasetFacts{{DataFile: results.DataFile{Dataset: "gdacs", Mode: velopir.CoV, Data: spec.StandIn}, M: 9}}}
		if err := results.WriteFacts(dir, facts); err != nil {
			t.Fatal(err)
		}
		return dir
	}
	printed, first := build(t, folder())
	_, second := build(t, folder())
	size := 0
	for path, data := range first {
		size += len(data)
		if data != second[path] {
			t.Errorf("%s differs between two builds", path)
		}
	}
	if size > 4<<20 {
		t.Errorf("the output takes %d bytes", size)
	}
	for _, name := range spec.Builtins {
		paths := []string{"tables/" + name + ".txt", "tables/" + name + ".csv", "tables/" + name + ".md", "tables/" + name + ".tex"}
		if strings.HasPrefix(name, "fig") {
			paths = []string{"plots/" + name + ".pdf", "plots/" + name + ".svg", "plots/" + name + ".png"}
		}
		if slices.ContainsFunc(paths, func(path string) bool { return first[path] == "" }) {
			t.Errorf("one of %v is missing", paths)
		}
	}
	if !strings.Contains(first["plots/fig7.pdf"], "/CreationDate (D:19700101000000") {
		t.Error("the PDF carries the clock's time")
	}
	for _, want := range []string{"Table 4: Server time", "supported by the model only", "A stand-in took the place of: gdacs.", "report.html"} {
		if !strings.Contains(printed, want) {
			t.Errorf("%q is not printed", want)
		}
	}
	if page := first["report.html"]; strings.Count(page, `src="`) != strings.Count(page, `src="data:`) || !strings.Contains(page, "Invented Duo") {
		t.Error("the page needs another file, or lacks the machine")
	}
	inOrder(t, first["report.html"], "The headline speed-up", "<nav>", "The main result", `href="#verdicts"`, "</nav>", `id="table-table4"`, `id="figure-fig7"`, `id="verdicts"`, `id="figure-fig8"`)
}

func inOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		var found bool
		if _, text, found = strings.Cut(text, part); !found {
			t.Errorf("%q is missing or too early, of %q", part, parts)
		}
	}
}

func TestOwnFolderHasNoVerdicts(t *testing.T) {
	printed, files := build(t, reporttest.Small().Folder(t, times("mine", 1), reporttest.Gate()))
	inOrder(t, files["report.html"], `id="table-times"`, `id="table-gate"`)
	if _, written := files["tables/verdicts.csv"]; written || strings.Contains(printed+files["report.html"], "Verdicts on") {
		t.Errorf("the report speaks of verdicts:\n%s", printed)
	}
}

func TestGapsAreNamed(t *testing.T) {
	lab := reporttest.Small()
	lab.Shard = results.Shard{Index: 2, Count: 3}
	dir := lab.Folder(t, reporttest.EndToEnd(reporttest.Sweep(reporttest.Query(1), "level=none,all")))
	path := filepath.Join(lab.Shard.Dir(dir), "end-to-end.csv")
	samples, err := os.ReadFile(path)
	if err = errors.Join(err, os.WriteFile(path, samples[:len(samples)-9], 0o666)); err != nil { // a torn last line
		t.Fatal(err)
	}
	printed, files := build(t, dir)
	const gap = "Incomplete: end-to-end lacks shard 1/3, 3/3, and 1 sample in 1 of its 2 configurations."
	for name, text := range map[string]string{"the terminal": printed, "the page": files["report.html"], "a table": files["tables/table4.tex"], "a caption": files["plots/fig7.figure.tex"]} {
		if !strings.Contains(text, gap) {
			t.Errorf("%s lacks %q:\n%s", name, gap, text)
		}
	}
	if !strings.Contains(printed, "Not run: direct, fig3,") || !strings.Contains(printed, "Not measured: covid-kor IntV,") {
		t.Errorf("what was not run is not named:\n%s", printed)
	}
}

func TestErrors(t *testing.T) {
	if err := report.Build(report.Options{Results: t.TempDir()}); !errors.Is(err, results.ErrNoResults) {
		t.Errorf("an empty folder gives %v", err)
	}
	dir := reporttest.Small().Folder(t, reporttest.Gate())
	if err := report.Build(report.Options{Results: dir, Plots: filepath.Join(dir, "gate.csv")}); err == nil || !strings.Contains(err.Error(), "gate.csv") {
		t.Errorf("a file in place of the plots' folder gives %v", err)
	}
}

const awkward = `=<script>"x"</script> \end{table} [5%] $a_b^c & #~ Köln 서울 λ Ω`

func awkwardFolder(t *testing.T) string {
	t.Helper()
	lab, query := reporttest.Small(), reporttest.Query(1)
	lab.Machine.Processor = awkward
	other := query
	other.Dataset = awkward
	own := reporttest.New("mine", spec.Query, "", []spec.Config{query, other})
	own.Spec.Title = awkward
	return lab.Folder(t, own, reporttest.EndToEnd(reporttest.Sweep(other, "level=none,all")))
}

func TestUsersTextStaysText(t *testing.T) {
	_, files := build(t, awkwardFolder(t))
	for path, want := range map[string]string{
		"report.html": "=&lt;script&gt;", "plots/mine.svg": "=&lt;script&gt;", "tables/mine.md": "=&lt;script&gt;",
		"tables/table4.tex": `\textbackslash{}end\{table\}`, "plots/mine.figure.tex": `\textbackslash{}end\{table\}`, "tables/mine.csv": `"'=<script>`,
	} {
		if !strings.Contains(files[path], want) || !strings.HasSuffix(path, ".csv") && strings.Contains(files[path], "<script>") {
			t.Errorf("%s lacks %q, or has the raw text:\n%s", path, want, files[path])
		}
	}
}

// pdflatex sets a document of two columns, and returns what TeX says.
func pdflatex(t *testing.T, dir, body string) string {
	t.Helper()
	if exec.Command("kpsewhich", "booktabs.sty").Run() != nil {
		t.Skip("needs pdflatex with booktabs")
	}
	command := exec.Command("pdflatex", "-halt-on-error", "-draftmode",
		`\documentclass[twocolumn]{article}\usepackage{booktabs,graphicx}\graphicspath{{plots/}}\begin{document}`+body+`\end{document}`)
	command.Dir = dir
	out, err := command.CombinedOutput()
	if err != nil {
		t.Errorf("%v\n%s", err, out)
	}
	return string(out)
}

func TestLaTeXCompiles(t *testing.T) {
	dir := awkwardFolder(t)
	_, files := build(t, dir)
	var body string
	for path := range files {
		if strings.HasSuffix(path, ".tex") {
			body += `\input{` + path + `}\clearpage`
		}
	}
	pdflatex(t, dir, body)
}

// A table that is wider than the page is shrunk, and verdicts.tex has the most text.
func TestVerdictsFitThePageAtTheirFontSize(t *testing.T) {
	dir := reporttest.Small().Folder(t, reporttest.EndToEnd(reporttest.Sweep(reporttest.Query(1), "level=none,all")))
	build(t, dir)
	log := pdflatex(t, dir, `\renewcommand\resizebox[3]{#3}\hfuzz=1pt\input{tables/verdicts.tex}`)
	if strings.Contains(log, "Overfull \\hbox") || strings.Contains(log, "Float too large") {
		t.Error(log)
	}
}
