package experiments

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	_ "example.org/velopir" // identifies the build
	"example.org/velopir/accel"
	"example.org/velopir/accel/cpu"
	"example.org/velopir/accel/opencl"
	"example.org/velopir/datasets"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func builtins(t *testing.T, profile string, names ...string) []spec.Spec {
	t.Helper()
	specs, err := Find(names, profile)
	must(t, err)
	return specs
}

// ownSpec writes a user's spec and the files beside it, as pairs of name and text.
func ownSpec(t *testing.T, text string, files ...string) []spec.Spec {
	t.Helper()
	dir := t.TempDir()
	for pair := range slices.Chunk(append(files, "own.yaml", text), 2) {
		must(t, os.WriteFile(filepath.Join(dir, pair[0]), []byte(pair[1]), 0o600))
	}
	return builtins(t, spec.Quick, filepath.Join(dir, "own.yaml"))
}

// expanded goes as far as NewPlan does without a key, on a machine with the given devices.
func expanded(t *testing.T, specs []spec.Spec, options Options, devices ...opencl.Device) (*Plan, error) {
	t.Helper()
	listDevices = func() ([]opencl.Device, error) { return devices, nil }
	t.Cleanup(func() { listDevices = opencl.Devices })
	p := &Plan{options: options, hardware: newHardware(options), tables: newTables(&datasets.Loader{Offline: true})}
	p.hardware.machine.Cores, p.hardware.machine.MemoryBytes = 2, 8<<30
	return p, p.expand(t.Context(), specs)
}

func TestEveryOutputHasASpecInEveryProfile(t *testing.T) {
	if files, _ := builtinFiles.ReadDir("specs"); len(files) != len(builtinOrder) {
		t.Errorf("%d files, but the order lists %d", len(files), len(builtinOrder))
	}
	for _, profile := range spec.Profiles {
		_, err := expanded(t, builtins(t, profile, spec.Builtins...), Options{})
		must(t, err)
	}
	for name, want := range map[string]string{"table4": "[end-to-end]", "fig3": "[comparison validation]", "Fig5": "[bitwise-and sum]", "fig6b": "[sum]"} {
		var got []string
		for _, s := range builtins(t, spec.Quick, name, name) {
			got = append(got, s.Name)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s runs %v, want %s", name, got, want)
		}
	}
}

