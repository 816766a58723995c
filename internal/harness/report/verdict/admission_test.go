package verdict_test

import (
	"slices"
	"strings"
	"testing"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/report/reporttest"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/verdict"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// likePaper is a machine of the paper's size, on which the authors' schedule gives the paper's speed-ups.
func likePaper() reporttest.Lab {
	lab := reporttest.Large()
	lab.Contention = 0.056
	return lab
}

func asAuthorsRan(row int) reporttest.Experiment {
	query := reporttest.Query(row)
	return reporttest.EndToEnd(reporttest.Sweep(query, "level=none"), reporttest.Sweep(query, "circuit=authors n_p=32 batch=1"))
}

func measuredClaims(all []verdict.Result) (ids []string) {
	for _, r := range all {
		if r.Basis == "measured" {
			ids = append(ids, r.ID)
		}
	}
	return ids
}

// Each change makes samples that decide a claim unfit to speak of the paper.
func TestOnlyFittingSamplesAreEvidence(t *testing.T) {
	parallel := func(change func(*results.Sample)) func(*results.Sample) {
		return func(s *results.Sample) {
			if s.Level != velopir.LevelNone {
				change(s)
			}
		}
	}
	component := reporttest.New("validation", spec.Circuit, "fig3", reporttest.Sweep(spec.Config{Batch: 1}, "op=validate mode=cov l_I=16 n_p=2 level=none,outer+mid"))
	const both, neither, onlyComponent = "C18 Q6", "", "C18"
	for name, c := range map[string]struct {
		change func(*results.Sample)
		want   string
	}{
		"unchanged":      {func(*results.Sample) {}, both},
		"oversubscribed": {parallel(func(s *results.Sample) { s.Oversubscribed = true }), neither},
		"modern":         {func(s *results.Sample) { s.Params = velopir.Modern }, neither},
		"lean":           {func(s *results.Sample) { s.Circuit = velopir.CircuitLean }, neither},
		"another engine": {func(s *results.Sample) { s.Engine = velopir.Direct }, neither},
		"lattigo":        {func(s *results.Sample) { s.Backend = accel.Lattigo }, neither},
		"batched":        {parallel(func(s *results.Sample) { s.Batch = 2 }), neither},
		"fewer workers":  {parallel(func(s *results.Sample) { s.NP = 23 }), neither},
		"more workers":   {parallel(func(s *results.Sample) { s.NP = 33 }), neither},
		"wider places":   {func(s *results.Sample) { s.LI++ }, neither},
		"wider values":   {func(s *results.Sample) { s.LS += 3 }, onlyComponent},
		"fewer rows":     {func(s *results.Sample) { s.M-- }, onlyComponent},
		"cut":            {func(s *results.Sample) { s.M, s.CutFrom = 2, s.M }, onlyComponent},
		"another rule":   {func(s *results.Sample) { s.Overlap = velopir.OverlapFirst }, onlyComponent},
		"two machines":   {parallel(func(s *results.Sample) { s.Hardware += ", code 1" }), neither},
	} {
		folder := reporttest.Read(t, likePaper().Folder(t, asAuthorsRan(1), component))
		for _, e := range folder.Experiments {
			for i := range e.Samples {
				c.change(&e.Samples[i])
			}
		}
		if got := strings.Join(measuredClaims(verdict.Judge(study.New(folder))), " "); got != c.want {
			t.Errorf("%s: the claims %q were measured, want %q", name, got, c.want)
		}
	}
}

func TestSmokeTimesAreNoEvidence(t *testing.T) {
	folder := reporttest.Read(t, likePaper().Folder(t, asAuthorsRan(1)))
	folder.Experiments[0].Spec.Profile = spec.Smoke
	if got := measuredClaims(verdict.Judge(study.New(folder))); len(got) > 0 {
		t.Errorf("the claims %q were measured", got)
	}
}

func TestThreadsDoNotPassForCores(t *testing.T) {
	const claim = "Speed-up of covid-kor IdM at level all"
	lab := likePaper()
	expect(t, judge(t, lab, nil, asAuthorsRan(1)), claim, verdict.Reproduced, "on the authors' schedule")
	lab.Machine.PhysicalCores = 16
	expect(t, judge(t, lab, nil, asAuthorsRan(1)), claim, verdict.ModelOnly, "this machine's 16 physical cores")
	lab.Machine.PhysicalCores = 0
	expect(t, judge(t, lab, nil, asAuthorsRan(1)), claim, verdict.Reproduced, "did not record")
}

func TestTheAuthorsScheduleDecidesOnlyTheSpeedups(t *testing.T) {
	e := asAuthorsRan(1)
	e.Configs = slices.Concat(e.Configs, asAuthorsRan(0).Configs, reporttest.Sweep(reporttest.Query(1), "n_p=32 batch=1 level=outer+mid,all"))
	all := judge(t, likePaper(), nil, e)
	expect(t, all, "Speed-up of covid-kor IdM at level all", verdict.Reproduced, "on the authors' schedule")
	expect(t, all, "Gain of the innermost level on covid-kor IdM", verdict.ModelOnly, "") // no ratio joins two schedules
	expect(t, all, "IdM is faster than IntV on covid-kor", verdict.NotRun, "")
}

func TestNoRatioOfRowsJoinsTwoKernelsOrNumbersOfWorkers(t *testing.T) {
	const claim = "IdM is faster than IntV on covid-kor"
	for other, want := range map[string]verdict.Verdict{"n_p=2": verdict.Reproduced, "n_p=1": verdict.NotRun, "n_p=2 kernel=portable": verdict.NotRun} {
		e := reporttest.EndToEnd(reporttest.Sweep(reporttest.Query(0), "level=all n_p=2"), reporttest.Sweep(reporttest.Query(1), "level=all "+other))
		expect(t, judge(t, reporttest.Small(), nil, e), claim, want, "")
	}
}

func TestOverviewFollowsTheEvidence(t *testing.T) {
	facts := &results.Facts{Datasets: []results.DatasetFacts{{
		DataFile: results.DataFile{Dataset: "covid-usa", Data: spec.Real},
		Boxes:    &results.BoxFacts{Regions: []results.RegionFacts{{Covered: 8000, Wrong: 2000}}},
	}}}
	for _, c := range []struct {
		lab   reporttest.Lab
		facts *results.Facts
		want  []string
	}{
		{reporttest.Small(), facts, []string{
			"11.55× on covid-usa IntV is supported by a model, but was not measured", "misses covid-kor IntV at level outermost",
			"wrong answers on covid-usa. It does so at 25.0%", "could not test", "no GPU on this machine", "A further run here could decide",
		}},
		{likePaper(), nil, []string{"11.55× on covid-usa IntV holds, as measured here", "on covid-usa were not counted"}},
		{reporttest.Large(), nil, []string{"11.55× on covid-usa IntV does not hold"}},
	} {
		var text string
		for _, s := range verdict.Overview(judge(t, c.lab, c.facts, asAuthorsRan(2))) {
			text += s.Lead + " " + s.Grounds + "\n"
		}
		for _, want := range c.want {
			if !strings.Contains(text, want) {
				t.Errorf("%q is missing from\n%s", want, text)
			}
		}
	}
}
