package numeral

import (
	"math"
	"strconv"
	"strings"
	"time"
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
		return Count(int64(math.Round(x)))
	}
	return strconv.FormatFloat(x, 'f', 2-magnitude, 64)
}

// Seconds gives a time in µs, ms or s, and from 1,000 s on in min or h.
func Seconds(s float64) string {
	switch {
	case math.IsNaN(s):
		return Absent
	case s < 0:
		return "−" + Seconds(-s)
	case s >= 6000:
		return Number(s/3600) + " h"
	case s >= 999.5:
		return Number(s/60) + " min"
	case s >= 0.9995 || s == 0:
		return Number(s) + " s"
	case s >= 0.9995e-3:
		return Number(s*1e3) + " ms"
	}
	return Number(s*1e6) + " µs"
}

// Duration is Seconds for a time.Duration.
func Duration(d time.Duration) string { return Seconds(d.Seconds()) }

// Bytes gives a size in binary units.
func Bytes[T int | int64 | uint64 | float64](size T) string {
	n := float64(size)
	if n < 1024 {
		return Count(int64(n)) + " B"
	}
	units := []string{"KiB", "MiB", "GiB", "TiB"}
	for n /= 1024; n >= 1024 && len(units) > 1; n /= 1024 {
		units = units[1:]
	}
	return Number(n) + " " + units[0]
}
