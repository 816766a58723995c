package figure

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"example.org/velopir/internal/numeral"
)

// withUnit is the label for values that are given as bare numbers.
func (a Axis) withUnit() string {
	if a.Unit == "" {
		return a.Label
	}
	return a.Label + " (" + string(a.Unit) + ")"
}

// inMilliseconds turns a linear axis of very short times into milliseconds, as its
// ticks would be mostly zeros. It returns the panel as it is otherwise.
func (p Panel) inMilliseconds() Panel {
	const shortest = 0.01 // seconds, at the top of the axis
	long := func(s Series) bool {
		return slices.ContainsFunc(s.Points, func(point Point) bool { return point.Y.Value >= shortest })
	}
	if p.Y.Unit != Seconds || p.Y.Log || slices.ContainsFunc(p.Series, long) {
		return p
	}
	p.Y.Unit, p.Series = Milliseconds, slices.Clone(p.Series)
	for i, s := range p.Series {
		p.Series[i].Points = slices.Clone(s.Points)
		for j, point := range s.Points {
			p.Series[i].Points[j].Y = point.Y.Times(1e3)
		}
	}
	return p
}

// drawnLabel leaves the unit to the ticks of a log axis, which may span several.
func (a Axis) drawnLabel() string {
	if a.Log {
		return a.Label
	}
	return a.withUnit()
}

// scale sets an axis to hold the values, with room for about the given number of labels.
func (a Axis) scale(axis *plot.Axis, values []float64, labels int) {
	low, high := slices.Min(values), slices.Max(values)
	var ticks plot.ConstantTicks
	if a.Log {
		margin := max(1.2, math.Pow(high/low, 0.05)) // also keeps a lone value from an empty range
		axis.Min, axis.Max, axis.Scale = low/margin, high*margin, plot.LogScale{}
		ticks = a.logTicks(axis.Min, axis.Max, labels, values)
	} else {
		axis.Min, axis.Max = min(0, low), max(0, high)
		if axis.Max == axis.Min {
			axis.Max++
		}
		axis.Max += 0.06 * (axis.Max - axis.Min)
		ticks = a.linearTicks(axis.Min, axis.Max, labels, values)
	}
	axis.Tick.Marker = ticks
}

func allMultiples(values []float64, of float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.Mod(v, of) != 0 })
}

func (a Axis) linearTicks(low, high float64, labels int, values []float64) (ticks plot.ConstantTicks) {
	least := (high - low) / float64(labels)
	decade := math.Pow10(int(math.Floor(math.Log10(least))))
	steps := []float64{decade, 2 * decade, 5 * decade, 10 * decade}
	step := steps[slices.IndexFunc(steps, func(s float64) bool { return s >= least })]
	if allMultiples(values, 1) {
		step = max(1, step)
		if top := slices.Max(values); math.Mod(top, 8) == 0 && math.Mod(top, 100) != 0 { // widths and workers, not 1,000 rows
			step = max(1, math.Exp2(math.Ceil(math.Log2(least))))
		}
	}
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, a.tick(i*step, high))
	}
	return ticks
}

func (a Axis) logTicks(low, high float64, labels int, values []float64) (ticks plot.ConstantTicks) {
	powerOfTwo := func(v float64) bool { fraction, _ := math.Frexp(v); return fraction == 0.5 }
	if a.Unit == Bytes && high/low >= 4 {
		step := math.Ceil(math.Log2(high/low) / float64(labels))
		if step > 2 {
			step = 5 * math.Ceil(step/5) // so that ticks fall on 1 KiB and 1 MiB
		}
		for exponent := step * math.Ceil(math.Log2(low)/step); math.Exp2(exponent) <= high; exponent += step {
			ticks = append(ticks, a.tick(math.Exp2(exponent), high))
		}
		return ticks
	}
	if a.Unit == "" && powerOfTwo(slices.Min(values)) && powerOfTwo(slices.Max(values)) {
		for v := slices.Min(values); v <= high; v *= math.Exp2(math.Ceil(math.Log2(high/low) / float64(labels+1))) {
			ticks = append(ticks, a.tick(v, high))
		}
		return ticks
	}
	return a.decadeTicks(low, high, labels)
}

// decadeTicks names the powers of ten, and more of the values between them the fewer there are.
func (a Axis) decadeTicks(low, high float64, labels int) (ticks plot.ConstantTicks) {
	decades := math.Log10(high / low)
	every := int(math.Ceil(decades / float64(labels+1)))
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for digit := 1; digit < 10; digit++ {
			t := a.tick(float64(digit)*math.Pow10(exponent), high)
			named := digit == 1 && exponent%every == 0 || (digit == 2 || digit == 5) && decades < 2.6 || decades < 0.6
			if !named {
				t.Label = ""
			}
			if t.Value >= low && t.Value <= high && (digit == 1 || decades < 5) {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// trailingZeros matches what a round value does not need, as in 10.0 ms.
var trailingZeros = regexp.MustCompile(`\.0+ `)

// tick names a value. It shortens thousands only on an axis that goes far into
// them, and never those of a time.
func (a Axis) tick(value, high float64) plot.Tick {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 10, 64), 64)
	perSecond, isTime := map[Unit]float64{Seconds: 1, Milliseconds: 1e3}[a.Unit]
	shown, suffix := rounded, ""
	switch {
	case a.Log && isTime:
		return plot.Tick{Value: value, Label: trailingZeros.ReplaceAllString(numeral.Seconds(rounded/perSecond), " ")}
	case a.Log && a.Unit == Bytes:
		return plot.Tick{Value: value, Label: trailingZeros.ReplaceAllString(numeral.Bytes(rounded), " ")}
	case isTime && rounded >= 1e3:
		return plot.Tick{Value: value, Label: numeral.Number(rounded)}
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
