// Package stats summarises timings without assuming a distribution.
package stats

import (
	"math"
	"slices"

	"golang.org/x/perf/benchmath"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// Confidence is the least coverage of every interval.
	Confidence = 0.95
	// Alpha is the significance level of Compare.
	Alpha = 0.05
	// IntervalSamples is the fewest samples whose range covers the median with Confidence.
	IntervalSamples = 6
)

// Estimate is a value with its confidence interval. Low and High are NaN where
// there are too few samples for one.
type Estimate struct {
	Value, Low, High float64
	N                int
}

// Exactly returns a value without samples or interval.
func Exactly(value float64) Estimate { return Estimate{value, math.NaN(), math.NaN(), 0} }

// None is the absence of a value.
func None() Estimate { return Exactly(math.NaN()) }

// Known reports whether there is a value.
func (e Estimate) Known() bool { return !math.IsNaN(e.Value) && !math.IsInf(e.Value, 0) }

// HasInterval reports whether Low and High are set.
func (e Estimate) HasInterval() bool { return !math.IsNaN(e.Low) }

// Spread is the farther end of the interval, as a fraction of the value.
func (e Estimate) Spread() float64 { return max(e.High-e.Value, e.Value-e.Low) / e.Value }

// Times scales by a positive factor.
func (e Estimate) Times(factor float64) Estimate {
	return Estimate{e.Value * factor, e.Low * factor, e.High * factor, e.N}
}

// Median returns the median with its interval from order statistics.
func Median(values []float64) Estimate {
	if len(values) == 0 {
		return None()
	}
	s := benchmath.AssumeNothing.Summary(sample(values), Confidence)
	if math.IsInf(s.Lo, 0) || math.IsInf(s.Hi, 0) {
		s.Lo, s.Hi = math.NaN(), math.NaN()
	}
	return Estimate{s.Center, s.Lo, s.Hi, len(values)}
}

// Ratio returns the ratio of two medians. Its interval holds the factors by which
// the Mann-Whitney test cannot tell the samples apart (Moses' interval, on a log
// scale), and takes IntervalSamples on each side.
func Ratio(above, below []float64) Estimate {
	ratio := Exactly(Median(above).Value / Median(below).Value)
	ratio.N = min(len(above), len(below))
	if ratio.N < IntervalSamples {
		return ratio
	}
	var pairs []float64
	for _, a := range above {
		for _, b := range below {
			pairs = append(pairs, a/b)
		}
	}
	slices.Sort(pairs)
	count, z := float64(len(pairs)), distuv.UnitNormal.Quantile((1+Confidence)/2)
	outside := int((count-1)/2 - z*math.Sqrt(count*float64(len(above)+len(below)+1)/12))
	ratio.Low, ratio.High = min(ratio.Value, pairs[outside]), max(ratio.Value, pairs[len(pairs)-1-outside])
	return ratio
}

func sample(values []float64) *benchmath.Sample {
	return benchmath.NewSample(slices.Clone(values), &benchmath.Thresholds{CompareAlpha: Alpha})
}

// Compare returns the two-sided p-value of the Mann-Whitney U test, and whether
// samples of these sizes could reach Alpha at all.
func Compare(a, b []float64) (p float64, enough bool) {
	orders := 1.0 // the ways to interleave a and b, of which two part them fully
	for i := range a {
		orders *= float64(len(b)+i+1) / float64(i+1)
	}
	return benchmath.AssumeNothing.Compare(sample(a), sample(b)).P, 2/orders <= Alpha
}
