package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.org/velopir/accel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// Point is one configuration on one machine. Without samples it is modelled.
type Point struct {
	spec.Config
	Hardware   string
	Experiment *results.Experiment
	Samples    []results.Sample
	Seconds    stats.Estimate

	cores           int // the machine's physical ones; 0 if they were not recorded
	modelledSpeedup float64
}

// Measured reports whether the point has samples.
func (p Point) Measured() bool { return len(p.Samples) > 0 }

// Oversubscribed reports whether it ran with more workers than threads.
func (p Point) Oversubscribed() bool { return p.Measured() && p.Samples[0].Oversubscribed }

// OnDevice reports whether it ran through OpenCL, on a device of any type.
func (p Point) OnDevice() bool { return p.Backend == accel.GPU }

// OnGPU reports whether it ran on a real GPU.
func (p Point) OnGPU() bool { return p.OnDevice() && p.DeviceType == "GPU" }

// Unchecked reports whether nobody checked the answer of some sample.
func (p Point) Unchecked() bool {
	return slices.ContainsFunc(p.Samples, func(s results.Sample) bool { return !s.Verified })
}

// SelfTimed reports whether the time of some sample is another program's own word.
func (p Point) SelfTimed() bool {
	return slices.ContainsFunc(p.Samples, func(s results.Sample) bool { return s.SelfTimed })
}

// OnGates reports whether it ran a circuit of bootstrapped gates.
func (p Point) OnGates() bool { return p.Engine.Bootstraps() }

// Published reports whether it ran the paper's gates, on the text's schedule or the authors'.
func (p Point) Published() bool {
	return p.OnGates() && (p.Circuit == velopir.CircuitPaper || p.Circuit == velopir.CircuitAuthors)
}

// HasOwnParams reports whether its parameter set is one that its spec defines.
func (p Point) HasOwnParams() bool {
	return p.Params != "" && !slices.Contains(velopir.ParamSets(), p.Params)
}

// TFHE returns the values of its parameter set.
func (p Point) TFHE() (tfhe.Params, error) { return p.Experiment.Spec.ParamSet(p.Params) }

// IsBaseline reports whether it ran one gate at a time.
func (p Point) IsBaseline() bool { return p.Level == velopir.LevelNone }

// HasCores reports whether its workers had as many physical cores as they would on
// the paper's processor. Where the cores were not recorded, threads count.
func (p Point) HasCores() bool {
	return !p.Oversubscribed() && (p.cores == 0 || p.cores >= min(p.NP, paper.Cores))
}

// LikePaper reports whether it ran on a processor of the paper's size, without batching.
func (p Point) LikePaper() bool {
	return p.Backend == accel.CPU && p.Batch == 1 && p.NP >= paper.Cores && p.NP <= paper.Threads && p.HasCores()
}

// Platform names what did the work. Only a real GPU is called one.
func (p Point) Platform() string {
	switch {
	case p.OnGPU():
		return "GPU"
	case p.OnDevice():
		return "OpenCL on " + cmp.Or(p.DeviceType, "an unknown device")
	case p.Backend == accel.CPU:
		return "CPU"
	}
	return string(p.Backend)
}

// Axis is Config.Get, but gives the backend as its Platform.
func (p Point) Axis(name string) string {
	if name == "backend" {
		return p.Platform()
	}
	return p.Get(name)
}

// Marks lists what a reader must know of the point.
func (p Point) Marks() []string { return append(p.SetupMarks(), p.TrustMarks()...) }

// SetupMarks lists the Marks that speak of the point's data and workers.
func (p Point) SetupMarks() (marks []string) {
	if p.Data == spec.StandIn {
		marks = append(marks, spec.StandIn)
	}
	if p.CutFrom > 0 {
		marks = append(marks, "cut")
	}
	if p.Oversubscribed() {
		marks = append(marks, "oversubscribed")
	}
	return marks
}

// TrustMarks lists the Marks that say where another program was taken at its word.
func (p Point) TrustMarks() (marks []string) {
	if p.Unchecked() {
		marks = append(marks, "unchecked")
	}
	if p.SelfTimed() {
		marks = append(marks, "self-timed")
	}
	return marks
}

// Marked appends the Marks to a label.
func (p Point) Marked(label string) string {
	if marks := p.Marks(); len(marks) > 0 {
		return label + " (" + strings.Join(marks, ", ") + ")"
	}
	return label
}

// Values returns a value of each sample.
func (p Point) Values(of func(results.Sample) float64) []float64 {
	values := make([]float64, len(p.Samples))
	for i, s := range p.Samples {
		values[i] = of(s)
	}
	return values
}

// Times returns the samples' seconds.
func (p Point) Times() []float64 {
	return p.Values(func(s results.Sample) float64 { return s.Seconds })
}

// Metric returns the median of one of spec.Metrics, over the samples that have it.
func (p Point) Metric(name string) stats.Estimate {
	return stats.Median(slices.DeleteFunc(p.Values(func(s results.Sample) float64 { return s.Metric(name) }), math.IsNaN))
}

// Work is the configuration without how and where it ran. The authors' circuit has
// the paper's gates on another schedule, and so is the same work.
func (p Point) Work() spec.Config {
	c := p.Config
	if p.Published() {
		c.Circuit = velopir.CircuitPaper
	}
	c.Level, c.Backend, c.Kernel, c.Device, c.DeviceType, c.NP, c.Batch = "", "", "", "", "", 0, 0
	return c
}

// Points is a list in the order of the specs.
type Points []Point

// Where returns the points that pass a test.
func (ps Points) Where(keep func(Point) bool) Points {
	return slices.DeleteFunc(slices.Clone(ps), func(p Point) bool { return !keep(p) })
}

// Any reports whether a point passes a test.
func (ps Points) Any(test func(Point) bool) bool { return slices.ContainsFunc(ps, test) }

// GroupBy groups points by a key, in the order in which the keys first appear.
func GroupBy[K comparable](ps Points, key func(Point) K) (groups []Points) {
	places := map[K]int{}
	for _, p := range ps {
		k := key(p)
		if _, ok := places[k]; !ok {
			places[k], groups = len(groups), append(groups, nil)
		}
		groups[places[k]] = append(groups[places[k]], p)
	}
	return groups
}
