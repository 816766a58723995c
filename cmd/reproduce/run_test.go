package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"example.org/velopir/internal/version"
)

// inEmptyFolder gives a test what a new user has: no data, no cache and no downloads.
func inEmptyFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData", "VELOPIR_DATA"} {
		t.Setenv(name, t.TempDir())
	}
	t.Setenv("VELOPIR_OFFLINE", "1")
}

// expect runs a command line, checks its exit code and that it prints each text, and returns all that it printed.
func expect(t *testing.T, line string, code int, texts ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	got := execute(t.Context(), strings.Fields(line), &stdout, &stderr)
	printed := stdout.String() + stderr.String()
	unwrapped := strings.Join(strings.Fields(printed), " ")
	if got != code || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(unwrapped, text) }) {
		t.Fatalf("reproduce %s: exit %d, want %d and %q in:\n%s", line, got, code, texts, printed)
	}
	return printed
}

func fileText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestCommandsThatWriteNothing(t *testing.T) {
	inEmptyFolder(t)
	expect(t, "--version", 0, "reproduce "+version.String())
	expect(t, "list", 0, "end-to-end", "table4")
	expect(t, "datasets", 0, "weather-usa", "stand-in", "pir_weather_data_unique.csv")
	expect(t, "backends", 0, "portable", "lattigo")
	expect(t, "completion bash", 0, "__start_reproduce")
	expect(t, "__complete run tab", 0, "table4")
	expect(t, "__complete run --set level=none,", 0, "level=none,all")
	expect(t, "run table4 --dry-run --set dataset=gdacs --set level=none", 0, "873", "MiB", "1 sample to take")
	expect(t, "run direct --dry-run --data . --set engine=direct --set dataset=gdacs,covid-kor --set mode=idm --set batch=4", 0,
		"not found in ., and downloads are off", "--set dataset=gdacs has no effect", "--set batch=4 has no effect")
	for line, message := range map[string]string{
		"run fig9":                      "choose from counts, gate,",
		"run absent.yaml":               "absent.yaml",
		"run --profile fast":            "choose from smoke, quick, full",
		"run --shard 3/2":               "write K/N",
		"run --set np=2":                "choose from dataset,",
		"run sum --set dataset=gdacs":   "none of these experiments has that axis",
		"run sum --backend cuda":        "choose from cpu, lattigo, gpu",
		"run --data absent":             "not a folder",
		"run scaling --set M=100000000": "TiB of memory",
	} {
		expect(t, line, exitFailed, message)
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("they left %v", left)
	}
}

func TestRunAddRerunAndMeasureAfresh(t *testing.T) {
	inEmptyFolder(t)
	const line, path = "run direct --profile smoke --set engine=direct --set dataset=gdacs", "results/smoke/direct.csv"
	if printed := expect(t, line, 0, "--data"); strings.Count(printed, "Generated stand-ins") != 1 || strings.Contains(printed, "no effect") {
		t.Errorf("the stand-in should be explained once, and no setting be called idle:\n%s", printed)
	}
	first := fileText(t, path)
	expect(t, line+" --set repeats=2 --plots "+path, exitFailed, "choose another folder with --plots")
	expect(t, line, 0, "already complete", "--fresh")
	expect(t, line+" --set n_p=4096", 0, "oversubscribed")
	added, kept := strings.CutPrefix(fileText(t, path), first)
	if !kept || strings.Count(added, "\n") != 1 || !strings.HasPrefix(added, "gdacs,stand-in,") || !strings.Contains(added, ",true,true,") {
		t.Errorf("after %q came %q", first, added)
	}
	expect(t, "run direct --results results/smoke --set dataset=gdacs", exitFailed, "the profile differs", "--fresh")
	expect(t, "run counts --results results/smoke --dry-run", 0, "also holds direct, of another build, machine or profile")
	expect(t, line+" --fresh", 0)
	if fresh := fileText(t, path); fresh == first || strings.Count(fresh, "\n") != 2 {
		t.Errorf("afresh: %q", fresh)
	}
	folder, _ := os.Getwd()
	if record := fileText(t, "results/smoke/direct.run.json"); strings.Contains(record, filepath.Dir(folder)) {
		t.Errorf("the record holds a path:\n%s", record)
	}
}

func TestAShardThatCouldNotBeMergedIsRefusedUpFront(t *testing.T) {
	inEmptyFolder(t)
	const line = "run direct --profile smoke --set engine=direct --set dataset=gdacs --shard "
	expect(t, line+"1/2", 0)
	expect(t, line+"2/2 --set repeats=2", exitFailed, "shard-1-of-2", "different experiments or settings")
	expect(t, line+"2/2 --set repeats=2 --fresh --dry-run", 0)
	expect(t, line+"2/2 --dry-run", 0)
}

func TestDefaultFolders(t *testing.T) {
	for results, want := range map[string]string{"": "results/quick plots/quick", "results/reference/": "results/reference plots/reference", "out": "out out/plots"} {
		f := folders{results: results, profile: "quick"}
		if err := f.settle(); err != nil || filepath.ToSlash(f.results+" "+f.plots) != want {
			t.Errorf("--results %q: got %+v and %v, want %s", results, f, err, want)
		}
	}
}

func TestTheBuildsIdentityCoversAllThatMeasures(t *testing.T) {
	packages, err := exec.Command("go", "list", "-deps", "example.org/velopir/experiments").Output()
	if err != nil {
		t.Fatal(err)
	}
	measureNothing := []string{"internal/version", "internal/numeral"}
	for name := range strings.FieldsSeq(string(packages)) {
		if dir, ours := strings.CutPrefix(name, "example.org/velopir/"); ours && !slices.Contains(measureNothing, dir) {
			if _, err := fs.Stat(version.Source, dir); err != nil {
				t.Errorf("source.go does not embed %s", dir)
			}
		}
	}
}

func TestListAndDryRunFitEightyColumns(t *testing.T) {
	inEmptyFolder(t)
	for _, line := range []string{"list", "run table4 direct --profile smoke --dry-run"} {
		for printed := range strings.Lines(expect(t, line, 0)) {
			if utf8.RuneCountInString(printed) > 81 && !strings.Contains(printed, "https://") {
				t.Errorf("reproduce %s prints %q", line, printed)
			}
		}
	}
}

func TestAnEstimateForAClusterOpensNoDevice(t *testing.T) {
	inEmptyFolder(t)
	printed := expect(t, "run sum --backend GPU --device absent --set M=64 --set repeats=100 --estimate --shard 1/2", 0)
	var seconds, memory int
	if _, err := fmt.Sscanf(printed, "%d %d\n", &seconds, &memory); err != nil || seconds < 10 || memory < 100<<20 {
		t.Errorf("for over 100,000 bootstraps it prints %q (%v)", printed, err)
	}
}
