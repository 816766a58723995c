// Package verdict holds each numeric claim of the paper's evaluation against a study.
package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/velopir/internal/report/stats"
	"example.org/velopir/internal/report/study"
	"example.org/velopir/internal/report/typeset"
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
	Here             string // the value, as shown
	Value            stats.Estimate
	Basis            string // measured, counted or model; empty without a value
	Verdict          Verdict
	Obstacle         string // why it was not measured
	Reason           string // the Obstacle and all else that there is to say
}

// timingTolerance allows for another processor and library.
const timingTolerance = 0.15

type claim struct {
	where, text string
	stated      float64
	format      func(float64) string
	tolerance   float64 // as a fraction of stated
	atLeast     bool    // stated is a bound, not a value
	find        func(lab) evidence
}

func (c claim) admits(value float64) bool {
	if c.atLeast {
		return value >= c.stated
	}
	return math.Abs(value-c.stated) <= c.tolerance*c.stated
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
					if best = e; !e.counted && e.rank() > 0 {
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

func (c claim) judge(e evidence) Result {
	r := Result{Where: c.where, Claim: c.text, Paper: c.format(c.stated), Tolerance: "exact", Here: typeset.Absent, Value: stats.None(), Verdict: NotTestable}
	if c.atLeast {
		r.Paper, r.Tolerance = "≥ "+r.Paper, "a bound"
	} else if c.tolerance > 0 {
		r.Tolerance = fmt.Sprintf("±%g%%", math.Round(1000*c.tolerance)/10)
	}
	finding := ""
	switch {
	case e.measured.Known():
		if r.Value, r.Basis, r.Verdict = e.measured, "measured", Differs; c.admits(e.measured.Value) {
			r.Verdict = Reproduced
		}
		if r.Here = c.format(r.Value.Value); e.counted {
			r.Basis = "counted"
		} else {
			finding = c.certainty(e.measured)
		}
	case e.modelled.Known():
		r.Value, r.Basis, r.Obstacle, r.Here = e.modelled, "model", e.obstacle, c.format(e.modelled.Value)+" (model)"
		if c.admits(e.modelled.Value) {
			r.Verdict = ModelOnly
		} else {
			finding = "the model is outside the tolerance"
		}
	default:
		r.Obstacle = e.obstacle
	}
	r.Reason = sentences(append([]string{r.Obstacle, finding}, e.remarks...))
	return r
}

func (c claim) certainty(e stats.Estimate) string {
	if !e.HasInterval() {
		return "from " + typeset.Plural(e.N, "sample") + ", without an interval"
	}
	text := fmt.Sprintf("95%% interval %s to %s", c.format(e.Low), c.format(e.High))
	if c.admits(e.Low) != c.admits(e.Value) || c.admits(e.High) != c.admits(e.Value) {
		text += ", which crosses the tolerance"
	}
	return text
}

func sentences(parts []string) string {
	var kept []string
	for _, part := range parts {
		if part != "" && !slices.Contains(kept, part) {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, "; ")
}
