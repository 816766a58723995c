package results

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/harness/machine"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

var (
	slow = spec.Config{Dataset: "gdacs", Level: velopir.LevelNone, Device: `a "card", 16 GB`, NP: 1}
	fast = spec.Config{Dataset: "gdacs", Level: velopir.LevelAll, NP: 2}
)

func newRecord(planned ...Planned) Record {
	return Record{
		Machine: machine.Machine{Processor: "one", Cores: 2}, Build: Build{Code: "code", Commit: "first"}, SpecHash: "hash",
		Spec: spec.Spec{Name: "e", Run: spec.Protocol, Profile: spec.Quick,
			Files:     map[string]spec.File{"towns": {Options: map[string]string{"value": "name"}}},
			Commands:  map[velopir.Engine]spec.Program{"rival": {SHA256: "args"}},
			ParamSets: map[velopir.Params]tfhe.Params{"mine": tfhe.Paper()},
		},
		Data: []DataFile{{Dataset: "gdacs", SHA256: "sum"}}, Planned: planned,
	}
}

func sample(c spec.Config, repeat int) Sample {
	return Sample{Config: c, Repeat: repeat, Seconds: 0.25, Verified: true, Code: "code", Phases: Phases{PeakMemoryBytes: 12345}, Hardware: newRecord().Machine.Hardware()}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, dir string, record Record, samples ...Sample) {
	t.Helper()
	log, err := Open(dir, record)
	must(t, err)
	for _, s := range samples {
		must(t, log.Append(s))
	}
	must(t, log.Close())
}

func read(t *testing.T, dir string) *Experiment {
	t.Helper()
	folder, err := Read(dir)
	must(t, err)
	return folder.Experiment("e")
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want an error with %q", err, text)
	}
}

func TestAFileTornAnywhereIsMended(t *testing.T) {
	dir, want := t.TempDir(), []Sample{sample(slow, 1), sample(slow, 2)}
	path := filepath.Join(dir, "e.csv")
	write(t, dir, newRecord(), want...)
	whole, err := os.ReadFile(path)
	must(t, err)
	for length := len(whole) - 1; length >= 0; length -= 23 {
		must(t, os.WriteFile(path, whole[:length], 0o600))
		kept := max(0, strings.Count(string(whole[:length]), "\n")-1)
		if got := read(t, dir).Samples; !slices.Equal(got, want[:kept]) {
			t.Fatalf("cut to %d bytes: read %+v", length, got)
		}
		write(t, dir, newRecord(), want[kept:]...)
		if mended, _ := os.ReadFile(path); string(mended) != string(whole) {
			t.Fatalf("cut to %d bytes and resumed:\n%s", length, mended)
		}
	}
}

func TestAnotherRunIsNotMixedIn(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, newRecord(), sample(slow, 1))
	for what, change := range map[string]func(*Record){
		"machine":       func(r *Record) { r.Machine.Cores = 4 },
		"seed":          func(r *Record) { r.Spec.Seed = 7 },
		"file":          func(r *Record) { r.Spec.Files["towns"].Options["value"] = "other" },
		"command":       func(r *Record) { r.Spec.Commands["rival"] = spec.Program{SHA256: "other"} },
		"parameter set": func(r *Record) { r.Spec.ParamSets["mine"] = tfhe.Modern() },
		"profile":       func(r *Record) { r.Spec.Profile = spec.Full },
		"data":          func(r *Record) { r.Data[0].SHA256 = "other" },
	} {
		record := newRecord()
		change(&record)
		_, err := Open(dir, record)
		wantError(t, err, "the "+what)
	}
	if e := read(t, dir); len(e.Samples) != 1 || e.Records[0].Build.Code != "code" {
		t.Errorf("the folder now holds %+v", e)
	}
	must(t, os.Remove(filepath.Join(dir, "e.run.json")))
	_, err := Open(dir, newRecord())
	wantError(t, err, "no run record")
}

