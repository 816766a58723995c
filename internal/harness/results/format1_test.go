package results

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// released was written by the first release's `reproduce run`, with an experiment of each
// kind. It is never written again: every release must open it whole.
const released = "testdata/format1"

var releasedSamples = map[string]int{"counts": 0, "gates": 1, "lookups": 2, "noises": 1, "tables": 4}

func TestFormat1FolderOpensWhole(t *testing.T) {
	folder, err := Read(released)
	must(t, err)
	wantReleasedFields(t, factsName, folder.Facts)
	for name, samples := range releasedSamples {
		e := folder.Experiment(name)
		if e == nil || len(e.Samples) != samples || len(e.Missing()) > 0 {
			t.Fatalf("%s: got %+v, want %d samples and none missing", name, e, samples)
		}
		wantReleasedFields(t, name+recordSuffix, e.Records[0])
		wantReleasedCells(t, name, e.Samples)
		for _, s := range e.Samples {
			if s.Engine == "gates" && s.Circuit != "paper" {
				t.Errorf("%s: the release had only the paper's circuit, but a sample has %q", name, s.Circuit)
			}
		}
	}
}

func TestFormat1FolderTakesMoreSamples(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(released)))
	before, err := Read(dir)
	must(t, err)
	record, added := *before.Experiment("tables").Records[0], before.Experiment("tables").Samples[0]
	record.Build.Code, added.Repeat, added.PublicBytes = "later", 3, 321
	log, err := Open(dir, record)
	must(t, err)
	must(t, log.Append(added))
	must(t, log.Close())

	after, err := Read(dir)
	must(t, err)
	samples, kept := after.Experiment("tables").Samples, releasedSamples["tables"]
	if len(samples) != kept+1 || samples[kept].PublicBytes != added.PublicBytes {
		t.Fatalf("got %+v, want the released samples and one more with its newer column", samples)
	}
	wantReleasedCells(t, "tables", samples[:kept])
}

func releasedText(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(released, name))
	must(t, err)
	return string(text)
}

// wantReleasedFields writes what was read, and looks in it for each line of the file.
func wantReleasedFields[T Facts | Record](t *testing.T, name string, read *T) {
	t.Helper()
	written, err := json.MarshalIndent(read, "", " ")
	must(t, err)
	lines := map[string]int{}
	for line := range strings.Lines(string(written)) {
		lines[strings.TrimRight(line, ",\r\n")]++
	}
	for line := range strings.Lines(releasedText(t, name)) {
		line = strings.TrimRight(line, ",\r\n")
		lines[line]--
		if lines[line] < 0 {
			t.Errorf("%s: %s was lost", name, strings.TrimSpace(line))
		}
	}
}

func wantReleasedCells(t *testing.T, name string, samples []Sample) {
	t.Helper()
	for i, s := range samples {
		rows, err := csv.NewReader(strings.NewReader(releasedText(t, name+samplesSuffix))).ReadAll()
		must(t, err)
		if got := cellsUnder(rows[0], s); !slices.Equal(got, rows[i+1]) {
			t.Errorf("%s: got the cells %q, want %q", name, got, rows[i+1])
		}
	}
}
