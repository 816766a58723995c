package exhibit

import (
	"math"
	"strconv"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/spec"
)

func predictedNoise(p study.Point) float64 {
	params, err := p.TFHE()
	op, isGate := spec.Gates[p.Op]
	switch {
	case err == nil && isGate:
		return math.Sqrt(params.GateVariance(op))
	case err == nil && p.Op == spec.OpFresh:
		return params.LWESigma
	}
	return math.NaN()
}

func noiseNamer(v study.View) func(study.Point) string {
	name := v.Namer(v.Points, func(p study.Point) string { return string(p.Params) + p.Op })
	return func(p study.Point) string { return name(p, string(p.Params)) }
}

func noiseTable(v study.View) *table.Table {
	t := &table.Table{Name: "noise", Title: "Measured and predicted noise"}
	t.Columns = append(table.Left("Params", "Output"), table.Right("Ciphertexts"),
		estimateColumn("Measured", "measured"), table.Right("Formula"), table.Right("Difference"))
	scientific := func(x float64) string { return strconv.FormatFloat(x, 'e', 2, 64) }
	name := noiseNamer(v)
	for _, p := range v.Points {
		measured, predicted := p.Metric("noise_rms"), predictedNoise(p)
		t.Add(append(table.Texts(name(p), paper.Term(p.Op)), table.Count(p.M),
			estimateCell(measured, scientific), valueCell(predicted, scientific), valueCell(measured.Value/predicted-1, typeset.Change))...)
	}
	t.Note("Root mean square, as a fraction of the torus. Each sample has a key of its own. By chance alone, a sample of n ciphertexts is off by about one part in the square root of 2n.")
	t.Note(v.Notes()...)
	return t
}

func noiseFigure(v study.View) *figure.Figure {
	f := &figure.Figure{Name: "noise", Title: "Measured and predicted noise, fresh and after a gate"}
	panel, name := figure.Panel{Y: figure.Axis{Label: "RMS noise (fraction of the torus)", Log: true}}, noiseNamer(v)
	for _, p := range v.Points {
		x := panel.Category(paper.Term(p.Op))
		panel.Add("set "+name(p), figure.Measured, x, p.Metric("noise_rms"))
		panel.Add("set "+name(p), figure.Predicted, x, stats.Exactly(predictedNoise(p)))
	}
	f.Add(panel)
	return finish(f, v)
}
