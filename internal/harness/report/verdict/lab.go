package verdict

import (
	"cmp"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

// lab finds evidence among one machine's samples.
type lab struct {
	*study.Study
	hardware string
}

// points returns those of an output that can speak of the paper: its gates under
// its parameters, with a core for each worker. The smoke profile only checks that
// things run, so its times neither confirm nor refute.
func (l lab) points(output string) study.Points {
	return l.For(output).Points.Where(func(p study.Point) bool {
		return p.Hardware == l.hardware && p.Published() && p.Params == velopir.Paper && (p.OnDevice() || p.HasCores()) &&
			p.Experiment.Spec.Profile != spec.Smoke
	})
}

// scheduled keeps the points of one schedule, so that no ratio joins two. The paper
// timed the authors' code, so their schedule is taken if it was run.
func scheduled(points study.Points) study.Points {
	if authors := points.Where(func(p study.Point) bool { return p.Circuit == velopir.CircuitAuthors }); len(authors) > 0 {
		return authors
	}
	return points
}

func onCPU(p study.Point) bool { return p.Backend == accel.CPU }

// asInPaper reports whether a point ran on the CPU without batching.
func asInPaper(p study.Point) bool { return onCPU(p) && p.Batch == 1 }

func notRun(arguments string) obstacle {
	return obstacle{"this folder has no sample that counts (reproduce run " + arguments + ")", true}
}

var wasCut = obstacle{"the dataset was cut (--profile full cuts nothing)", true}

func (l lab) lacksCores(workers int, arguments string) obstacle {
	switch m := l.Describe(l.hardware); {
	case m.Cores < workers:
		return obstacle{text: "needs more than this machine's " + numeral.Plural(m.Cores, "thread")}
	case m.PhysicalCores > 0 && m.PhysicalCores < min(workers, paper.Cores):
		return obstacle{text: "needs more than this machine's " + numeral.Plural(m.PhysicalCores, "physical core")}
	}
	return notRun(arguments)
}

func (l lab) lacksGPU(output string) obstacle {
	if !l.HasGPU() {
		return obstacle{text: results.NoGPU}
	}
	return notRun(output)
}

func outputOf(c paper.Component) string {
	return cmp.Or(map[string]string{spec.OpBitwiseAND: "fig6a", spec.OpSum: "fig6b"}[c.Op], "fig3")
}

// best takes the highest speed-up among the points.
func (l lab) best(e *evidence, points study.Points) {
	for _, p := range points {
		if speedup := l.Speedup(p); !e.measured.Known() || speedup.Value > e.measured.Value {
			e.observe(p, speedup)
			if speedup.Known() && p.Circuit == velopir.CircuitAuthors {
				*e = e.noting("on the authors' schedule")
			}
		}
	}
}

// cpu is a component's speed-up on the given workers.
func (l lab) cpu(c paper.Component, workers int) evidence {
	output := outputOf(c)
	e := blocked(l.lacksCores(workers, output))
	e.modelled = stats.Exactly(model.AsPublished.Speedup(c.On(workers)))
	points := scheduled(l.points(output).Where(func(p study.Point) bool { return p.Op == c.Op && asInPaper(p) }))
	l.best(&e, points.Where(func(p study.Point) bool { return c.Is(p.Config) && p.NP == workers }))
	return e
}

// gpu is a component's speed-up with the given gates in flight, or for 0 its best
// over the paper's range.
func (l lab) gpu(c paper.Component, workers int) evidence {
	const mostInPaper = 48
	output := outputOf(c)
	e := blocked(l.lacksGPU(output), "the model has no GPU: that the host's threads did this work is an inference")
	e.modelled = stats.Exactly(model.AsPublished.Speedup(c.On(cmp.Or(workers, mostInPaper))))
	l.best(&e, scheduled(l.points(output).Where(func(p study.Point) bool {
		return c.Is(p.Config) && p.OnGPU() && (p.NP == workers || workers == 0 && p.NP <= mostInPaper)
	})))
	return e
}
