package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNoIntervalFromTooFewSamples(t *testing.T) {
	values := []float64{6, 1, 5, 2, 4, 3}
	for n := range IntervalSamples {
		if Median(values[:n]).HasInterval() || Ratio(values, values[:n]).HasInterval() {
			t.Errorf("%d samples give an interval", n)
		}
	}
	if got, want := Median(values), (Estimate{3.5, 1, 6, 6}); got != want || values[0] != 6 {
		t.Errorf("got %v, want %v, and the samples untouched: %v", got, want, values)
	}
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	const trials = 3000
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(n int, median float64) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = median * math.Exp(0.3*random.NormFloat64())
		}
		return values
	}
	for _, n := range []int{6, 7, 15} {
		covered := map[string]float64{}
		for range trials {
			for name, e := range map[string]Estimate{"median": Median(draw(n, 3)), "ratio": Ratio(draw(n, 6), draw(n, 2))} {
				if e.Low <= 3 && 3 <= e.High {
					covered[name]++
				}
			}
		}
		for _, name := range []string{"median", "ratio"} {
			if share := covered[name] / trials; share < Confidence-0.01 || share > 0.995 {
				t.Errorf("the %s of %d samples is covered in %.3f of trials", name, n, share)
			}
		}
	}
}

func TestCompare(t *testing.T) {
	if p, enough := Compare([]float64{1, 2, 3, 4}, []float64{5, 6, 7, 8}); !enough || math.Abs(p-2.0/70) > 1e-9 {
		t.Errorf("4 against 4: p = %v, enough = %v", p, enough)
	}
	if _, enough := Compare([]float64{1, 2, 3}, []float64{5, 6, 7, 8}); enough {
		t.Error("3 against 4 samples cannot reach 0.05")
	}
}

func TestFit(t *testing.T) {
	line, ok := Fit([]float64{1, 2, 4}, []float64{5, 7, 11})
	if !ok || math.Abs(line.Slope-2)+math.Abs(line.Intercept-3)+math.Abs(line.RSquared-1) > 1e-9 {
		t.Errorf("got %v, %v", line, ok)
	}
	if _, ok := Fit([]float64{1, 2, 2}, []float64{5, 7, 8}); ok {
		t.Error("two sizes were fitted")
	}
}