func TestALaterRunAddsItsConfigurations(t *testing.T) {
	dir, first, later := t.TempDir(), newRecord(Planned{Config: slow, Repeats: 2}), newRecord(Planned{Config: fast, Repeats: 1})
	first.Skipped = []Skipped{{fast, BeyondCores}}
	later.Build.Commit, later.Machine.MemoryBytes = "a commit to the docs", 1
	write(t, dir, first, sample(slow, 1))
	write(t, dir, later, sample(fast, 1))
	e := read(t, dir)
	if len(e.Samples) != 2 || len(e.Planned()) != 2 || len(e.Records[0].Skipped) != 0 || !slices.Equal(e.Missing(), []Planned{{Config: slow, Repeats: 1}}) {
		t.Errorf("got %+v, lacking %+v", e.Records[0], e.Missing())
	}
}

func TestDamageIsNamed(t *testing.T) {
	for _, c := range []struct{ file, old, changed, want string }{
		{"e.csv", ",seconds,", ",secs,", "line 1: the header lacks the column seconds"},
		{"e.csv", ",2,0.25,", ",1,0.25,", "line 3: repeat 1 of dataset=gdacs level=none n_p=1 is there twice"},
		{"e.csv", ",2,0.25,", ",2,NaN,", "line 3"},
		{"e.csv", ",2,0.25,", ",2,soon,", "line 3"},
		{"e.csv", ",2,0.25,", ",2,", "line 3"},
		{"e.csv", "true", "false", "line 2: the sample's answer was not verified"},
		{"e.run.json", `"format": 1`, `"format": 2`, "format 2"},
		{"e.run.json", `"name": "e"`, `"name": "../e"`, `is of the experiment "../e"`},
	} {
		dir := t.TempDir()
		write(t, dir, newRecord(), sample(slow, 1), sample(slow, 2))
		data, err := os.ReadFile(filepath.Join(dir, c.file))
		must(t, err)
		must(t, os.WriteFile(filepath.Join(dir, c.file), []byte(strings.Replace(string(data), c.old, c.changed, 1)), 0o600))
		_, err = Read(dir)
		wantError(t, err, c.want)
	}
	if _, err := Read(filepath.Join(t.TempDir(), "absent")); !errors.Is(err, ErrNoResults) {
		t.Errorf("an absent folder gives %v", err)
	}
}

func TestShardsMerge(t *testing.T) {
	dir, wide := t.TempDir(), fast.With("n_p", "8")
	lost := Planned{slow.With("dataset", "covid-kor"), 1, 2}
	first := newRecord(Planned{slow, 1, 1}, lost, Planned{fast, 1, 3})
	third := newRecord(Planned{slow, 1, 1}, lost, Planned{wide, 1, 3})
	first.Shard, third.Shard, third.Machine.Cores = Shard{1, 3}, Shard{3, 3}, 8
	write(t, dir, first, sample(slow, 1))
	write(t, dir, third, sample(wide, 1))
	e := read(t, dir)
	if !slices.Equal(e.MissingShards(), []Shard{{2, 3}}) || !reflect.DeepEqual(e.Missing(), []Planned{lost}) || e.Samples[0].Hardware == e.Samples[1].Hardware {
		t.Errorf("shards %v and %+v are missing from %+v", e.MissingShards(), e.Missing(), e.Samples)
	}
	first.Shard, first.Split = Shard{2, 3}, "other"
	write(t, dir, first)
	_, err := Read(dir)
	wantError(t, err, "different experiments or settings")
}

func TestLock(t *testing.T) {
	whole, one, two := Shard{}, Shard{1, 2}, Shard{2, 2}
	for _, c := range []struct {
		holder, other Shard
		allowed       bool
	}{{whole, whole, false}, {whole, one, false}, {one, whole, false}, {one, one, false}, {one, two, true}} {
		dir := t.TempDir()
		unlock, err := Lock(dir, c.holder)
		must(t, err)
		if !c.allowed {
			_, err = Lock(dir, c.other)
			wantError(t, err, "another run is using")
			must(t, unlock())
		}
		unlockOther, err := Lock(dir, c.other)
		must(t, err)
		must(t, errors.Join(unlock(), unlockOther()))
	}
	dir := t.TempDir()
	write(t, dir, newRecord())
	_, err := Lock(dir, one)
	wantError(t, err, "a run without --shard")
}
