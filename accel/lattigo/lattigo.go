// Package lattigo is the exact backend. It multiplies polynomials with lattigo's
// integer NTT and does the rest in plain loops, which makes it slow and the
// oracle for the other backends.
package lattigo

import (
	"context"
	"fmt"

	"github.com/tuneinsight/lattigo/v6/ring"

	"example.org/velopir/accel"
	"example.org/velopir/accel/internal/host"
	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

// modulus is a 60-bit prime that is 1 modulo 2^18. An external product stays
// within ±2^52 over the integers, so it never wraps.
const modulus = 0xffffffffffc0001

const defaultBatch = 4

// New returns the backend.
func New() accel.Backend { return backend{} }

type backend struct{}

func (backend) Info() accel.Info { return accel.Info{Backend: string(accel.Lattigo), Kernel: "ntt"} }

type loadedKey struct {
	tfhe.Params
	ring      *ring.SubRing
	bootstrap []uint64 // in the NTT domain and in Montgomery form
	keySwitch []uint32
}

func (backend) Load(ctx context.Context, key *tfhe.EvaluationKey) (scheduler.Evaluator, error) {
	p := key.Params
	r, err := ring.NewRing(p.N, []uint64{modulus})
	if err != nil {
		return nil, fmt.Errorf("lattigo ring of degree %d: %w", p.N, err)
	}
	k := &loadedKey{p, r.SubRings[0], make([]uint64, p.LWEDimension*p.TRGSWLen()), make([]uint32, p.KeySwitchRows()*p.LWELen())}
	trgsw := make([]uint32, p.TRGSWLen())
	for i := range p.LWEDimension {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.ExpandTRGSW(trgsw, key.Bootstrap, i)
		for start := 0; start < len(trgsw); start += p.N {
			poly := k.bootstrap[i*len(trgsw)+start:][:p.N]
			for j := range poly {
				poly[j] = lift(int32(trgsw[start+j]))
			}
			k.ring.NTT(poly, poly)
			k.ring.MForm(poly, poly)
		}
	}
	key.ExpandKeySwitch(k.keySwitch, p.LWELen())
	return host.NewEvaluator(p, defaultBatch, func() host.Arithmetic {
		return &arithmetic{k, make([]int64, p.N), make([]uint64, p.N), make([]uint64, p.TRLWELen())}
	}), nil
}

func lift(v int32) uint64 { return uint64(int64(v) + int64(v>>31)&modulus) }

func toTorus(v uint64) uint32 {
	if v > modulus/2 {
		v -= modulus
	}
	return uint32(v)
}
