package verdict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/model"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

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

func onlyCut(points study.Points) bool {
	return len(points) > 0 && !points.Any(func(p study.Point) bool { return p.CutFrom == 0 })
}

// speedup is a row's speed-up on a machine of the paper's size.
func (l lab) speedup(row paper.Row, level velopir.Level) evidence {
	workers := min(max(l.Describe(l.hardware).Cores, paper.Cores), paper.Threads)
	e := blocked(l.lacksCores(paper.Cores, fmt.Sprintf("table4 --set circuit=%s --set n_p=%d --set batch=1", velopir.CircuitAuthors, workers)))
	e.modelled = stats.Exactly(model.AsPublished.Speedup(row.Query(level)))
	points := l.query(row)
	if e.obstacle.runnable && onlyCut(points) {
		e.obstacle = wasCut
	}
	points = points.Where(uncut(level))
	e.remarks = l.nearest(points)

	likePaper := scheduled(l.points("table4").Where(study.Point.LikePaper))
	l.best(&e, points.Where(func(p study.Point) bool { return p.LikePaper() && p.Circuit == likePaper[0].Circuit }))
	if len(likePaper) > 0 && likePaper[0].Circuit != velopir.CircuitAuthors {
		e = e.noting("on the schedule of the paper's text, which is more parallel than the authors' code")
	}
	if l.Describe(l.hardware).PhysicalCores == 0 {
		e = e.noting("the run did not record how many of its threads had a core of their own")
	}
	return e.noting("on the CPU alone, where the paper also used a GPU")
}

// nearest tells of the measured speed-up that is most like the paper's: the one with the least batching.
func (l lab) nearest(points study.Points) []string {
	points = points.Where(func(p study.Point) bool { return l.Speedup(p).Known() && (p.OnGPU() || onCPU(p)) })
	if len(points) == 0 {
		return nil
	}
	p := slices.MinFunc(points, func(a, b study.Point) int { return cmp.Or(a.Batch-b.Batch, b.NP-a.NP) })
	return []string{p.Marked(fmt.Sprintf("measured %s on the %s at %s, %s", typeset.Ratio(l.Speedup(p).Value), p.Platform(), p.Setting("n_p"), p.Setting("batch")))}
}

// seconds is a row's time on this machine's CPU, however many cores it has. Of
// several runs it takes the one with the largest batches. All rows are taken on one
// kernel and one number of workers, so that two of them compare like with like.
func (l lab) seconds(row paper.Row, level velopir.Level) evidence {
	e := blocked(notRun("table4"))
	asInText := func(p study.Point) bool { return onCPU(p) && p.Circuit == velopir.CircuitPaper }
	atLevel := l.points("table4").Where(func(p study.Point) bool { return asInText(p) && p.Level == level })
	points := l.query(row).Where(func(p study.Point) bool {
		return asInText(p) && (p.Level != level || p.Kernel == atLevel[0].Kernel && p.NP == atLevel[0].NP)
	})
	slices.SortStableFunc(points, func(a, b study.Point) int { return b.Batch - a.Batch })
	if len(points) > 0 && level == velopir.LevelNone {
		p := points[0]
		p.M, p.CutFrom, p.Level, p.NP, p.Batch = row.Timed.M, 0, level, 1, 1
		e.modelled = l.Model(p).Seconds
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
	out := blocked(obstacle{text: "a time holds only for the paper's processor"})
	if e.measured.Known() {
		out.remarks = append([]string{"measured here: " + numeral.Seconds(e.measured.Value)}, e.remarks...)
	}
	return out
}
