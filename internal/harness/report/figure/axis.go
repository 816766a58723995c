package figure

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// scale sets an axis to hold the values, with room for about the given number of labels.
func scale(axis *plot.Axis, log bool, values []float64, labels int) {
	low, high := slices.Min(values), slices.Max(values)
	if !log {
		axis.Min, axis.Max = min(0, low), max(0, high)
		if axis.Max == axis.Min {
			axis.Max++
		}
		axis.Max += 0.06 * (axis.Max - axis.Min)
		axis.Tick.Marker = linearTicks(axis.Min, axis.Max, labels, values)
		return
	}
	margin := max(1.2, math.Pow(high/low, 0.05)) // also keeps a lone value from an empty range
	axis.Min, axis.Max, axis.Scale = low/margin, high*margin, plot.LogScale{}
	axis.Tick.Marker = logTicks(axis.Min, axis.Max, labels, values)
}

func allMultiples(values []float64, of float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.Mod(v, of) != 0 })
}

func linearTicks(low, high float64, labels int, values []float64) (ticks plot.ConstantTicks) {
	least := (high - low) / float64(labels)
	decade := math.Pow10(int(math.Floor(math.Log10(least))))
	steps := []float64{decade, 2 * decade, 5 * decade, 10 * decade}
	step := steps[slices.IndexFunc(steps, func(s float64) bool { return s >= least })]
	if allMultiples(values, 1) {
		if step = max(1, step); allMultiples([]float64{slices.Max(values)}, 8) { // widths and workers
			step = max(1, math.Exp2(math.Ceil(math.Log2(least))))
		}
	}
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, tick(i*step, high))
	}
	return ticks
}

func logTicks(low, high float64, labels int, values []float64) (ticks plot.ConstantTicks) {
	powerOfTwo := func(v float64) bool { fraction, _ := math.Frexp(v); return fraction == 0.5 }
	if powerOfTwo(slices.Min(values)) && powerOfTwo(slices.Max(values)) {
		for v := slices.Min(values); v <= high; v *= math.Exp2(math.Ceil(math.Log2(high/low) / float64(labels+1))) {
			ticks = append(ticks, tick(v, high))
		}
		return ticks
	}
	decades := math.Log10(high / low)
	every := int(math.Ceil(decades / float64(labels+1)))
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for digit := 1; digit < 10; digit++ {
			t := tick(float64(digit)*math.Pow10(exponent), high)
			if named := digit == 1 && exponent%every == 0 || (digit == 2 || digit == 5) && decades < 2.6 || decades < 0.6; !named {
				t.Label = ""
			}
			if t.Value >= low && t.Value <= high && (digit == 1 || decades < 5) {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// tick shortens thousands only on an axis that goes far into them.
func tick(value, high float64) plot.Tick {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 10, 64), 64)
	shown, suffix := rounded, ""
	switch {
	case rounded >= 1e9 && math.Mod(rounded, 1e8) == 0:
		shown, suffix = rounded/1e9, "G"
	case rounded >= 1e6 && math.Mod(rounded, 1e5) == 0:
		shown, suffix = rounded/1e6, "M"
	case rounded >= 1e3 && high >= 1e4 && math.Mod(rounded, 1e3) == 0:
		shown, suffix = rounded/1e3, "k"
	}
	return plot.Tick{Value: value, Label: strconv.FormatFloat(shown, 'f', -1, 64) + suffix}
}

func dress(axis *plot.Axis, label string, room vg.Length) {
	restyle := func(style *text.Style, size vg.Length) {
		ours := textStyle(size, style.XAlign, style.YAlign)
		style.Font, style.Handler = ours.Font, ours.Handler
	}
	restyle(&axis.Label.TextStyle, labelSize)
	restyle(&axis.Tick.Label, smallSize)
	axis.Label.Text, axis.Label.Padding = wrap(label, axis.Label.TextStyle, room), 2
	axis.Padding, axis.Tick.Length, axis.Width, axis.Tick.Width = 0, 3, 0.5, 0.5
}
