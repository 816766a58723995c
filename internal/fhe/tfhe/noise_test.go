package tfhe

import (
	"math"
	"reflect"
	"slices"
	"testing"
)

func expectRMS(t *testing.T, what string, phases []uint32, want float64) {
	t.Helper()
	var squares float64
	for _, phase := range phases {
		squares += Distance(phase, 0) * Distance(phase, 0)
	}
	if got := math.Sqrt(squares / float64(len(phases))); !(math.Abs(got/want-1) < 0.1) {
		t.Errorf("%s: root mean square %.3g, want %.3g within 10%%", what, got, want)
	}
}

func TestFreshAndKeyNoise(t *testing.T) {
	stated := map[string][2]float64{"paper": {0x1p-15, 0x1p-25}, "modern": {5.8615896642671336e-6, 9.315272083503367e-10}}
	for _, p := range Sets() {
		random := NewTestRandom(p.Name)
		key := NewSecretKey(p, random)
		evk := key.NewEvaluationKey(random)

		var fresh, masks, switching, ring []uint32
		for _, ct := range p.ExpandLWE(key.EncryptBits(make([]bool, 2000), random)) {
			fresh, masks = append(fresh, key.Phase(ct)-Encode(false)), append(masks, ct[0], ct[p.LWEDimension])
		}
		for row, ct := range p.ExpandLWE(evk.KeySwitch) {
			digit := row / p.KeySwitchMultiples
			weight := uint32(row%p.KeySwitchMultiples+1) << (32 - (digit%p.KeySwitchLevels+1)*p.KeySwitchBaseLog)
			switching = append(switching, key.Phase(ct)-key.Ring[digit/p.KeySwitchLevels]*weight)
		}
		trgsw := make([]uint32, p.TRGSWLen())
		p.ExpandTRGSW(trgsw, evk.Bootstrap, slices.Index(key.LWE, 0))
		ring = key.RingPhases(trgsw)

		expectRMS(t, p.Name+" fresh", fresh, stated[p.Name][0])
		expectRMS(t, p.Name+" key-switching key", switching, stated[p.Name][0])
		expectRMS(t, p.Name+" bootstrapping key", ring, stated[p.Name][1])
		expectRMS(t, p.Name+" uniform LWE words", masks, math.Sqrt(1.0/12))
		expectRMS(t, p.Name+" uniform TRGSW words", trgsw, math.Sqrt(1.0/12))
	}
}

func TestFormulasGiveKnownFigures(t *testing.T) {
	for op, want := range map[Op]float64{AND: 0.00323, MUX: 0.00389} {
		if got := math.Sqrt(Paper().GateVariance(op)); math.Abs(got/want-1) > 0.01 {
			t.Errorf("%s: %.5f, want %.5f", op, got, want)
		}
	}
	if got, want := TailLog2(6, 1), math.Log2(math.Erfc(6/math.Sqrt2)); got < want || got > want+0.1 {
		t.Errorf("the tail bound is %v, want a little above %v", got, want)
	}
}

func TestEveryGateFailsLessThanOnceIn2To64(t *testing.T) {
	for _, p := range Sets() {
		for op := AND; op <= MUX; op++ {
			if got := p.GateFailureLog2(op); !(got < -64) {
				t.Errorf("%s %s fails at a rate of 2^%.1f", p.Name, op, got)
			}
		}
	}
}

func TestKeysAndMasksAreFresh(t *testing.T) {
	a, b := NewSecretKey(Paper(), NewRandom()), NewSecretKey(Paper(), NewRandom())
	if reflect.DeepEqual(a.LWE, b.LWE) || reflect.DeepEqual(a.Ring, b.Ring) {
		t.Error("two keys are equal")
	}
	if ones := dot(a.Ring, a.Ring); ones < 384 || ones > 640 { // eight standard deviations
		t.Errorf("%d of 1024 key bits are set", ones)
	}
	random := NewRandom()
	first, second := a.EncryptBits([]bool{true, true}, random), a.EncryptBits([]bool{true}, random)
	if list := a.Params.ExpandLWE(first); first.Seed == second.Seed || slices.Equal(list[0][:8], list[1][:8]) {
		t.Error("a mask was used twice")
	}
}

// SharedVariance counts on this. With digits in [−B/2, B/2), the key switch would give all
// outputs one bias, and Parity would add it up 56 times.
func TestKeySwitchDigitsHaveNoBias(t *testing.T) {
	for _, p := range Sets() {
		d, kept := p.KeySwitchDecomposer(), p.KeySwitchLevels*p.KeySwitchBaseLog
		counts := map[int32]int{}
		for high := range uint32(1) << kept {
			for level := range p.KeySwitchLevels {
				counts[d.Digit(high<<(32-kept), level)]++
				counts[d.Digit(high<<(32-kept)+1, level)]++
			}
		}
		for digit, count := range counts {
			if counts[-digit] != count {
				t.Errorf("%s: the digit %d comes %d times, and its negation %d times", p.Name, digit, count, counts[-digit])
			}
		}
	}
}
