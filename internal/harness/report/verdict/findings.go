package verdict

import (
	"fmt"
	"math"
	"slices"

	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

var datasetsOfBoxes = []string{"covid-kor", "covid-usa"}

func wrongAnswersText(dataset string) string {
	return "Points of " + dataset + " where the published IntV circuit gives a wrong value"
}

// findings hold the paper's numbers against each other, and its circuit against its data.
func findings() (claims []claim) {
	for _, dataset := range datasetsOfBoxes {
		claims = append(claims, implied(exactly("Table 4, Algorithm 10", wrongAnswersText(dataset), 0, fromBoxes(dataset, wrongAnswers))))
	}
	gdacs := rowOf("gdacs", velopir.CoV)
	return append(claims,
		oneCost("Table 4", "the widths in the authors' code", func(r paper.Row) paper.Shape { return r.Timed }),
		oneCost("Tables 3 and 4", "the sizes in Table 3", func(r paper.Row) paper.Shape { return paper.Table3[r.Dataset] }),
		claim{
			where: "§9.3, Table 4", text: "Gain of the innermost level on gdacs, by the paper's own times", stated: paper.InnermostGain,
			format: typeset.Ratio, tolerance: roundingTolerance, find: func(lab) evidence {
				return recomputed(gdacs.Seconds[2]/gdacs.Seconds[3],
					fmt.Sprintf("the paper's figure is the difference of two speed-ups, %.2f − %.2f, not their ratio", gdacs.Speedups[3], gdacs.Speedups[2]))
			},
		},
		implied(exactly("Table 4", "Printed speed-ups that are not the ratio of their times, to 1%", 0, func(lab) evidence {
			off := 0
			for _, row := range paper.Table4 {
				for i, speedup := range row.Speedups {
					if math.Abs(row.Seconds[0]/row.Seconds[i]/speedup-1) > roundingTolerance {
						off++
					}
				}
			}
			return recomputed(float64(off))
		})))
}

const roundingTolerance = 0.01

func wrongAnswers(b *results.BoxFacts) evidence {
	share := func(r results.RegionFacts) string {
		return typeset.Percent(float64(r.Wrong) / float64(max(r.Covered, 1)))
	}
	all := b.Regions[0]
	extent := fmt.Sprintf("%s of the %s grid points in a box", share(all), numeral.Count(all.Covered))
	for _, r := range b.Regions[1:] {
		extent += fmt.Sprintf(", and %s in the %s", share(r), r.Name)
	}
	e := counted(int(all.Wrong), extent)
	if b.OverlappingPairs > 0 {
		e = e.noting("boxes overlap, and Lemma 3 assumes one match")
	}
	if len(b.Overflowing) > 0 {
		e = e.noting(fmt.Sprintf("values are cut to %d bits", b.PublishedLS))
	}
	if all.Wrong > 0 {
		e = e.noting("Table 4's times are unaffected")
	}
	return e
}

func oneCost(where, sizes string, shape func(paper.Row) paper.Shape) claim {
	return implied(about(where, "Highest over lowest cost per bootstrap of the published baselines, with "+sizes, 1, func(lab) evidence {
		var costs []float64
		for _, row := range paper.Table4 {
			costs = append(costs, row.SecondsPerBootstrap(shape(row)))
		}
		low, high := slices.Min(costs), slices.Max(costs)
		return recomputed(high/low, "between "+numeral.Seconds(low)+" and "+numeral.Seconds(high)+" per bootstrap")
	}))
}
