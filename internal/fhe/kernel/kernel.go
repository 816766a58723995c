// Package kernel is the vector arithmetic under TFHE: external products by a
// float64 FFT, and the row sums of key switching.
//
// A Multiplier takes a product in three steps. diff or rotateDiff subtracts two
// polynomials and readies their digits. For each digit, multiplyRow transforms it
// (see roots.go), multiplies it by a row of the key's spectrum and adds that to the
// sums. addInverse transforms each sum back and rounds it to 32-bit words.
//
// The rounding makes every kernel exact, so all give the same bits. A coefficient sums
// Rows·N products of a uniform digit and a uniform word, so its standard deviation is
// √(Rows·N)·2^(BaseLog+32)/12, which is 2^44.4 for the larger of the built-in parameter
// sets. The FFT's error is about 2^−50.7 of that, and so one half lies some 40 standard
// deviations of the error away.
package kernel

import (
	"fmt"
	"slices"
	"strings"
)

//go:generate go run -C _asm . -out ../vector_amd64.s -stubs ../vector_amd64.go -pkg kernel -neon ../vector_arm64

// The kernels' names.
const (
	AVX512   = "avx512"
	AVX2     = "avx2"
	NEON     = "neon"
	Portable = "portable"
)

// Kernel is one implementation of the arithmetic. It is safe to share.
type Kernel struct {
	name       string
	lanes      int               // float64 values in a vector
	radix      int               // of every pass of the FFT but the first
	transforms map[int]transform // by degree

	// diff sets dst to (a − b + offset) XOR centre. The three have one length,
	// a positive multiple of 16 words.
	diff func(dst, a, b []uint32, offset, centre uint32)
	// rotateDiff is diff of X^shift·poly and poly, for shift in [0, 2N).
	// dst must not overlap poly.
	rotateDiff func(dst, poly []uint32, shift int, offset, centre uint32)
	// subtractRows takes 4·quartets terms, at least four, and may prefetch for four more.
	subtractRows func(dst, rows []uint32, terms [][2]int32, quartets int)
}

// transform is the FFT of one degree. ahead is the address to prefetch next and
// the step to the one after.
type transform struct {
	// forward leaves the spectrum of poly, read as signed, in work.
	forward func(work []float64, poly []uint32, roots []float64)
	// multiplyRow adds to each of the sums the product of one key polynomial and
	// the digits int32(poly << left) >> right.
	multiplyRow func(sums, work []float64, poly []uint32, key, roots []float64, left, right uint32, outputs int, ahead *[2]uintptr)
	// addInverse sets dst to base plus the first of the sums, which it clears.
	addInverse func(dst, base []uint32, sums, work, roots []float64, outputs int, ahead *[2]uintptr)
}

// Names lists every kernel, whether or not this processor runs it.
func Names() []string { return []string{AVX512, AVX2, NEON, Portable} }

// Available lists the kernels that this processor and build run, fastest first.
func Available() []*Kernel { return append(vectorKernels(), portable) }

// Fastest returns the first of Available.
func Fastest() *Kernel { return Available()[0] }

// ByName returns an available kernel.
func ByName(name string) (*Kernel, error) {
	var usable []string
	for _, k := range Available() {
		if k.name == name {
			return k, nil
		}
		usable = append(usable, k.name)
	}
	if slices.Contains(Names(), name) {
		return nil, fmt.Errorf("kernel %s does not run on this processor or build; choose from %s", name, strings.Join(usable, ", "))
	}
	return nil, fmt.Errorf("unknown kernel %q; choose from %s", name, strings.Join(usable, ", "))
}

// Name returns one of Names.
func (k *Kernel) Name() string { return k.name }
