package experiments

import (
	"errors"
	"math"
	"strings"
	"testing"

	"example.org/velopir/internal/harness/spec"
)

func TestASpecsOwnParameterSetIsUsed(t *testing.T) {
	const own = "parameter_sets: {short: {n: 100, lwe_sigma: 2^-20}}\n"
	noise := run(t, ownSpec(t, own+"run: noise\naxes: {op: fresh, M: 4000, params: short}"))[0].NoiseRMS
	if want := math.Exp2(-20); math.Abs(noise/want-1) > 0.1 {
		t.Errorf("the noise is %g, want %g", noise, want)
	}
	s := run(t, ownSpec(t, own+"axes: {dataset: synthetic, mode: idm, M: 2, l_S: 1, params: short, batch: 1}"))[0]
	if paperBytes := 4 * paramsOf("paper").LWELen(); s.Params != "short" || s.ReplyBytes == 0 || s.ReplyBytes >= paperBytes {
		t.Errorf("got %+v, where one of the paper's ciphertexts has %d bytes", s, paperBytes)
	}
}

func TestANoisyParameterSetExplainsItsWrongAnswer(t *testing.T) {
	p := newTestPlan(t, ownSpec(t, "parameter_sets: {loud: {n: 20, lwe_sigma: 0.1}}\nrun: circuit\naxes: {op: and, M: 64, params: loud}"))
	if err := p.Run(t.Context(), func(Progress) {}); !errors.Is(err, errWrongAnswer) || !strings.Contains(err.Error(), "computed chance") {
		t.Errorf("got %v", err)
	}
}

func TestTwoSpecsCannotGiveOneNameTwoParameterSets(t *testing.T) {
	var specs []spec.Spec
	for _, n := range []string{"100", "200"} {
		specs = append(specs, ownSpec(t, "parameter_sets: {mine: {n: "+n+"}}\nrun: circuit\naxes: {op: and, params: mine}")...)
	}
	if _, err := expanded(t, specs, Options{}); err == nil || !strings.Contains(err.Error(), "named mine") {
		t.Errorf("got %v", err)
	}
}
