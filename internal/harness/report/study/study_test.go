package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/internal/harness/report/reporttest"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

func queries(settings string) reporttest.Experiment {
	return reporttest.EndToEnd(reporttest.Sweep(reporttest.Query(1), settings))
}

func TestSpeedupNeverJoinsDifferentHardware(t *testing.T) {
	for processor, want := range map[string]bool{reporttest.Small().Machine.Processor: true, "Another": false} {
		first, second := reporttest.Small(), reporttest.Small()
		first.Shard, second.Shard, second.Machine.Processor = results.Shard{Index: 1, Count: 2}, results.Shard{Index: 2, Count: 2}, processor
		dir := first.Folder(t, queries("level=none"), reporttest.Gate())
		second.Write(t, dir, queries("level=all"))
		s := study.New(reporttest.Read(t, dir))
		p := s.For("table4").Points.Where(func(p study.Point) bool { return !p.IsBaseline() })[0]
		if speedup, model := s.Speedup(p), s.Model(p).Seconds; speedup.Known() != want || model.Known() != want {
			t.Errorf("second shard on %s: speed-up %v, model %v", processor, speedup, model)
		}
	}
}

func TestBaselineRunsTheSameWorkOnTheSameKernel(t *testing.T) {
	e := queries("level=none")
	for _, other := range []string{"kernel=portable", "params=modern", "l_S=8", "overlap=first", "circuit=lean"} {
		e.Configs = append(e.Configs, queries(other).Configs...)
	}
	s := study.New(reporttest.Read(t, reporttest.Small().Folder(t, e)))
	for _, p := range s.Points {
		if s.Speedup(p).Known() != p.IsBaseline() {
			t.Errorf("%v has the speed-up %v", p.Config, s.Speedup(p))
		}
	}
}

func TestContentionComesFromGate(t *testing.T) {
	lab := reporttest.Small()
	lab.Contention = 0.5
	alone := reporttest.Gate()
	alone.Configs = slices.DeleteFunc(alone.Configs, func(c spec.Config) bool { return c.NP > 1 })
	for _, c := range []struct {
		gate reporttest.Experiment
		want float64
		says string
	}{{reporttest.Gate(), 0, "as measured up to n_p = 2"}, {alone, 1/1.5 - 1, "never slow each other"}} {
		s := study.New(reporttest.Read(t, lab.Folder(t, queries("level=all batch=1,32"), c.gate)))
		v := s.For("table4")
		for _, p := range v.Points {
			if got := s.ModelError(p); !(math.Abs(got-c.want) < 0.05) {
				t.Errorf("batch %d: error %v, want %v", p.Batch, got, c.want)
			}
		}
		if note := v.ModelNote(); !strings.Contains(note, c.says) || !strings.Contains(note, "checked up to n_p = 2") {
			t.Errorf("the note does not say %q, or how far it was checked: %s", c.says, note)
		}
		if errors, _ := s.For("gate").ModelErrors(); len(errors) > 0 {
			t.Errorf("the model is checked against its own costs: %v", errors)
		}
	}
}

func TestCostsComeFromTheLongestRun(t *testing.T) {
	gate := reporttest.New("gate", spec.Circuit, "gate", reporttest.Sweep(spec.Config{}, "op=and n_p=1 batch=1 M=96,1"))
	folder := reporttest.Read(t, reporttest.Small().Folder(t, queries("level=none"), gate))
	for i, sample := range folder.Experiment("gate").Samples {
		if sample.M == 1 { // a lone gate finds a cold cache
			folder.Experiment("gate").Samples[i].Seconds *= 1.25
		}
	}
	s := study.New(folder)
	if got := s.ModelError(s.For("table4").Points[0]); !(math.Abs(got) < 0.05) {
		t.Errorf("the model is off by %v", got)
	}
}

func TestLatencyIsOfANewClientsFirstLookup(t *testing.T) {
	s := study.New(reporttest.Read(t, reporttest.Small().Folder(t, reporttest.Places())))
	for i, want := range []float64{0.1 + 2*0.4, 0.708 + 0.4, 0.0004 + 0.4} { // tiles, direct and download, at 10 rows
		if p := s.Points[i]; !(math.Abs(p.Latency().Value-p.Seconds.Value-want) < 1e-9) {
			t.Errorf("%s: %v with %v of work, want %v more", p.Engine, p.Latency().Value, p.Seconds.Value, want)
		}
	}
}

func TestAnUnreportedReplyIsNotFree(t *testing.T) {
	p := study.New(reporttest.Read(t, reporttest.Small().Folder(t, reporttest.Places()))).Points[0]
	p.Samples = make([]results.Sample, 1)
	p.Samples[0].QueryBytes = 100
	if latency := p.Latency(); latency.Known() {
		t.Errorf("a query without a reply has the latency %v", latency.Value)
	}
}

func TestAMedianLeavesOutWhatWasNotRecorded(t *testing.T) {
	p := study.Point{Samples: []results.Sample{{KernelSeconds: math.NaN()}, {KernelSeconds: 2}, {KernelSeconds: math.NaN()}}}
	if got := p.Metric("kernel_seconds"); got.Value != 2 || got.N != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestWithoutGateOnlyLoneGatesAreModelled(t *testing.T) {
	s := study.New(reporttest.Read(t, reporttest.Small().Folder(t, queries("level=none,all"))))
	baseline, batched := s.Points[0], s.Points[1]
	if s.Model(batched).Seconds.Known() || !math.IsNaN(s.ModelError(baseline)) {
		t.Error("batches are modelled without their costs, or the baseline is checked against itself")
	}
	nine := batched
	nine.Level, nine.NP, nine.Batch = velopir.LevelOutermost, 9, 1
	if got := s.Speedup(s.Model(nine)).Value; !(got > 8 && got < 10) {
		t.Errorf("9 rows on 9 workers gain %v", got)
	}
}
