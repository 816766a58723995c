package study

import (
	"math"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// worker is all that a gate's cost depends on.
type worker struct {
	hardware string
	backend  accel.Name
	kernel   string
	params   velopir.Params
}

func (p Point) worker() worker { return worker{p.Hardware, p.Backend, p.Kernel, p.Params} }

// isGateCost reports whether the point is whole batches of gates on one worker.
func (p Point) isGateCost() bool {
	return (p.Op == "and" || p.Op == "mux") && p.NP == 1 && min(p.M, p.Batch) > 0 && p.M%p.Batch == 0 && p.Experiment.Spec.Run == spec.Circuit
}

// calibrate takes the costs from the gate experiment. Without it, the baselines
// still give the cost of a lone bootstrap.
func (s *Study) calibrate() {
	s.costs, s.gateCosts = map[worker]model.Costs{}, map[worker]bool{}
	for _, points := range GroupBy(s.Points.Where(func(p Point) bool { return !p.OnDevice() && !p.Direct() }), Point.worker) {
		costs, w := model.Costs{AND: map[int]float64{}, MUX: map[int]float64{}}, points[0].worker()
		for _, p := range points.Where(Point.isGateCost) {
			if perBatch := p.Seconds.Value / float64(p.M/p.Batch); p.Op == "and" {
				costs.AND[p.Batch] = perBatch
			} else {
				costs.MUX[p.Batch] = perBatch
			}
		}
		if s.gateCosts[w] = costs.Covers(1); !s.gateCosts[w] {
			var lone []float64
			for _, p := range points.Where(Point.IsBaseline) {
				lone = append(lone, p.Metric("seconds_per_bootstrap").Value)
			}
			if costs = (model.Costs{}); len(lone) > 0 {
				costs.AND = map[int]float64{1: stats.Median(lone).Value}
			}
		}
		s.costs[w] = costs
	}
}

// Model returns the modelled twin of a point, whose Seconds is not Known if no
// costs fit it. Devices and the direct engine are never modelled.
func (s *Study) Model(p Point) Point {
	at := place{p.Config, p.Hardware}
	if _, ok := s.modelled[at]; !ok {
		if s.modelled[at] = math.NaN(); !p.Direct() {
			s.modelled[at] = s.costs[p.worker()].Seconds(p.Config)
		}
	}
	p.Samples, p.Seconds = nil, stats.Exactly(s.modelled[at])
	return p
}

// ModelError is the modelled time over the measured one, less 1. It is NaN where
// the model does not apply, and for the points that gave it its costs.
func (s *Study) ModelError(p Point) float64 {
	if p.Oversubscribed() || p.isGateCost() || p.Experiment.Spec.Run == spec.Noise || p.IsBaseline() && !s.gateCosts[p.worker()] {
		return math.NaN()
	}
	return s.Model(p).Seconds.Value/p.Seconds.Value - 1
}

// Modelled returns the modelled twins of the view's points, and of the
// configurations that were skipped for want of cores.
func (v View) Modelled() (points Points) {
	seen := map[place]bool{}
	add := func(p Point) {
		if at := (place{p.Config, p.Hardware}); !seen[at] && v.Model(p).Seconds.Known() {
			seen[at], points = true, append(points, v.Model(p))
		}
	}
	for _, p := range v.Points {
		add(p)
	}
	for _, e := range v.Experiments {
		for _, record := range e.Records {
			for _, skipped := range record.Skipped {
				p := Point{Config: skipped.Config, Hardware: record.Machine.Hardware(), Experiment: e}
				ranHere := v.Points.Any(func(q Point) bool { return q.Hardware == p.Hardware && q.Work() == p.Work() })
				if skipped.Reason == results.BeyondCores && ranHere {
					add(p)
				}
			}
		}
	}
	return points
}

// AtScale returns the modelled twin of a whole query at its uncut size, on the
// given workers and without batching.
func (s *Study) AtScale(p Point, level velopir.Level, workers int) Point {
	if p.CutFrom > 0 {
		p.M, p.CutFrom = p.CutFrom, 0
	}
	if p.Level, p.NP, p.Batch = level, workers, 1; p.IsBaseline() {
		p.NP = 1
	}
	return s.Model(p)
}