func TestTable4HasThePublishedBootstraps(t *testing.T) {
	for profile, want := range map[string][]int{spec.Full: {1917, 504, 13608, 7840, 873, 83296}, spec.Quick: {1917, 504, 13608, 7840, 873, 16 * 274}} {
		p, err := expanded(t, builtins(t, profile, "table4"), Options{Settings: spec.Settings{"level": {"none"}, "backend": {"cpu"}}})
		must(t, err)
		var got []int
		for _, job := range p.Experiments[0].Jobs {
			c, err := job.Build()
			must(t, err)
			got = append(got, c.Bootstraps())
			if (job.CutFrom > 0) != (profile == spec.Quick && job.Dataset == "weather-usa") {
				t.Errorf("%s: %v is cut from %d rows", profile, job.Config, job.CutFrom)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", profile, got, want)
		}
	}
}

func TestRefusedUpFront(t *testing.T) {
	for axes, want := range map[string]string{
		"dataset: synthetic, mode: intv, M: 1000000":    "GiB of memory, and this machine has 8",
		"dataset: synthetic, mode: idm, M: 9, l_I: 3":   "no room for M = 9",
		"dataset: covid-kor, mode: intv, l_S: 8":        "needs 9 bits",
		"dataset: synthetic, mode: cov, M: 20, l_I: 2,": "no room for M = 20",
	} {
		if _, err := expanded(t, ownSpec(t, "axes: {"+axes+"}"), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", axes, err, want)
		}
	}
	_, err := expanded(t, ownSpec(t, "axes: {dataset: gdacs}"), Options{Settings: spec.Settings{"M": {"10"}}})
	if err == nil || !strings.Contains(err.Error(), "gdacs has 9 rows") {
		t.Errorf("--set M=10: got %v", err)
	}
	p, err := expanded(t, ownSpec(t, "run: circuit\naxes: {op: and, batch: 65536}"), Options{})
	must(t, err)
	p.hardware.machine.Cores = 64
	if err := p.resolve(t.Context()); err == nil || !strings.Contains(err.Error(), "GiB of memory") {
		t.Errorf("a batch for each of many cores: got %v", err)
	}
}

func TestShardsAreFixedBalancedAndKeepBaselines(t *testing.T) {
	const count = 3
	specs := builtins(t, spec.Quick)
	assignment := func(index int) (shards map[string]int, loads []int64) {
		p, err := expanded(t, specs, Options{Shard: results.Shard{Index: index, Count: count}})
		must(t, err)
		shards, loads = map[string]int{}, make([]int64, count)
		for _, e := range p.Experiments {
			for _, job := range e.Jobs {
				loads[job.Shard-1] += int64(job.Repeats) * p.nominalCost(job.Config)
				key := fmt.Sprint(e.Record.Spec.Name, job.Dataset, job.Config.Mode, job.Op, job.Config.Params, job.M, job.LI, job.LS)
				if shard, known := shards[key]; known && shard != job.Shard {
					t.Errorf("%s is in shards %d and %d", key, shard, job.Shard)
				}
				shards[key] = job.Shard
			}
		}
		return shards, loads
	}
	first, loads := assignment(1)
	slices.Reverse(specs)
	if second, _ := assignment(2); fmt.Sprint(first) != fmt.Sprint(second) {
		t.Error("two shards disagree on the shares")
	}
	// The largest is covid-usa in Table 4, which is never split.
	slices.Sort(loads)
	if loads[1] > loads[0]*11/10 || loads[2] > 2*loads[0] {
		t.Errorf("the loads are %v", loads)
	}
}

// card passes for an OpenCL device.
type card struct {
	accel.Backend
	kind string
}

func (c card) Info() accel.Info {
	return accel.Info{Backend: string(accel.GPU), Kernel: "opencl", Device: "=Card", DeviceType: c.kind}
}

func TestWhatAMachineMeasures(t *testing.T) {
	specs := ownSpec(t, "run: circuit\naxes: {op: eq, l_I: 2, batch: 1, level: [none, all], backend: [cpu, gpu], n_p: [2, 4]}")
	const onCPU = "cpu/none/1/ cpu/all/2/"
	for _, c := range []struct {
		kind    string
		options Options
		want    string
	}{
		{"CPU", Options{}, onCPU},
		{"GPU", Options{}, onCPU + " gpu/all/2/GPU gpu/all/4/GPU"},
		{"CPU", Options{Device: "0"}, onCPU + " gpu/all/2/CPU gpu/all/4/CPU"},
		{"CPU", Options{Settings: spec.Settings{"backend": {"gpu"}, "n_p": {"4"}}}, "gpu/none/1/CPU gpu/all/4/CPU"},
		{"CPU", Options{Settings: spec.Settings{"n_p": {"4"}}}, "cpu/none/1/ cpu/all/4/"},
	} {
		p, err := expanded(t, specs, c.options, opencl.Device{Name: "Card", Type: c.kind})
		must(t, err)
		backend, err := cpu.New("")
		must(t, err)
		p.hardware.opened[backendKey{name: accel.GPU}] = card{backend, c.kind}
		must(t, p.resolve(t.Context()))
		var got []string
		for _, job := range p.Experiments[0].Jobs {
			got = append(got, fmt.Sprintf("%s/%s/%d/%s", job.Config.Backend, job.Config.Level, job.NP, job.DeviceType))
			if strings.HasPrefix(job.Device, "=") {
				t.Errorf("the device's name %q starts a formula", job.Device)
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("a %s with %+v:\n got %v\nwant %s", c.kind, c.options, got, c.want)
		}
	}
}

func TestADevicesCapIsToldFromItsGatesInFlight(t *testing.T) {
	p, err := expanded(t, ownSpec(t, "run: circuit\naxes: {op: bitwise-and, l_S: 3, backend: gpu}"), Options{}, opencl.Device{Type: "GPU"})
	must(t, err)
	job := p.Experiments[0].Jobs[0]
	job.NP, job.Batch = 1000, 1000 // as a device would choose
	must(t, p.estimate(t.Context()))
	if notes := fmt.Sprint(p.machineNotes()); !strings.Contains(notes, "at most 3 at once") || !strings.Contains(notes, "the cap, 1000") {
		t.Errorf("got %s", notes)
	}
}

func TestFactsOfCovidUSA(t *testing.T) {
	p, err := expanded(t, builtins(t, spec.Quick, "table3"), Options{})
	must(t, err)
	must(t, p.gatherFacts(t.Context()))
	usa := p.facts.Datasets[2]
	if (usa.Boxes == nil) != (usa.Data == spec.StandIn) {
		t.Fatalf("got %+v", usa)
	} else if usa.Boxes == nil {
		t.Skip("covid-usa is neither in VELOPIR_DATA nor in the cache")
	}
	b, states := usa.Boxes, usa.Boxes.Regions[1]
	if b.OverlappingPairs != 115 || len(b.Overflowing) != 4 || b.Landmarks[0].Published != "589743" || 100*states.Overlapped/states.Covered != 29 {
		t.Errorf("got %+v", b)
	}
}

func TestAJobExportsItsNamesAsStrings(t *testing.T) {
	specs := ownSpec(t, "axes: {dataset: synthetic, mode: idm, M: 4, engine: tiles}")
	p, err := NewPlan(t.Context(), specs, Options{Results: t.TempDir(), DryRun: true, Datasets: datasets.Loader{Dir: t.TempDir(), Offline: true}})
	must(t, err)
	if got, want := p.Experiments[0].Jobs[0].Names, (Names{Backend: "cpu", Engine: "tiles", Mode: "idm", Overlap: "smallest", Params: "modern"}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	must(t, p.Close())
}
