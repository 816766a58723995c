package typeset

import (
	"math"
	"strconv"

	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/numeral"
)

// Field gives six significant digits, for CSV, and nothing for no value.
func Field(x float64) string {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return ""
	case x == math.Trunc(x):
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 6, 64)
}

// Ratio gives a speed-up.
func Ratio(x float64) string {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return numeral.Absent
	case x >= 100:
		unit := math.Pow10(int(math.Log10(x)) - 2) // timings carry no more than three digits
		return numeral.Number(unit*math.Round(x/unit)) + "×"
	}
	return strconv.FormatFloat(x, 'f', 2, 64) + "×"
}

// Percent gives a fraction in percent.
func Percent(fraction float64) string { return strconv.FormatFloat(100*fraction, 'f', 1, 64) + "%" }

// Change gives a signed fraction in percent.
func Change(fraction float64) string {
	if fraction < 0 {
		return "−" + Percent(-fraction)
	}
	return "+" + Percent(fraction)
}

// Interval gives a value, and the farther end of its interval in percent, rounded up.
// A wide interval gets both ends, as ±200% would suggest a negative time.
func Interval(e stats.Estimate, format func(float64) string) string {
	if !e.HasInterval() || !(e.Spread() > 0) {
		return format(e.Value)
	}
	percent := func(fraction float64) string { return strconv.FormatFloat(math.Ceil(100*fraction), 'f', 0, 64) + "%" }
	if e.Spread() >= 0.5 {
		return format(e.Value) + " −" + percent((e.Value-e.Low)/e.Value) + "/+" + percent((e.High-e.Value)/e.Value)
	}
	return format(e.Value) + " ±" + percent(e.Spread())
}
