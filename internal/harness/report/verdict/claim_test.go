package verdict

import (
	"math"
	"testing"

	"example.org/velopir/internal/harness/report/stats"
)

func timed(value, low, high float64) evidence {
	return evidence{measured: stats.Estimate{Value: value, Low: low, High: high, N: 6}, modelled: stats.None()}
}

func timedOnce(value float64) evidence { return timed(value, math.NaN(), math.NaN()) }

func simulated(value float64) evidence {
	return evidence{measured: stats.None(), modelled: stats.Exactly(value)}
}

func TestWhatEachVerdictTakes(t *testing.T) {
	ten, bound := about("", "", 10, nil), exceeds("", "", nil)
	for _, c := range []struct {
		name  string
		claim claim
		found evidence
		want  Verdict
	}{
		{"14% above", ten, timed(11.4, 11.3, 11.45), Reproduced},
		{"14% below", ten, timed(8.6, 8.55, 8.7), Reproduced},
		{"16% above", ten, timed(11.6, 11.55, 11.7), Differs},
		{"16% below", ten, timed(8.4, 8.3, 8.45), Differs},
		{"above, but the interval reaches in", ten, timed(12, 11.4, 13), Undecided},
		{"below, but the interval reaches in", ten, timed(8, 7, 8.6), Undecided},
		{"one sample that 20% of noise explains", ten, timedOnce(14.3), Undecided},
		{"one sample that it does not", ten, timedOnce(14.5), Differs},
		{"a count has no noise", ten, counted(12), Differs},
		{"a bound met by the whole interval", bound, timed(1.1, 1.01, 1.2), Reproduced},
		{"a bound met by the median alone", bound, timed(1.1, 0.99, 1.2), Undecided},
		{"a bound met by one sample, within noise", bound, timedOnce(1.2), Undecided},
		{"a bound missed by the median alone", bound, timed(0.9, 0.8, 1.01), Undecided},
		{"a bound missed by the whole interval", bound, timed(0.9, 0.8, 0.99), Differs},
		{"a ratio has the noise of both parts", bound, timed(2.2, 2.05, 2.3).over(timed(2, 1.9, 2.1)), Undecided},
		{"the model 14% off", ten, simulated(11.4), ModelOnly},
		{"the model 16% off", ten, simulated(11.6), ModelMisses},
		{"a measurement outranks the model", ten, evidence{measured: timed(20, 19, 21).measured, modelled: stats.Exactly(10)}, Differs},
		{"measured is never divided by modelled", ten, timed(20, 19, 21).over(simulated(2)), NotTestable},
	} {
		if got := c.claim.judge(c.found).Verdict; got != c.want {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
		}
	}
}
