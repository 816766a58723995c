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

// keyring is one client's keys, with all that the client does outside the clock.
type keyring interface {
	// A circuit uses bare keys.
	evaluationKey() *tfhe.EvaluationKey
	encrypt(bits []bool) []tfhe.LWE
	decrypt(ciphertext tfhe.LWE) (bit bool, noise float64)
	// A whole query uses the library's.
	client(public velopir.Public) (client, error)
}

// client is what a sample needs of a velopir.Client.
type client interface {
	EvaluationKey() *velopir.EvaluationKey
	PublicKey() *velopir.PublicKey
	Query(velopir.Target) (*velopir.Query, error)
	Decrypt(*velopir.Query, *velopir.Reply) (velopir.Answer, error)
}

// drawKeys is a variable so that tests can slow the client down, and see that the clock leaves it out.
var drawKeys = func(params velopir.Params) keyring {
	return &keys{secret: tfhe.NewSecretKey(paramsOf(params), tfhe.NewRandom())}
}

// keys are drawn from crypto/rand, each when it is first needed.
type keys struct {
	secret     *tfhe.SecretKey
	evaluation *tfhe.EvaluationKey

	clientSecret     *velopir.SecretKey
	clientEvaluation *velopir.EvaluationKey
}

func (k *keys) evaluationKey() *tfhe.EvaluationKey {
	if k.evaluation == nil {
		k.evaluation = k.secret.NewEvaluationKey(tfhe.NewRandom())
	}
	return k.evaluation
}

func (k *keys) encrypt(bits []bool) []tfhe.LWE {
	return k.secret.Params.ExpandLWE(k.secret.EncryptBits(bits, tfhe.NewRandom()))
}

func (k *keys) decrypt(ciphertext tfhe.LWE) (bit bool, noise float64) {
	bit = k.secret.DecryptBit(ciphertext)
	return bit, tfhe.Distance(k.secret.Phase(ciphertext), tfhe.Encode(bit))
}

// client keeps one key for an engine that bootstraps, as a backend has loaded it.
func (k *keys) client(public velopir.Public) (client, error) {
	if !public.Engine.Bootstraps() {
		return velopir.NewClient(public)
	}
	if k.clientSecret != nil {
		c, err := velopir.NewClientWithKey(public, k.clientSecret)
		return keptClient{c, k}, err
	}
	c, err := velopir.NewClient(public)
	if err == nil {
		k.clientSecret = c.SecretKey()
	}
	return keptClient{c, k}, err
}

// keptClient draws its evaluation key once for all tables.
type keptClient struct {
	*velopir.Client
	keys *keys
}

func (c keptClient) EvaluationKey() *velopir.EvaluationKey {
	if c.keys.clientEvaluation == nil {
		c.keys.clientEvaluation = c.Client.EvaluationKey()
	}
	return c.keys.clientEvaluation
}

func (b *bench) keysFor(c spec.Config) keyring {
	if b.keys[c.Params] == nil {
		b.keys[c.Params] = drawKeys(c.Params)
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
