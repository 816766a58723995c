// Package study indexes a results folder: the median of each configuration, its
// baseline and speed-up, and its modelled time. It never joins samples of
// different hardware.
package study

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/machine"
	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
)

// Study is a folder with its points. It is not safe to share between goroutines.
type Study struct {
	*results.Folder
	Points Points // every measured one
	// Machines lists the different hardware, in a fixed order.
	Machines []string

	costs     map[worker]model.Costs
	gateCosts map[worker]bool // false where the costs come from baselines
	modelled  map[simulation]float64
}

type place struct {
	spec.Config
	hardware string
}

// New indexes a folder.
func New(folder *results.Folder) *Study {
	s := &Study{Folder: folder, modelled: map[simulation]float64{}}
	for _, e := range folder.Experiments {
		for _, p := range measured(e) {
			p.cores = s.Describe(p.Hardware).PhysicalCores
			s.Points = append(s.Points, p)
		}
		for _, record := range e.Records {
			s.Machines = append(s.Machines, record.Machine.Hardware())
		}
	}
	s.Machines = append(s.Machines, s.Points.Distinct(func(p Point) string { return p.Hardware })...)
	slices.Sort(s.Machines)
	s.Machines = slices.Compact(s.Machines)
	s.calibrate()
	return s
}

// measured puts an experiment's points in the plan's order, whichever was taken first.
func measured(e *results.Experiment) (points Points) {
	places, order := map[place]int{}, map[spec.Config]int{}
	for _, sample := range e.Samples {
		at := place{sample.Config, sample.Hardware}
		if _, ok := places[at]; !ok {
			places[at], points = len(points), append(points, Point{Config: sample.Config, Hardware: sample.Hardware, Experiment: e})
		}
		points[places[at]].Samples = append(points[places[at]].Samples, sample)
	}
	for i := range points {
		points[i].Seconds = stats.Median(points[i].Times())
	}
	planned := e.Planned()
	for i, p := range planned {
		order[p.Config] = i - len(planned) // those not planned get 0, and go last
	}
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(order[a.Config], order[b.Config]) })
	return points
}

// Baseline returns the run of the same work at level none, in the same experiment
// on the same machine. A device is held against the CPU, as in the paper, and
// against itself only if the CPU did not run.
func (s *Study) Baseline(p Point) (Point, bool) {
	candidates := s.Points.Where(func(b Point) bool {
		return b.Experiment == p.Experiment && b.Hardware == p.Hardware && b.IsBaseline() && b.Work() == p.Work()
	})
	candidates = slices.Concat(candidates.Where(func(b Point) bool { return b.Circuit == p.Circuit }), candidates)
	if i := slices.IndexFunc(candidates, func(b Point) bool { return b.Backend == accel.CPU }); i >= 0 && p.OnDevice() {
		return candidates[i], true
	}
	for _, b := range candidates {
		if b.Backend == p.Backend && b.Kernel == p.Kernel && b.Device == p.Device {
			return b, true
		}
	}
	return Point{}, false
}

// Speedup returns the gain over level none: measured over measured, or modelled over modelled.
func (s *Study) Speedup(p Point) stats.Estimate {
	if !p.Measured() {
		return stats.Exactly(p.modelledSpeedup)
	}
	b, ok := s.Baseline(p)
	switch {
	case !ok:
		return stats.None()
	case b.Config == p.Config:
		return stats.Exactly(1)
	}
	return stats.Ratio(b.Times(), p.Times())
}

// Machine gives hardware a short name, which is empty if there is only one.
func (s *Study) Machine(hardware string) string {
	if len(s.Machines) < 2 {
		return ""
	}
	return "machine " + strconv.Itoa(1+slices.Index(s.Machines, hardware))
}

// Describe returns what the records say of some hardware.
func (s *Study) Describe(hardware string) (m machine.Machine) {
	for _, e := range s.Experiments {
		for _, record := range e.Records {
			// The samples that a later build added name that build after the machine.
			if strings.HasPrefix(hardware, record.Machine.Hardware()) && m.PhysicalCores == 0 {
				m = record.Machine
			}
		}
	}
	return m
}

// Spell names hardware for a reader, with its physical cores told from its threads.
func (s *Study) Spell(hardware string) string {
	m := s.Describe(hardware)
	return strings.Replace(hardware, m.Hardware(), m.String(), 1)
}
