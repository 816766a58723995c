package verdict

import (
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/security"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
)

func exactly(where, text string, stated int, find func(lab) evidence) claim {
	return claim{where: where, text: text, stated: float64(stated), find: find, format: func(x float64) string { return numeral.Count(int(x)) }}
}

// fromData reads the facts of a dataset's real file.
func fromData(dataset string, read func(results.DatasetFacts) evidence) func(lab) evidence {
	return func(l lab) evidence {
		if l.Facts != nil {
			for _, d := range l.Facts.Datasets {
				if d.Dataset == dataset && d.Data == spec.Real {
					return read(d)
				} else if d.Dataset == dataset {
					return blocked(obstacle{text: "needs the real file, not a stand-in (reproduce datasets)"})
				}
			}
		}
		return blocked(notRun("table3"))
	}
}

func fromBoxes(dataset string, read func(*results.BoxFacts) evidence) func(lab) evidence {
	return fromData(dataset, func(d results.DatasetFacts) evidence {
		if d.Boxes == nil || len(d.Boxes.Regions) == 0 {
			return blocked(notRun("table3"))
		}
		return read(d.Boxes)
	})
}

func units(row paper.Units) claim {
	s := paper.Table2Shape
	e := counted(row.Circuit.Width(), fmt.Sprintf("at M = %d, l_I = %d, l_S = %d, d = %d", s.M, s.LI, s.LS, paper.Table2Axes))
	c := exactly("Table 2", fmt.Sprintf("Processing units of %s: %s", row.Algorithm, row.Formula), row.Stated, func(lab) evidence { return e })
	if strings.HasPrefix(row.Algorithm, "HomComp") {
		c.tolerance, e = 1/c.stated, e.noting("one unit is allowed for, as Algorithm 11 compares the signs before its parallel loop")
	}
	return c
}

// setupClaims are those of Section 9.1 and of Tables 2, 3 and 5.
func setupClaims() (claims []claim) {
	for _, dataset := range []string{"covid-kor", "covid-usa", "gdacs", "weather-usa"} {
		claims = append(claims, exactly("Table 3", "Rows of "+dataset, paper.Table3[dataset].M,
			fromData(dataset, func(d results.DatasetFacts) evidence { return counted(d.M, "rows in "+d.File) })))
	}
	for _, dataset := range datasetsOfBoxes {
		claims = append(claims, implied(exactly("Table 3", fmt.Sprintf("Values of %s too wide for l_S = %d", dataset, paper.Table3[dataset].LS), 0,
			fromBoxes(dataset, func(b *results.BoxFacts) evidence {
				return counted(len(b.Overflowing), strings.Join(b.Overflowing, ", "))
			}))))
	}
	for _, row := range paper.Table2() {
		claims = append(claims, units(row))
	}
	return append(claims,
		exactly("Table 5", "Parameters that the set paper shares with Table 5", len(paper.Table5), func(lab) evidence {
			return counted(len(slices.DeleteFunc(slices.Clone(paper.Table5), func(p paper.Parameter) bool { return p.Of(tfhe.Paper()) != p.Stated })),
				"a check of our set-up, not of a result")
		}),
		exactly("§9.1", "Bits of security", paper.SecurityBits, func(lab) evidence {
			return counted(security.Bits(velopir.Paper), "the cheapest attack in the table table5-security, recorded and not computed by this run",
				"TFHE-rs rates these parameters at about 120 bits").by("estimated")
		}),
		timeClaim("§6", "Time of one AND gate", paper.GateSeconds, func(l lab) evidence {
			e := blocked(notRun("gate"))
			lone := l.points("gate").Where(func(p study.Point) bool { return p.Op == "and" && p.NP == 1 && asInPaper(p) })
			if len(lone) > 0 {
				e.observe(lone[0], lone[0].Seconds.Times(1/float64(lone[0].M)))
			}
			return e
		}))
}
