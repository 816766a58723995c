// Package cpu is the fast backend for the host's processor: AVX-512, AVX2 with
// FMA, NEON, or portable Go, chosen at run time.
package cpu

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"example.org/velopir/accel"
	"example.org/velopir/accel/internal/host"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

const defaultBatch = 32

// Kernels lists the kernels that this processor runs, fastest first, from
// avx512, avx2, neon and portable.
func Kernels() []string {
	var names []string
	for _, k := range kernel.Available() {
		names = append(names, k.Name())
	}
	return names
}

// New returns the backend on the named kernel. Without a name it takes the one
// in the environment variable VELOPIR_KERNEL, or else the fastest.
func New(name string) (accel.Backend, error) {
	k, err := kernel.ByName(cmp.Or(name, os.Getenv("VELOPIR_KERNEL"), kernel.Fastest().Name()))
	if err != nil {
		if name == "" {
			err = fmt.Errorf("VELOPIR_KERNEL: %w", err)
		}
		return nil, err
	}
	return backend{k}, nil
}

type backend struct{ kernel *kernel.Kernel }

func (b backend) Info() accel.Info {
	return accel.Info{Backend: string(accel.CPU), Kernel: b.kernel.Name()}
}

func (b backend) Load(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error) {
	p := key.Params
	m, err := b.kernel.NewMultiplier(p.Shape)
	if err != nil {
		return nil, err
	}
	spectra, trgsw := kernel.Aligned[float64](p.LWEDimension*p.TRGSWLen()), make([]uint32, p.TRGSWLen())
	for i := range p.LWEDimension {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.ExpandTRGSW(trgsw, key.Bootstrap, i)
		m.Transform(spectra[i*p.TRGSWLen():], trgsw)
	}
	switchKey := newSwitchKey(b.kernel, key)
	return host.NewEvaluator(p, defaultBatch, func() host.Arithmetic {
		return &arithmetic{m.Clone(), spectra, switchKey.newSwitcher()}
	}), nil
}

type arithmetic struct {
	multiplier *kernel.Multiplier
	spectra    []float64
	*switcher
}

func (a *arithmetic) Rotate(i int, accumulators [][]uint32, shifts []uint16) {
	size := a.multiplier.TRGSWLen()
	a.multiplier.Prefetch(a.spectra[(i+1)*size%len(a.spectra):], len(accumulators))
	for r, acc := range accumulators {
		a.multiplier.Rotate(acc, a.spectra[i*size:][:size], int(shifts[r]))
	}
}
