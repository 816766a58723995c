package experiments

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/accel"
	"example.org/velopir/datasets"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

func newTestPlan(t *testing.T, specs []spec.Spec) *Plan {
	t.Helper()
	p, err := NewPlan(t.Context(), specs, Options{Results: t.TempDir(), AllowCommands: true, Datasets: datasets.Loader{Offline: true}})
	must(t, err)
	t.Cleanup(func() { must(t, p.Close()) })
	return p
}

func samplesOf(t *testing.T, p *Plan) []results.Sample {
	t.Helper()
	folder, err := results.Read(p.options.Results)
	must(t, err)
	return folder.Experiments[0].Samples
}

func run(t *testing.T, specs []spec.Spec) []results.Sample {
	t.Helper()
	p := newTestPlan(t, specs)
	must(t, p.Run(t.Context(), func(Progress) {}))
	return samplesOf(t, p)
}

func TestOperandsAgreeWithTheCircuits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, op := range append(spec.Spec{Run: spec.Circuit}.Choices("op"), spec.OpFresh) {
		modes := []velopir.Mode{""}
		if op == spec.OpValidate {
			modes = []velopir.Mode{velopir.IntV, velopir.CoV, velopir.IdM}
		}
		for _, mode := range modes {
			seen := map[bool]bool{}
			for try := range 200 {
				c := spec.Config{Op: op, Mode: mode, Level: velopir.LevelAll, M: 3, LI: []int{1, 3, 32}[try%3], LS: 5}
				circuit, err := c.Build()
				must(t, err)
				inputs, want := operands(c, random, try%2 == 0)
				if got := circuit.Evaluate(inputs); !slices.Equal(got, want) {
					t.Fatalf("%v on %v: the circuit gives %v, the operands %v", c, inputs, got, want)
				}
				seen[want[0]] = true
			}
			if len(seen) < 2 {
				t.Errorf("%s, %s: the answer is always the same", op, mode)
			}
		}
	}
}

func TestComparedJobsTakeTurns(t *testing.T) {
	var got []string
	for _, s := range run(t, ownSpec(t, "run: circuit\nrepeats: 2\naxes: {op: eq, l_I: [1, 2], level: [none, all], batch: 1}")) {
		got = append(got, fmt.Sprintf("%d/%s/%d", s.LI, s.Level, s.Repeat))
		if s.Seconds <= 0 || s.Busy <= 0 || s.Busy > 1 {
			t.Errorf("got %+v", s)
		}
	}
	if want := "1/none/1 1/all/1 1/none/2 1/all/2 2/none/1 2/all/1 2/none/2 2/all/2"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestProtocolOnAUsersFile(t *testing.T) {
	samples := run(t, ownSpec(t,
		"run: protocol\nfiles: {isles: {path: isles.csv, value: code}}\naxes: {dataset: isles, mode: idm, engine: [gates, direct], M: 2}",
		"isles.csv", "id;code\nnorth;N\nsouth;S\neast;E\n"))
	gates, direct := samples[0], samples[1]
	if gates.M != 2 || gates.CutFrom != 3 || gates.LS != 8 || gates.Data != spec.Real || gates.Bootstraps == 0 ||
		min(gates.EvaluationKeySeconds, gates.LoadKeySeconds, gates.DecryptSeconds) <= 0 || gates.PeakMemoryBytes < int64(gates.EvaluationKeyBytes) {
		t.Errorf("gates: %+v", gates)
	}
	if direct.Bootstraps != 0 || direct.CMuxes == 0 || direct.EvaluationKeyBytes != 0 || direct.QueryBytes <= gates.QueryBytes {
		t.Errorf("direct: %+v", direct)
	}
}

func TestNoiseOfFreshCiphertexts(t *testing.T) {
	got := run(t, ownSpec(t, "run: noise\naxes: {op: fresh, M: 4000}"))[0].NoiseRMS
	if want := tfhe.Paper().LWESigma; math.Abs(got/want-1) > 0.1 {
		t.Errorf("got %g, want %g", got, want)
	}
}

// liar negates every output.
type (
	liar           struct{ accel.Backend }
	lyingKey       struct{ scheduler.Evaluator }
	lyingWorkspace struct{ scheduler.Workspace }
)

func (l liar) Load(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error) {
	e, err := l.Backend.Load(ctx, key)
	return lyingKey{e}, err
}

func (l lyingKey) Begin(inputs []tfhe.LWE, maxSlots int) (scheduler.Workspace, error) {
	w, err := l.Evaluator.Begin(inputs, maxSlots)
	return lyingWorkspace{w}, err
}

func (l lyingWorkspace) Read(slots []int32) ([]tfhe.LWE, error) {
	outputs, err := l.Workspace.Read(slots)
	for _, ct := range outputs {
		ct[len(ct)-1] += 1 << 31
	}
	return outputs, err
}

func TestAWrongAnswerFailsTheRun(t *testing.T) {
	for _, text := range []string{"run: circuit\naxes: {op: eq, l_I: 1, batch: 1}", "axes: {dataset: synthetic, mode: idm, M: 1, l_S: 2, batch: 1}"} {
		p := newTestPlan(t, ownSpec(t, text))
		for key, backend := range p.hardware.opened {
			p.hardware.opened[key] = liar{backend}
		}
		if err := p.Run(t.Context(), func(Progress) {}); !errors.Is(err, errWrongAnswer) || len(samplesOf(t, p)) > 0 {
			t.Errorf("%s: got %v and the samples %v", text, err, samplesOf(t, p))
		}
	}
}

func TestQuestionsLieInOneBox(t *testing.T) {
	table := velopir.Table{Mode: velopir.IntV, Encoding: velopir.Unsigned, Rows: []velopir.Row{
		{Box: velopir.Box{South: 0, North: 10, West: 170, East: -170}, Value: "5"},
		{Box: velopir.Box{South: 0, North: 10, West: 170, East: 180}, Value: "6"},
		{Box: velopir.Box{South: 20, North: 30, West: 0, East: 10}, Value: "0"},
	}}
	for seed := range uint64(50) {
		q := pickQuestion(table, spec.Config{LI: 16, Overlap: velopir.OverlapXOR}, rand.New(rand.NewPCG(seed, 0)))
		if !slices.Equal(q.answer.Values, []string{"5"}) {
			t.Fatalf("%s gives %v", q, q.answer)
		}
	}
}
