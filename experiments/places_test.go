package experiments

import (
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/harness/synthetic"
	"example.org/velopir/velopir"
)

func TestTilesAndTheDownloadAnswerInEveryMode(t *testing.T) {
	samples := run(t, ownSpec(t, "axes: {dataset: synthetic, M: 30, l_S: 64, mode: [intv, cov, idm, polygon, nearest], K: 3, engine: [tiles, download]}"))
	if len(samples) != 10 {
		t.Fatalf("got %d samples", len(samples))
	}
	for i := 0; i < len(samples); i += 2 {
		tiles, download := samples[i], samples[i+1]
		if min(tiles.QueryBytes, tiles.ReplyBytes, tiles.PublicBytes) == 0 || tiles.DownloadBytes != download.DownloadBytes || (tiles.K == 3) != (tiles.Mode == velopir.Nearest) {
			t.Errorf("tiles: %+v", tiles)
		}
		if download.Engine != spec.Download || download.QueryBytes != 0 || download.ReplyBytes != download.DownloadBytes || download.ReplyBytes == 0 || download.ReplyBytes >= download.DataBytes {
			t.Errorf("download: %+v", download)
		}
	}
}

func TestPolygonsOfAUsersFile(t *testing.T) {
	const shapes = "name,wkt\nisle,\"POLYGON((0 0,4 0,0 4,0 0))\"\nbroken,POLYGON((\nreef,\"POLYGON((4 4,4 1,1 4,4 4))\"\n"
	samples := run(t, ownSpec(t, "files: {f: {path: f.csv, value: name, skip-bad-rows: true}}\naxes: {dataset: f, mode: polygon, engine: [tiles, download]}", "f.csv", shapes))
	if len(samples) != 2 || samples[0].M != 2 || samples[1].Mode != velopir.InPolygon {
		t.Errorf("got %+v", samples)
	}
}

func TestADownloadOfAnotherTableIsAWrongAnswer(t *testing.T) {
	b, key := newBench(nil), tableKey{shape: synthetic.Shape{Mode: velopir.IdM, Rows: 1, LocationBits: 1, ValueBits: 64}}
	table, err := b.load(key)
	must(t, err)
	key.seed++
	other, err := b.load(key)
	must(t, err)
	q := pickQuestion(table.Table, spec.Config{}, rand.New(rand.NewPCG(1, 1)))
	if err := (download{table, other.unpack}).ask(t.Context(), &trial{Job: &Job{}}, q); !errors.Is(err, errWrongAnswer) {
		t.Errorf("got %v", err)
	}
}

func TestDistancesAreChecked(t *testing.T) {
	q := question{answer: velopir.Answer{Values: []string{"a"}, Metres: []float64{830}}}
	for metres, right := range map[float64]bool{830.1: true, 831: false} {
		if err := q.check(velopir.Answer{Values: []string{"a"}, Metres: []float64{metres}}, nil); (err == nil) != right {
			t.Errorf("%v m for 830: got %v", metres, err)
		}
	}
}

// TestPlacesSpansItsSizes measures the rows of a small table of each mode, and scales up.
func TestPlacesSpansItsSizes(t *testing.T) {
	for profile, largest := range map[string]float64{spec.Quick: 100e6, spec.Full: 1 << 30} {
		p, err := expanded(t, builtins(t, profile, "places"), Options{})
		must(t, err)
		rows := map[velopir.Mode][]int{}
		keys := map[velopir.Mode]tableKey{}
		for _, job := range p.Experiments[0].Jobs {
			rows[job.Config.Mode], keys[job.Config.Mode] = append(rows[job.Config.Mode], job.M), job.table
		}
		for _, mode := range []velopir.Mode{velopir.InPolygon, velopir.Nearest, velopir.IdM} {
			key := keys[mode]
			key.shape.Rows = 100
			table, err := newBench(nil).load(key)
			must(t, err)
			size, err := table.writeCSV(io.Discard)
			must(t, err)
			perRow := float64(size) / 100
			first, last := perRow*float64(rows[mode][0]), perRow*float64(rows[mode][len(rows[mode])-1])
			if first > 1100 || last < 0.9*largest || last > 1.1*largest {
				t.Errorf("%s, %s: from %.0f to %.0f bytes, want 1,000 to %.0f", profile, mode, first, last, largest)
			}
		}
	}
}

func TestOnlyASweepLeavesOutWhatDoesNotFit(t *testing.T) {
	p, err := expanded(t, ownSpec(t, "axes: {dataset: synthetic, mode: idm, engine: tiles, M: [1, 100000000]}"), Options{})
	must(t, err)
	must(t, p.resolve(t.Context()))
	e := p.Experiments[0]
	if notes := strings.Join(p.machineNotes(), " "); len(e.Jobs) != 1 || len(e.Record.Skipped) != 1 || !strings.Contains(notes, "does not fit") {
		t.Errorf("%d jobs, skipping %v, with the notes %q", len(e.Jobs), e.Record.Skipped, notes)
	}
}

func TestALargeTableIsCompiledOnceForAllItsTurns(t *testing.T) {
	p := newTestPlan(t, ownSpec(t, "repeats: 3\naxes: {dataset: synthetic, mode: idm, M: 4, engine: [tiles, download]}"))
	p.hardware.machine.MemoryBytes = p.Experiments[0].Jobs[0].MemoryBytes // it only just fits
	draw, sessions := drawKeys, 0
	defer func() { drawKeys = draw }()
	drawKeys = func(params velopir.Params) keyring {
		sessions++
		return draw(params)
	}
	must(t, p.Run(t.Context(), func(Progress) {}))
	if sessions != 1 {
		t.Errorf("%d sessions were opened", sessions)
	}
}
