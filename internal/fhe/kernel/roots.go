package kernel

import "math"

// A polynomial modulo X^N + 1 is folded into N/2 complex coefficients modulo
// X^(N/2) − i. Each pass splits every modulus X^m − e^(iθ) into radix moduli of
// degree m/radix, so there is no separate twist and no reordering.

// splitRadices lists the passes: all of the given radix but the first, which
// takes what is left.
func splitRadices(n, radix int) []int {
	radices := []int{n / 2}
	for radices[0] > radix {
		radices[0] /= radix
		radices = append(radices, radix)
	}
	return radices
}

// rootTable holds w^1 … w^(radix−1) for each node of each pass, as real and
// imaginary part. The last pass treats lanes nodes at once, so its parts are
// vectors.
func rootTable(n, lanes, radix int) []float64 {
	radices := splitRadices(n, radix)
	var table []float64
	turns := []float64{0.25} // θ/2π of each node; exact in binary
	for pass, radix := range radices {
		width := 1
		if pass == len(radices)-1 {
			width = lanes
		}
		for node := 0; node < len(turns); node += width {
			for q := 1; q < radix; q++ {
				for _, part := range []func(float64) float64{math.Cos, math.Sin} {
					for _, turn := range turns[node : node+width] {
						table = append(table, part(2*math.Pi*turn*float64(q)/float64(radix)))
					}
				}
			}
		}
		var children []float64
		for _, turn := range turns {
			for j := range radix {
				children = append(children, (turn+float64(j))/float64(radix))
			}
		}
		turns = children
	}
	return alignEnd(table)
}

// alignEnd moves the table so that it ends on a cache line, which aligns the
// vectors of the last pass.
func alignEnd(table []float64) []float64 {
	padding := -len(table) & 7
	aligned := Aligned[float64](padding + len(table))[padding:]
	copy(aligned, table)
	return aligned
}
