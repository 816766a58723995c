package verdict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/typeset"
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

// points returns those of an output that ran under the paper's parameters, with a core for each worker.
func (l lab) points(output string) study.Points {
	return l.For(output).Points.Where(func(p study.Point) bool {
		return p.Hardware == l.hardware && p.Params == velopir.Paper && !p.Oversubscribed()
	})
}

func onCPU(p study.Point) bool { return p.Backend == accel.CPU }

// asInPaper reports whether a point ran on the CPU without batching.
func asInPaper(p study.Point) bool { return onCPU(p) && p.Batch == 1 }

func notRun(output string) string {
	return "no sample that fits in this folder (reproduce run " + output + ")"
}

func (l lab) lacksCores(workers int, output string) string {
	if l.Cores() < workers {
		return fmt.Sprintf("needs more cores than this machine's %d", l.Cores())
	}
	return notRun(output)
}

func (l lab) lacksGPU(output string) string {
	if !l.HasGPU() {
		return results.NoGPU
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
		}
	}
}

// cpu is a component's speed-up on the given workers.
func (l lab) cpu(c paper.Component, workers int) evidence {
	output := outputOf(c)
	e, points := blocked(l.lacksCores(workers, output)), l.points(output)
	l.best(&e, points.Where(func(p study.Point) bool { return c.Is(p.Config) && asInPaper(p) && p.NP == workers }))
	if i := slices.IndexFunc(points, onCPU); i >= 0 {
		p := points[i]
		p.Op, p.Mode, p.M, p.LI, p.LS = c.Op, c.Mode, c.M, c.LI, c.LS
		e.modelled = l.Speedup(l.AtScale(p, c.Level, workers))
	}
	return e
}

// gpu is a component's speed-up with the given gates in flight, or for 0 its best
// over the paper's range.
func (l lab) gpu(c paper.Component, workers int) evidence {
	const mostInPaper = 48
	output := outputOf(c)
	e := blocked(l.lacksGPU(output))
	l.best(&e, l.points(output).Where(func(p study.Point) bool {
		return c.Is(p.Config) && p.OnGPU() && (p.NP == workers || workers == 0 && p.NP <= mostInPaper)
	}))
	return e
}

// query returns the points of a row of Table 4: the published circuit, at the
// paper's widths, cut or not. covid-usa's values take two bits more than the paper's.
func (l lab) query(row paper.Row) study.Points {
	return l.points("table4").Where(func(p study.Point) bool {
		return p.Dataset == row.Dataset && p.Mode == row.Mode && p.Overlap == velopir.OverlapXOR &&
			max(p.M, p.CutFrom) == row.Timed.M && p.LI == row.Timed.LI && p.LS >= row.Timed.LS && p.LS <= row.Timed.LS+2
	})
}

func uncut(level velopir.Level) func(study.Point) bool {
	return func(p study.Point) bool { return p.Level == level && p.CutFrom == 0 }
}

const wasCut = "the dataset was cut (--profile full cuts nothing)"

func onlyCut(points study.Points) bool {
	return len(points) > 0 && !points.Any(func(p study.Point) bool { return p.CutFrom == 0 })
}

// speedup is a row's speed-up on a machine of the paper's size.
func (l lab) speedup(row paper.Row, level velopir.Level) evidence {
	e := blocked(l.lacksCores(paper.Cores, fmt.Sprintf("table4 --set n_p=%d --set batch=1", paper.Cores)))
	points := l.query(row)
	if i := slices.IndexFunc(points, onCPU); i >= 0 {
		e.modelled = l.Speedup(l.AtScale(points[i], level, paper.Cores))
	}
	if l.Cores() >= paper.Cores && onlyCut(points) {
		e.obstacle = wasCut
	}
	points = points.Where(uncut(level))
	for _, p := range points {
		if speedup := l.Speedup(p); speedup.Known() && (p.OnGPU() || onCPU(p)) && len(e.remarks) == 0 {
			e.remarks = []string{p.Marked(fmt.Sprintf("measured %s on the %s at %s, %s", typeset.Ratio(speedup.Value), p.Platform(), p.Setting("n_p"), p.Setting("batch")))}
		}
	}
	l.best(&e, points.Where(study.Point.LikePaper))
	return e.noting("on the CPU alone, where the paper also used a GPU")
}

// seconds is a row's time on this machine's CPU, however many cores it has.
func (l lab) seconds(row paper.Row, level velopir.Level) evidence {
	e, points := blocked(notRun("table4")), l.query(row).Where(onCPU)
	if len(points) > 0 && level == velopir.LevelNone {
		e.modelled = l.AtScale(points[0], level, 1).Seconds
	}
	if whole := points.Where(uncut(level)); len(whole) > 0 {
		e.observe(whole[0], whole[0].Seconds)
	} else if onlyCut(points) {
		e.obstacle = wasCut
	}
	return e
}

// absolute keeps a time as evidence only on the paper's own processor.
func (l lab) absolute(e evidence) evidence {
	if strings.Contains(l.hardware, paper.Processor) {
		return e.noting("the paper timed another library, TFHE 1.1")
	}
	out := blocked("a time holds only for the paper's processor")
	if e.measured.Known() {
		out.remarks = append([]string{"measured here: " + numeral.Seconds(e.measured.Value)}, e.remarks...)
	}
	return out
}
