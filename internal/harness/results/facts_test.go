package results

import (
	"path/filepath"
	"testing"

	"example.org/velopir/internal/harness/spec"
)

func TestRealFactsOutliveAStandIn(t *testing.T) {
	dir := t.TempDir()
	for _, step := range [][2]string{{spec.StandIn, spec.StandIn}, {spec.Real, spec.Real}, {spec.StandIn, spec.Real}} {
		if err := WriteFacts(dir, Facts{Datasets: []DatasetFacts{{DataFile: DataFile{Dataset: "gdacs", Data: step[0]}}}}); err != nil {
			t.Fatal(err)
		}
		if facts, err := readJSON[Facts](filepath.Join(dir, factsName)); err != nil || facts.Datasets[0].Data != step[1] {
			t.Fatalf("after writing %s: got %+v and %v, want %s", step[0], facts, err, step[1])
		}
	}
}
