package experiments

import (
	"context"

	"example.org/velopir/accel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

// paramsOf takes a name that the spec has checked.
func paramsOf(name velopir.Params) tfhe.Params {
	params, _ := tfhe.ByName(string(name))
	return params
}

// keys is one client's, drawn from crypto/rand: bare ones for circuits, or the
// protocol's for queries. An experiment uses only one of the two.
type keys struct {
	secret     *tfhe.SecretKey
	evaluation *tfhe.EvaluationKey

	clientSecret     *velopir.SecretKey
	clientEvaluation *velopir.EvaluationKey
}

func newKeys(params velopir.Params) *keys {
	return &keys{secret: tfhe.NewSecretKey(paramsOf(params), tfhe.NewRandom())}
}

func (k *keys) evaluationKey() *tfhe.EvaluationKey {
	if k.evaluation == nil {
		k.evaluation = k.secret.NewEvaluationKey(tfhe.NewRandom())
	}
	return k.evaluation
}

func (k *keys) client(public velopir.Public) (*velopir.Client, error) {
	if k.clientSecret != nil {
		return velopir.NewClientWithKey(public, k.clientSecret)
	}
	client, err := velopir.NewClient(public)
	if err == nil {
		k.clientSecret = client.SecretKey()
	}
	return client, err
}

func (b *bench) keysFor(c spec.Config) *keys {
	if b.keys[c.Params] == nil {
		b.keys[c.Params] = newKeys(c.Params)
	}
	return b.keys[c.Params]
}

// sharedKey is a backend that loads the key of keysFor once, and warms it up, for
// all the sessions and circuits that use it.
type sharedKey struct {
	accel.Backend
	config      spec.Config
	cores       int
	evaluator   scheduler.Evaluator
	loadSeconds float64 // without the warm-up
}

func (b *bench) sharedKeyFor(c spec.Config) (*sharedKey, error) {
	if b.loaded[loadKeyOf(c)] == nil {
		backend, err := b.hardware.backend(c)
		if err != nil {
			return nil, err
		}
		b.loaded[loadKeyOf(c)] = &sharedKey{Backend: backend, config: c, cores: b.hardware.machine.Cores}
	}
	return b.loaded[loadKeyOf(c)], nil
}

func (s *sharedKey) Load(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error) {
	if s.evaluator == nil {
		lap := stopwatch()
		loaded, err := s.Backend.Load(ctx, key)
		if err != nil {
			return nil, err
		}
		s.evaluator, s.loadSeconds = loaded, lap()
		if _, err := exercise(ctx, loaded, s.config, s.cores, 1); err != nil {
			return nil, err
		}
	}
	return borrowed{s.evaluator}, nil
}

func (s *sharedKey) release() error {
	if s.evaluator == nil {
		return nil
	}
	return s.evaluator.Close()
}

// borrowed outlives the session that closes it.
type borrowed struct{ scheduler.Evaluator }

func (borrowed) Close() error { return nil }
