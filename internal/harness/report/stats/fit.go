package stats

import (
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Line is a fitted y = Intercept + Slope·x.
type Line struct{ Intercept, Slope, RSquared float64 }

// Fit returns the least-squares line. It takes three different x, as any two points
// fit a line perfectly.
func Fit(x, y []float64) (Line, bool) {
	if len(slices.Compact(slices.Sorted(slices.Values(x)))) < 3 {
		return Line{}, false
	}
	intercept, slope := stat.LinearRegression(x, y, nil, false)
	return Line{intercept, slope, stat.RSquared(x, y, nil, intercept, slope)}, true
}
