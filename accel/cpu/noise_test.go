package cpu_test

import (
	"math"
	"testing"

	"example.org/velopir/accel/internal/backendtest"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

func TestNoiseAfterAGate(t *testing.T) {
	const samples = 320
	for _, p := range tfhe.Sets() {
		want := map[tfhe.Op]float64{tfhe.AND: 0.00323, tfhe.MUX: 0.00389}
		if p.Name != "paper" {
			want = map[tfhe.Op]float64{tfhe.AND: math.Sqrt(p.GateVariance(tfhe.AND)), tfhe.MUX: math.Sqrt(p.GateVariance(tfhe.MUX))}
		}
		keys := backendtest.SharedKeys(p)
		e := keys.Load(t, backend(t, ""))
		for op, rms := range want {
			c, bits := backendtest.Independent(op, samples)
			var squares float64
			for _, ct := range keys.Run(t, e, c, bits, scheduler.Options{}) {
				squares += math.Pow(tfhe.Distance(keys.Secret.Phase(ct), tfhe.Encode(keys.Secret.DecryptBit(ct))), 2)
			}
			if got := math.Sqrt(squares / samples); !(math.Abs(got/rms-1) < 0.1) {
				t.Errorf("%s %s: root mean square %.5f, want %.5f within 10%%", p.Name, op, got, rms)
			}
		}
	}
}
