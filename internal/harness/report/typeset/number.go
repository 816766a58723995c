package typeset

import (
	"math"
	"strconv"
	"strings"

	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/numeral"
)

// Absent stands where there is no value.
const Absent = "–"

// Number gives three significant digits, and every digit before the point.
func Number(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Absent
	}
	if x == 0 {
		return "0"
	}
	if x < 0 {
		return "−" + Number(-x)
	}
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 2, 64), "e")
	magnitude, _ := strconv.Atoi(exponent)
	if magnitude >= 3 {
		return numeral.Count(int64(math.Round(x)))
	}
	return strconv.FormatFloat(x, 'f', 2-magnitude, 64)
}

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
		return Absent
	case x >= 100:
		unit := math.Pow10(int(math.Log10(x)) - 2) // timings carry no more than three digits
		return Number(unit*math.Round(x/unit)) + "×"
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

// Seconds gives a time in s, ms or µs.
func Seconds(s float64) string {
	switch {
	case math.IsNaN(s):
		return Absent
	case s < 0:
		return "−" + Seconds(-s)
	case s >= 0.9995 || s == 0:
		return Number(s) + " s"
	case s >= 0.9995e-3:
		return Number(s*1e3) + " ms"
	}
	return Number(s*1e6) + " µs"
}

// Bytes gives a size in binary units.
func Bytes(n float64) string {
	if n < 1024 {
		return numeral.Count(int64(n)) + " B"
	}
	units := []string{"KiB", "MiB", "GiB", "TiB"}
	for n /= 1024; n >= 1024 && len(units) > 1; n /= 1024 {
		units = units[1:]
	}
	return Number(n) + " " + units[0]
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
