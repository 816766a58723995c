package experiments

import (
	"context"
	"io"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"

	"example.org/velopir/accel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/harness/synthetic"
	"example.org/velopir/velopir"
)

// Under synctest the clock moves only when something sleeps. Each step below sleeps for
// another power of two, so a recorded time says exactly which steps it covers.
const (
	evaluating = time.Millisecond << iota
	loadingKey
	drawingSecret
	drawingEvaluationKey
	drawingPublicKey
	encrypting
	decrypting
)

type (
	slowBackend   struct{ accel.Backend }
	slowEvaluator struct{ scheduler.Evaluator }
	slowKeys      struct{ keyring }
	slowClient    struct{ client }
)

func (s slowBackend) Load(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error) {
	time.Sleep(loadingKey)
	e, err := s.Backend.Load(ctx, key)
	return slowEvaluator{e}, err
}

func (s slowEvaluator) Begin(inputs []tfhe.LWE, maxSlots int) (scheduler.Workspace, error) {
	time.Sleep(evaluating)
	return s.Evaluator.Begin(inputs, maxSlots)
}

func (s slowKeys) evaluationKey() *tfhe.EvaluationKey {
	time.Sleep(drawingEvaluationKey)
	return s.keyring.evaluationKey()
}

func (s slowKeys) encrypt(bits []bool) []tfhe.LWE {
	time.Sleep(encrypting)
	return s.keyring.encrypt(bits)
}

func (s slowKeys) decrypt(ciphertext tfhe.LWE) (bool, float64) {
	time.Sleep(decrypting)
	return s.keyring.decrypt(ciphertext)
}

func (s slowKeys) client(public velopir.Public) (client, error) {
	time.Sleep(drawingSecret)
	c, err := s.keyring.client(public)
	return slowClient{c}, err
}

func (s slowClient) EvaluationKey() *velopir.EvaluationKey {
	time.Sleep(drawingEvaluationKey)
	return s.client.EvaluationKey()
}

func (s slowClient) PublicKey() *velopir.PublicKey {
	time.Sleep(drawingPublicKey)
	return s.client.PublicKey()
}

func (s slowClient) Query(target velopir.Target) (*velopir.Query, error) {
	time.Sleep(encrypting)
	return s.client.Query(target)
}

func (s slowClient) Decrypt(query *velopir.Query, reply *velopir.Reply) (velopir.Answer, error) {
	time.Sleep(decrypting)
	return s.client.Decrypt(query, reply)
}

// sampleOfSleeps runs a spec in which only the steps above take time.
func sampleOfSleeps(t *testing.T, text string) results.Sample {
	t.Helper()
	p := newTestPlan(t, ownSpec(t, text))
	for key, backend := range p.hardware.opened {
		p.hardware.opened[key] = slowBackend{backend}
	}
	draw := drawKeys
	defer func() { drawKeys = draw }()
	drawKeys = func(params velopir.Params) keyring { return slowKeys{draw(params)} }
	synctest.Test(t, func(t *testing.T) { must(t, p.Run(t.Context(), func(Progress) {})) })
	return samplesOf(t, p)[0]
}

func TestTheClockCoversTheEvaluationAlone(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"run: circuit\naxes: {op: eq, l_I: 1, batch: 1}":                evaluating,
		"axes: {dataset: synthetic, mode: idm, M: 1, l_S: 2, batch: 1}": evaluating,
		"axes: {dataset: synthetic, mode: idm, M: 1, engine: tiles}":    0, // its server never sleeps
	} {
		if got := sampleOfSleeps(t, text).Seconds; got != want.Seconds() {
			t.Errorf("%s: recorded %v s, want %v", text, got, want)
		}
	}
}

func TestEachPhaseHasItsOwnTime(t *testing.T) {
	got := sampleOfSleeps(t, "run: protocol\naxes: {dataset: synthetic, mode: idm, M: 1, l_S: 2, batch: 1}")
	want := results.Phases{
		KeyGenSeconds: drawingSecret.Seconds(), EvaluationKeySeconds: drawingEvaluationKey.Seconds(), PublicKeySeconds: drawingPublicKey.Seconds(),
		LoadKeySeconds: loadingKey.Seconds(), QuerySeconds: encrypting.Seconds(), DecryptSeconds: decrypting.Seconds(), PeakMemoryBytes: got.PeakMemoryBytes,
	}
	if got.Phases != want || got.Seconds != evaluating.Seconds() {
		t.Errorf("got %v s and %+v\nwant %v and %+v", got.Seconds, got.Phases, evaluating, want)
	}
}

// slowText sleeps once, at its end.
type slowText struct{}

func (slowText) Read([]byte) (int, error) {
	time.Sleep(evaluating)
	return 0, io.EOF
}

func TestTheDownloadsClockCoversUnpackingAndReading(t *testing.T) {
	table, err := newBench(nil).load(tableKey{shape: synthetic.Shape{Mode: velopir.IdM, Rows: 3, LocationBits: 2, ValueBits: 8}})
	must(t, err)
	d := download{table, func() (io.Reader, error) {
		time.Sleep(decrypting)
		text, err := table.unpack()
		return io.MultiReader(text, slowText{}), err
	}}
	trial := &trial{Job: &Job{}}
	q := pickQuestion(table.Table, spec.Config{}, rand.New(rand.NewPCG(1, 1)))
	table.Rows = nil // the answer must come from what was fetched
	synctest.Test(t, func(t *testing.T) { must(t, d.ask(t.Context(), trial, q)) })
	if want := decrypting + evaluating; trial.sample.Seconds != want.Seconds() {
		t.Errorf("recorded %v s, want %v", trial.sample.Seconds, want)
	}
}
