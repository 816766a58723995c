package study

import (
	"cmp"
	"slices"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// worker is all that a gate's cost depends on.
type worker struct {
	hardware string
	backend  accel.Name
	kernel   string
	params   velopir.Params
	// definedBy is the spec of a parameter set that is not built in, as two specs
	// may give one name to different sets.
	definedBy string
}

func (p Point) worker() worker {
	w := worker{hardware: p.Hardware, backend: p.Backend, kernel: p.Kernel, params: p.Params}
	if p.HasOwnParams() {
		w.definedBy = p.Experiment.Spec.Name
	}
	return w
}

// calibrates reports whether the point gives the model a cost: it is independent
// gates that fill every batch of every worker.
func (p Point) calibrates() bool {
	round := p.NP * p.Batch
	return p.Experiment.Spec.Run == spec.Circuit && (p.Op == "and" || p.Op == "mux" && p.NP == 1) &&
		min(p.M, round) > 0 && p.M%round == 0 && !p.Oversubscribed()
}

// calibrate takes the costs from the gate experiment. Without it, the baselines
// still give the cost of a lone bootstrap.
func (s *Study) calibrate() {
	s.costs, s.gateCosts = map[worker]model.Costs{}, map[worker]bool{}
	for _, points := range GroupBy(s.Points.Where(func(p Point) bool { return p.OnGates() && !p.OnDevice() }), Point.worker) {
		w, costs := points[0].worker(), costsOfGates(points.Where(Point.calibrates))
		s.gateCosts[w] = costs.Covers(1)
		if !s.gateCosts[w] {
			costs = costsOfBaselines(points.Where(Point.IsBaseline))
		}
		s.costs[w] = costs
	}
}

func costsOfGates(points Points) model.Costs {
	// Of several runs of one kind the longest comes last, and so is kept. A run's
	// first gate finds the key outside the cache, which a short run makes too much of.
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.M, b.M) })
	perBatch := func(p Point) float64 { return p.Seconds.Value / float64(p.M/(p.NP*p.Batch)) }
	costs := model.Costs{AND: map[int]float64{}, MUX: map[int]float64{}, Contention: map[int]model.Contention{}}
	for _, p := range points.Where(func(p Point) bool { return p.NP == 1 }) {
		if p.Op == "and" {
			costs.AND[p.Batch] = perBatch(p)
		} else {
			costs.MUX[p.Batch] = perBatch(p)
		}
	}
	for _, p := range points.Where(func(p Point) bool { return p.NP > 1 && costs.AND[p.Batch] > 0 }) {
		if costs.Contention[p.Batch] == nil {
			costs.Contention[p.Batch] = model.Contention{}
		}
		costs.Contention[p.Batch][p.NP] = perBatch(p) / costs.AND[p.Batch]
	}
	return costs
}

func costsOfBaselines(baselines Points) (costs model.Costs) {
	var lone []float64
	for _, p := range baselines {
		lone = append(lone, p.Metric("seconds_per_bootstrap").Value)
	}
	if len(lone) > 0 {
		costs.AND = map[int]float64{1: stats.Median(lone).Value}
	}
	return costs
}

// Slowdown is how many times as long a point's gates took as on one worker alone.
// It is known only for the points that gave the model its contention.
func (s *Study) Slowdown(p Point) stats.Estimate {
	if factor, ok := s.costs[p.worker()].Contention[p.Batch][p.NP]; ok && p.calibrates() {
		return stats.Exactly(factor)
	}
	return stats.None()
}
