package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/numeral"
)

const (
	// timingTolerance allows for another processor and library.
	timingTolerance = 0.15
	// noiseAllowance stands in for the interval of a timing that has too few samples for one.
	noiseAllowance = 0.20
)

const undecided = "the samples are too few or too scattered to decide"

type claim struct {
	where, text string
	stated      float64
	format      func(float64) string
	tolerance   float64 // as a fraction of stated
	atLeast     bool    // stated is a bound, not a value
	implied     bool    // stated is our reading of the paper
	find        func(lab) evidence
}

// implied marks a claim whose figure the paper does not print.
func implied(c claim) claim {
	c.implied = true
	return c
}

// limits returns the least and the most that agree with the claim.
func (c claim) limits() (low, high float64) {
	if c.atLeast {
		return c.stated, math.Inf(1)
	}
	return c.stated - c.tolerance*c.stated, c.stated + c.tolerance*c.stated
}

func (c claim) admits(value float64) bool {
	low, high := c.limits()
	return low <= value && value <= high
}

func (c claim) judge(e evidence) Result {
	r := Result{
		Where: c.where, Claim: c.text, Paper: c.format(c.stated), Tolerance: "exact", Implied: c.implied,
		Here: numeral.Absent, Value: stats.None(), Verdict: NotTestable,
	}
	if c.atLeast {
		r.Paper, r.Tolerance = "≥ "+r.Paper, "a bound"
	} else if c.tolerance > 0 {
		r.Tolerance = fmt.Sprintf("±%g%%", math.Round(1000*c.tolerance)/10)
	}
	finding := ""
	if !e.measured.Known() {
		r.Obstacle, r.Runnable = e.obstacle.text, e.obstacle.runnable
	}
	switch {
	case e.measured.Known():
		r.Value, r.Here, r.Basis, r.Verdict = e.measured, c.format(e.measured.Value), cmp.Or(e.exact, "measured"), c.weigh(e)
		if e.exact == "" {
			finding = c.certainty(e)
		}
		if r.Verdict == Undecided {
			r.Obstacle, r.Runnable = undecided, true
		}
	case e.modelled.Known():
		r.Value, r.Here, r.Basis, r.Verdict = e.modelled, c.format(e.modelled.Value)+" (model)", "model", ModelMisses
		if c.admits(e.modelled.Value) {
			r.Verdict = ModelOnly
		}
	case r.Runnable:
		r.Verdict = NotRun
	}
	r.Reason = sentences(append([]string{r.Obstacle, finding}, e.remarks...))
	return r
}

// weigh never lets noise refute a claim. A bound has no tolerance, so noise must
// not confirm one either.
func (c claim) weigh(e evidence) Verdict {
	least, most := c.limits()
	switch low, high := e.span(); {
	case high < least || low > most:
		return Differs
	case c.admits(e.measured.Value) && (!c.atLeast || low >= least):
		return Reproduced
	}
	return Undecided
}

func (c claim) certainty(e evidence) string {
	if !e.measured.HasInterval() {
		return "from " + numeral.Plural(e.measured.N, "sample") + ", without an interval"
	}
	low, high := e.span()
	text := fmt.Sprintf("95%% interval %s to %s", c.format(low), c.format(high))
	if e.combined {
		text = fmt.Sprintf("the 95%% intervals of its parts allow %s to %s", c.format(low), c.format(high))
	}
	if c.weigh(e) != Differs && (!c.admits(low) || !c.admits(high)) {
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
