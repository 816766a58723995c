package experiments

import (
	"context"
	"fmt"
	"math"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

func (b *bench) circuit(ctx context.Context, t *trial) error {
	_, err := b.runCircuit(ctx, t)
	return err
}

// noise draws new keys for each sample, as part of the noise is the key's own.
func (b *bench) noise(ctx context.Context, t *trial) error {
	if err := b.clear(); err != nil {
		return err
	}
	rms, err := b.runCircuit(ctx, t)
	t.sample.NoiseRMS = rounded(rms, 1e12)
	return err
}

// runCircuit times and checks an op, and returns the noise of its outputs.
func (b *bench) runCircuit(ctx context.Context, t *trial) (rms float64, err error) {
	gates, err := t.Build()
	if err != nil {
		return 0, err
	}
	shared, err := b.sharedKeyFor(t.Config)
	if err != nil {
		return 0, err
	}
	keys := b.keysFor(t.Config)
	evaluator, err := shared.Load(ctx, keys.evaluationKey())
	if err != nil {
		return 0, err
	}
	bits, want := operands(t.Config, t.random, t.sample.Repeat%2 == 1)
	inputs := keys.encrypt(bits)
	var outputs []tfhe.LWE
	done := 0
	options := scheduler.Options{Parallelism: t.NP, Batch: t.Batch, Progress: func(bootstraps int) {
		done += bootstraps
		t.progress(done)
	}}
	err = t.time(func() (_ evaluation, err error) {
		var stats scheduler.Stats
		outputs, stats, err = scheduler.Run(ctx, evaluator, gates, inputs, options)
		return evaluation{stats.Bootstraps, stats.Workers, stats.Busy, stats.Device}, err
	})
	if err != nil {
		return 0, err
	}
	var squares float64
	for i, bit := range want {
		got, noise := keys.decrypt(outputs[i])
		if got != bit {
			return 0, fmt.Errorf("%w: output bit %d should be %t", errWrongAnswer, i, bit)
		}
		squares += noise * noise
	}
	return math.Sqrt(squares / float64(len(want))), nil
}
