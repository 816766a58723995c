package study

import (
	"fmt"
	"math"
	"slices"

	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// Model returns a point's twin as modelled on its own machine. Its Seconds is not
// Known if no costs fit it. Only the gates engine on a processor is modelled.
func (s *Study) Model(p Point) Point {
	sequential := p
	sequential.Level, sequential.NP, sequential.Batch = velopir.LevelNone, 1, 1
	seconds := s.modelledSeconds(p)
	p.Samples, p.Seconds, p.modelledSpeedup = nil, stats.Exactly(seconds), s.modelledSeconds(sequential)/seconds
	return p
}

func (s *Study) modelledSeconds(p Point) float64 {
	if !p.OnGates() {
		return math.NaN()
	}
	at := simulation{p.Config, p.worker()}
	if _, ok := s.modelled[at]; !ok {
		s.modelled[at] = s.costs[at.worker].Seconds(p.Config)
	}
	return s.modelled[at]
}

type simulation struct {
	spec.Config
	worker worker
}

// OnPapersMachine returns a point's twin with the speed-up that the model of the
// paper's machine gives it. Its time is the measured baseline's over that speed-up.
func (s *Study) OnPapersMachine(p Point) Point {
	baseline, ok := s.Baseline(p)
	p.Samples, p.Seconds, p.modelledSpeedup = nil, stats.None(), model.AsPublished.Speedup(p.Config)
	if ok && !p.OnDevice() {
		p.Seconds = stats.Exactly(baseline.Seconds.Value / p.modelledSpeedup)
	}
	return p
}

// Twins returns what a model makes of the view's points, and of the configurations
// that were skipped for want of cores.
func (v View) Twins(twin func(Point) Point) (twins Points) {
	all := slices.Concat(v.Points, v.skipped()[results.BeyondCores].Where(func(p Point) bool {
		return v.Points.Any(func(ran Point) bool { return ran.Hardware == p.Hardware && ran.Work() == p.Work() })
	}))
	for _, same := range GroupBy(all, func(p Point) place { return place{p.Config, p.Hardware} }) {
		twins = append(twins, twin(same[0]))
	}
	return twins.Where(func(p Point) bool { return p.Seconds.Known() })
}

// ModelError is the modelled time over the measured one, less 1. It is NaN where
// the model does not apply, and for the points that gave it its costs.
func (s *Study) ModelError(p Point) float64 {
	if p.Oversubscribed() || p.calibrates() || p.Experiment.Spec.Run == spec.Noise || p.IsBaseline() && !s.gateCosts[p.worker()] {
		return math.NaN()
	}
	return s.modelledSeconds(p)/p.Seconds.Value - 1
}

// ModelErrors lists the size of each ModelError that there is, and the most workers that one was found for.
func (v View) ModelErrors() (errors []float64, workers int) {
	for _, p := range v.Points {
		if e := v.ModelError(p); !math.IsNaN(e) {
			errors, workers = append(errors, math.Abs(e)), max(workers, p.NP)
		}
	}
	return errors, workers
}

// ModelNote says what Model is, and how far it is from the view's measurements.
func (v View) ModelNote() string {
	cost, contended := "measured gate costs", 0
	for _, p := range v.Points.Where(func(p Point) bool { return p.OnGates() && !p.OnDevice() }) {
		contended = max(contended, v.costs[p.worker()].ContendedUpTo())
		if !v.gateCosts[p.worker()] {
			cost = "the baselines' cost per bootstrap"
		}
	}
	contention := "on workers that never slow each other, as the folder has no gate experiment on several"
	if contended > 0 {
		contention = fmt.Sprintf("on workers that slow each other as measured up to n_p = %d, and in a straight line beyond", contended)
	}
	return fmt.Sprintf("Model: not measured, but the real circuit and schedule simulated with %s, %s. It %s", cost, contention, v.modelCheck())
}

// PapersModelNote says what OnPapersMachine is, and how far its method was checked.
func (v View) PapersModelNote() string {
	return fmt.Sprintf("Model: not measured, but the authors' schedule simulated on the paper's %d threads, without batching or a GPU. "+
		"Each busy thread slows the others by %s, which follows from Figure 6a's %s alone. With this machine's own costs, the simulation %s",
		paper.Threads, typeset.Percent(model.AsPublished.Alpha()), typeset.Ratio(model.AsPublished.Best), v.modelCheck())
}

func (v View) modelCheck() string {
	errors, workers := v.ModelErrors()
	if len(errors) == 0 {
		return "was checked against no measurement here."
	}
	return fmt.Sprintf("was checked up to n_p = %d, and is off by %s at the median and %s at most.",
		workers, typeset.Percent(stats.Median(errors).Value), typeset.Percent(slices.Max(errors)))
}
