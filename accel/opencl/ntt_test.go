package opencl

import (
	"math"
	"math/big"
	"testing"

	"example.org/velopir/internal/fhe/tfhe"
	"example.org/velopir/internal/gates/scheduler"
)

func TestPrimes(t *testing.T) {
	for _, p := range primes {
		// shrink leaves x mod 2^27 plus at most 16 times the prime's distance from 2^27.
		if !big.NewInt(int64(p)).ProbablyPrime(0) || p%2048 != 1 || p >= 1<<27 || 1<<27+16*(1<<27-p) >= p+p/4 {
			t.Errorf("%d does not suit the kernels", p)
		}
	}
}

func TestRange(t *testing.T) {
	for _, p := range tfhe.Sets() {
		must(t, checkRange(p))
	}
	wide, tall := tfhe.Modern(), tfhe.Paper()
	wide.BaseLog++
	expectError(t, checkRange(wide), "a coefficient of a product", "2^53")
	tall.Levels++
	expectError(t, checkRange(tall), "the first backward pass")
}

// Random keys stay far from the bound of checkRange. This key reaches it: its first
// step fills the accumulator with a word whose digits are all −base/2, and its
// second multiplies those by the largest word there is.
func TestLargestProduct(t *testing.T) {
	d := sharedDevice(t)
	for _, p := range tfhe.Sets() {
		p.LWEDimension = 2
		half, word := uint32(1)<<(p.BaseLog-1), uint32(0)
		for level := range p.Levels {
			word -= half << (32 - (level+1)*p.BaseLog)
		}
		// Step 0 rotates by 1, and so multiplies one row by the digit −base/4. Step 1
		// rotates by N, and so decomposes −2·acc.
		acc, first, second := -word/2, make([]uint32, p.TRGSWLen()), make([]uint32, p.TRGSWLen())
		for j := range p.TRLWELen() {
			first[p.K*p.Levels*p.TRLWELen()+j] = -(acc - uint32(j/(p.K*p.N))*tfhe.Eighth) / (half / 2)
		}
		for j := range second {
			second[j] = math.MaxInt32
		}
		sample := rotateWith(t, d, p, [][]uint32{first, second}, tfhe.LWE{1 << 31 / uint32(p.N), 1 << 31, tfhe.Eighth})
		for degree := range p.N {
			want, got := acc-half*math.MaxInt32*uint32(p.Rows()*(2*degree+2-p.N)), sample[0]
			if degree > 0 {
				got = -sample[p.N-degree]
			}
			if got != want {
				t.Fatalf("%s: coefficient %d is %#x, want %#x", p.Name, degree, got, want)
			}
		}
	}
}

// rotateWith returns the sample that AND extracts from one input under the given steps.
func rotateWith(t *testing.T, d *device, p tfhe.Params, steps [][]uint32, input tfhe.LWE) []uint32 {
	t.Helper()
	loaded, err := d.Load(t.Context(), &tfhe.EvaluationKey{Params: p, Bootstrap: tfhe.Seeded{Bodies: make([]uint32, len(steps)*p.TRGSWBodyLen())}})
	must(t, err)
	e := loaded.(*evaluator)
	defer func() { must(t, e.Close()) }()
	must(t, e.uploadSteps(t.Context(), newTransforms(p), func(trgsw []uint32, i int) { copy(trgsw, steps[i]) }))
	space, err := e.Begin([]tfhe.LWE{input}, 3)
	must(t, err)
	defer func() { must(t, space.Close()) }()
	must(t, space.Bootstrap(t.Context(), []scheduler.Gate{{Op: tfhe.AND, In: []scheduler.Operand{{Slot: 1, Sign: 1}}, Out: [tfhe.MaxOutputs]int32{2}}}))
	sample := make([]uint32, p.ExtractedDimension())
	must(t, d.queue.Read(sample, space.(*workspace).scratch.samples.Buffer, 0))
	return sample
}
