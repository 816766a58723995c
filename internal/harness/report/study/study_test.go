package study_test

import (
	"math"
	"testing"

	"example.org/velopir/internal/harness/report/reporttest"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/results"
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
	for _, other := range []string{"kernel=portable", "params=modern", "l_S=8", "overlap=first"} {
		e.Configs = append(e.Configs, queries(other).Configs...)
	}
	s := study.New(reporttest.Read(t, reporttest.Small().Folder(t, e)))
	for _, p := range s.Points {
		if s.Speedup(p).Known() != p.IsBaseline() {
			t.Errorf("%v has the speed-up %v", p.Config, s.Speedup(p))
		}
	}
}

func TestModelErrorShowsContention(t *testing.T) {
	for _, contention := range []float64{0, 0.5} {
		lab := reporttest.Small()
		lab.Contention = contention
		s := study.New(reporttest.Read(t, lab.Folder(t, queries("level=all"), reporttest.Gate())))
		if got, want := s.ModelError(s.For("table4").Points[0]), 1/(1+contention)-1; !(math.Abs(got-want) < 0.05) {
			t.Errorf("contention %v: error %v, want %v", contention, got, want)
		}
		if errors := s.For("gate").ModelErrors(); len(errors) > 0 {
			t.Errorf("the model is checked against its own costs: %v", errors)
		}
	}
}

func TestWithoutGateOnlyLoneGatesAreModelled(t *testing.T) {
	s := study.New(reporttest.Read(t, reporttest.Small().Folder(t, queries("level=none,all"))))
	baseline, batched := s.Points[0], s.Points[1]
	if s.Model(batched).Seconds.Known() || !math.IsNaN(s.ModelError(baseline)) {
		t.Error("batches are modelled without their costs, or the baseline is checked against itself")
	}
	if got := s.Speedup(s.AtScale(batched, "outermost", 9)).Value; !(got > 8 && got < 10) {
		t.Errorf("9 rows on 9 workers gain %v", got)
	}
}
