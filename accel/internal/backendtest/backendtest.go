// Package backendtest holds the keys and circuits that every backend's tests share.
package backendtest

import (
	"slices"
	"sync"
	"testing"

	"example.org/velopir/accel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/circuit"
	"example.org/velopir/internal/gates/scheduler"
)

// Keys is a repeatable pair of keys.
type Keys struct {
	Secret     *tfhe.SecretKey
	Evaluation *tfhe.EvaluationKey
}

var (
	cacheMutex sync.Mutex
	cache      = map[tfhe.Params]Keys{}
)

// NewKeys returns the keys that belong to a label.
func NewKeys(p tfhe.Params, label string) Keys {
	random := tfhe.NewTestRandom(label)
	secret := tfhe.NewSecretKey(p, random)
	return Keys{secret, secret.NewEvaluationKey(random)}
}

// SharedKeys returns the same keys on every call.
func SharedKeys(p tfhe.Params) Keys {
	cacheMutex.Lock()
	defer cacheMutex.Unlock()
	if _, ok := cache[p]; !ok {
		cache[p] = NewKeys(p, p.Name)
	}
	return cache[p]
}

// Encrypt returns the same ciphertexts for the same bits.
func (k Keys) Encrypt(bits []bool) []tfhe.LWE {
	return k.Secret.Params.ExpandLWE(k.Secret.EncryptBits(bits, tfhe.NewTestRandom("inputs")))
}

// Decrypt returns the bits of ciphertexts.
func (k Keys) Decrypt(ciphertexts []tfhe.LWE) []bool {
	bits := make([]bool, len(ciphertexts))
	for i, ct := range ciphertexts {
		bits[i] = k.Secret.DecryptBit(ct)
	}
	return bits
}

// Load loads the keys for the length of the test.
func (k Keys) Load(tb testing.TB, backend accel.Backend) scheduler.Evaluator {
	tb.Helper()
	e, err := backend.Load(tb.Context(), k.Evaluation)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := e.Close(); err != nil {
			tb.Error(err)
		}
	})
	return e
}

// Run evaluates c encrypted, and fails the test unless that decrypts to what c
// gives on plain bits.
func (k Keys) Run(tb testing.TB, e scheduler.Evaluator, c *circuit.Circuit, bits []bool, options scheduler.Options) []tfhe.LWE {
	tb.Helper()
	outputs, _, err := scheduler.Run(tb.Context(), e, c, k.Encrypt(bits), options)
	if err != nil {
		tb.Fatal(err)
	}
	if got, want := k.Decrypt(outputs), c.Evaluate(bits); !slices.Equal(got, want) {
		tb.Fatalf("decrypted %v, want %v", got, want)
	}
	return outputs
}

// EveryGate returns a small circuit, and inputs for it, with each kind of gate,
// a constant, negated wires and gates that read other gates.
func EveryGate() (*circuit.Circuit, []bool) {
	b := circuit.NewBuilder(circuit.Outermost)
	in, out := b.Input(3), make([]circuit.Wire, tfhe.Majority+1)
	b.Block(circuit.Outermost, len(out), func(i int) { out[i] = b.Gate(tfhe.Op(i), in[0], in[1].Not(), in[2]) })
	last := b.MUX(out[tfhe.XOR].Not(), out[tfhe.MUX], circuit.False)

	same, different := b.Gate(tfhe.Differ, in[1], in[2]), b.Gate(tfhe.Differ, in[1], in[2], in[0], in[1])
	equal := b.Gate(tfhe.IsZero, same, b.Gate(tfhe.Tally, same, different))
	ofY, ofXOR := b.MaskPair(b.Gate(tfhe.Halve, in[0]), in[0], in[1])
	sums := []circuit.Wire{b.Gate(tfhe.Parity, ofY, in[0]), b.Gate(tfhe.Parity, ofXOR, in[0])}
	wide := b.Gate(tfhe.WideXOR, slices.Concat(in, out, sums, []circuit.Wire{equal, last, circuit.True})...)
	return b.Build(slices.Concat(out, sums, []circuit.Wire{last.Not(), equal, wide})...), []bool{true, false, false}
}

// Independent returns count gates that can all run at once, and inputs for them.
func Independent(op tfhe.Op, count int) (*circuit.Circuit, []bool) {
	b := circuit.NewBuilder(circuit.Outermost)
	in, out := b.Input(3*count), make([]circuit.Wire, count)
	b.Block(circuit.Outermost, count, func(i int) { out[i] = b.Gate(op, in[3*i], in[3*i+1], in[3*i+2]) })
	bits := make([]bool, len(in))
	for i := range bits {
		bits[i] = i/3>>(i%3)&1 == 1 // gate g gets the low bits of g
	}
	return b.Build(out...), bits
}
