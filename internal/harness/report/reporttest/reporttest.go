// Package reporttest writes results folders with invented times, so that the report
// can be tested for machines that are not at hand.
package reporttest

import (
	"bytes"
	"encoding/csv"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gocarina/gocsv"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/machine"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
)

// Lab is an invented machine.
type Lab struct {
	Machine    machine.Machine
	DeviceType string  // of its OpenCL device, if it has one
	Gate       float64 // the seconds of a lone bootstrap
	Contention float64 // what each further worker adds to every gate, as a fraction
	Repeats    int
	Shard      results.Shard
}

// Small returns a machine of two cores, on which the model is exact.
func Small() Lab {
	return Lab{Machine: machine.Machine{Processor: "Invented Duo", Cores: 2, PhysicalCores: 2, MemoryBytes: 8 << 30, OS: "linux", Arch: "amd64", Kernel: "avx2"}, Gate: 0.005, Repeats: 6}
}

// Large returns a machine like the paper's.
func Large() Lab {
	l := Small()
	l.Machine.Processor, l.Machine.Cores, l.Machine.GPUs = "Invented Many", 32, []string{"Invented Device"}
	l.Machine.PhysicalCores, l.DeviceType, l.Contention = 24, "GPU", 0.03
	return l
}

// Experiment is a spec with its configurations, in which what is left empty is the machine's choice.
type Experiment struct {
	Spec    spec.Spec
	Configs []spec.Config
}

// Folder returns a new folder with the experiments' results.
func (l Lab) Folder(t *testing.T, experiments ...Experiment) string {
	t.Helper()
	dir := t.TempDir()
	l.Write(t, dir, experiments...)
	return dir
}

// Write adds the experiments' results to a folder.
func (l Lab) Write(t *testing.T, dir string, experiments ...Experiment) {
	t.Helper()
	for _, e := range experiments {
		record, samples := l.run(e)
		log, err := results.Open(dir, record)
		if err == nil {
			err = log.Close()
		}
		if err == nil && len(samples) > 0 {
			err = fill(filepath.Join(l.Shard.Dir(dir), e.Spec.Name+".csv"), samples)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

// fill adds samples below a file's header, all at once: Log.Append waits for the disk each time.
func fill(path string, samples []results.Sample) error {
	header, readErr := os.ReadFile(path)
	text, marshalErr := gocsv.MarshalString(samples)
	rows, parseErr := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err := errors.Join(readErr, marshalErr, parseErr); err != nil {
		return err
	}
	picked := make([][]string, len(rows))
	for column := range strings.SplitSeq(strings.TrimSpace(string(header)), ",") {
		for i, row := range rows {
			picked[i] = append(picked[i], row[slices.Index(rows[0], column)])
		}
	}
	var b bytes.Buffer
	return errors.Join(csv.NewWriter(&b).WriteAll(picked), os.WriteFile(path, b.Bytes(), 0o666))
}

func (l Lab) run(e Experiment) (results.Record, []results.Sample) {
	e.Spec.Profile = spec.Full
	record := results.Record{
		Format: results.Format, Started: "2025-01-01T00:00:00Z", Machine: l.Machine, Shard: l.Shard, Spec: e.Spec, SpecHash: e.Spec.Hash(),
		Build: results.Build{Code: "invented", Commit: "invented", Release: "test", Go: "go"},
	}
	var samples []results.Sample
	random := rand.New(rand.NewPCG(1, uint64(len(e.Configs))))
	for _, c := range e.Configs {
		c = l.resolve(c)
		switch {
		case c.Backend == accel.GPU && l.DeviceType == "":
			record.Skipped = append(record.Skipped, results.Skipped{Config: c, Reason: results.NoGPU})
		case c.Backend != accel.GPU && c.NP > l.Machine.Cores:
			record.Skipped = append(record.Skipped, results.Skipped{Config: c, Reason: results.BeyondCores})
		default:
			record.Planned = append(record.Planned, results.Planned{Config: c, Repeats: l.Repeats, Shard: l.Shard.Index})
			typical := l.sample(c)
			for repeat := range l.Repeats {
				s, jitter := typical, 1+0.06*(random.Float64()-0.5)
				s.Repeat, s.Seconds, s.NoiseRMS = repeat+1, s.Seconds*jitter, s.NoiseRMS*jitter
				samples = append(samples, s)
			}
		}
	}
	return record, samples
}

// Read reads a folder that must be readable.
func Read(t *testing.T, dir string) *results.Folder {
	t.Helper()
	folder, err := results.Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	return folder
}
