// Package verdict holds each numeric claim of the paper's evaluation against a study.
package verdict

import (
	"fmt"
	"slices"

	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
)

// Verdict is what a study says of a claim.
type Verdict string

// The verdicts. The model can support a claim, but never refutes one.
const (
	Reproduced  Verdict = "reproduced"
	Differs     Verdict = "differs"
	ModelOnly   Verdict = "supported by the model only"
	NotTestable Verdict = "not testable on this machine"
)

// Verdicts lists them in the order of the summary, which starts with what a reviewer must see.
var Verdicts = []Verdict{Differs, Reproduced, ModelOnly, NotTestable}

// Result is a claim with its verdict.
type Result struct {
	ID, Where, Claim string
	Paper, Tolerance string
	Implied          bool   // the paper states no such figure: it follows from its words or its other numbers
	Here             string // the value, as shown
	Value            stats.Estimate
	Basis            string // measured, counted, recomputed or model; empty without a value
	Verdict          Verdict
	Obstacle         string // why no measurement decides it
	Reason           string // the Obstacle and all else that there is to say
}

// Judge gives every claim its verdict. A claim is judged on one machine: the first
// of those with the best evidence.
func Judge(s *study.Study) (results []Result) {
	for _, group := range []struct {
		letter string
		claims []claim
	}{{"S", setupClaims()}, {"C", componentClaims()}, {"Q", queryClaims()}, {"F", findings()}} {
		for i, c := range group.claims {
			var best evidence
			for j, hardware := range s.Machines {
				if e := c.find(lab{s, hardware}); j == 0 || e.rank() > best.rank() {
					if best = e; e.exact == "" && e.rank() > 0 {
						best.remarks = append(slices.Clone(e.remarks), s.Machine(hardware))
					}
				}
			}
			result := c.judge(best)
			result.ID = fmt.Sprint(group.letter, i+1)
			results = append(results, result)
		}
	}
	return results
}
