package verdict

import (
	"fmt"
	"math"
	"slices"

	"example.org/velopir/internal/report/paper"
	"example.org/velopir/internal/report/typeset"
	"example.org/velopir/internal/results"
)

// findings hold the paper's numbers against each other, and its circuit against its data.
func findings() (claims []claim) {
	for _, dataset := range []string{"covid-kor", "covid-usa"} {
		claims = append(claims, exactly("Table 4, Algorithm 10", "Points of "+dataset+" that the published circuit answers wrongly", 0, fromBoxes(dataset, wrongAnswers)))
	}
	gdacs := rowOf("gdacs", "cov")
	return append(claims,
		oneCost("Table 4", "the widths in the authors' code", func(r paper.Row) paper.Shape { return r.Timed }),
		oneCost("Tables 3 and 4", "the sizes in Table 3", func(r paper.Row) paper.Shape { return paper.Table3[r.Dataset] }),
		claim{
			where: "§9.3, Table 4", text: "Gain of the innermost level on gdacs, by the paper's own times", stated: paper.InnermostGain,
			format: typeset.Ratio, tolerance: roundingTolerance, find: func(lab) evidence {
				return counted(gdacs.Seconds[2]/gdacs.Seconds[3], fmt.Sprintf("the difference of the two speed-ups is %.2f", gdacs.Speedups[3]-gdacs.Speedups[2]))
			},
		},
		exactly("Table 4", "Printed speed-ups that are not the ratio of their times, to 1%", 0, func(lab) evidence {
			off := 0
			for _, row := range paper.Table4 {
				for i, speedup := range row.Speedups {
					if math.Abs(row.Seconds[0]/row.Seconds[i]/speedup-1) > roundingTolerance {
						off++
					}
				}
			}
			return counted(off)
		}))
}

const roundingTolerance = 0.01

func wrongAnswers(b *results.BoxFacts) evidence {
	all := b.Regions[0]
	return counted(int(all.Wrong), fmt.Sprintf("%s of the %s grid points that lie in a box, on plain bits",
		typeset.Percent(float64(all.Wrong)/float64(max(all.Covered, 1))), typeset.Count(all.Covered)))
}

func oneCost(where, sizes string, shape func(paper.Row) paper.Shape) claim {
	return about(where, "One cost per bootstrap explains the baselines, with "+sizes+" (highest over lowest)", 1, func(lab) evidence {
		var costs []float64
		for _, row := range paper.Table4 {
			costs = append(costs, row.SecondsPerBootstrap(shape(row)))
		}
		low, high := slices.Min(costs), slices.Max(costs)
		return counted(high/low, "the published times come to between "+typeset.Seconds(low)+" and "+typeset.Seconds(high)+" per bootstrap")
	})
}
