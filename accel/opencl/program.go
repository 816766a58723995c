package opencl

import (
	_ "embed"
	"errors"
	"fmt"
	"math/bits"

	"example.org/velopir/accel/opencl/internal/cl"
	"example.org/velopir/internal/kernel"
	"example.org/velopir/internal/tfhe"
)

var (
	//go:embed kernels/ntt.cl
	nttSource string
	//go:embed kernels/product.cl
	productSource string
	//go:embed kernels/rotate.cl
	rotateSource string
	//go:embed kernels/keyswitch.cl
	keySwitchSource string
)

type sources struct{ rotate, keySwitch string }

var kernelSources = sources{nttSource + productSource + rotateSource, keySwitchSource}

const (
	leaves          = 128 // factors of X^N + 1 after the outer and middle passes
	columnPoints    = 16  // coefficients in a column of the outer pass
	switchGroup     = 256 // work-items; enough for a vector each of the longest ciphertext
	switchChunk     = 16  // words of a sample between two barriers
	transactionSize = 32  // words; rows start at multiples, so that reads coalesce
)

// shape is what a program is compiled for. The LWE dimension is an argument, so
// the self-check runs the very same program on a short key.
type shape struct {
	kernel.Shape
	switchBaseLog, switchLevels, switchMultiples int
}

func shapeOf(p tfhe.Params) shape {
	return shape{p.Shape, p.KeySwitchBaseLog, p.KeySwitchLevels, p.KeySwitchMultiples}
}

// stride is the words from one LWE ciphertext to the next.
func stride(p tfhe.Params) int {
	return (p.LWELen() + transactionSize - 1) / transactionSize * transactionSize
}

// sampleWords is the words from one extracted sample to the next.
func sampleWords(p tfhe.Params) int { return p.ExtractedDimension() + transactionSize }

type program struct{ rotate, keySwitch groupKernel }

// groupKernel is a kernel with the size of work-group that it was compiled for.
type groupKernel struct {
	*cl.Kernel
	items int
}

func (d *device) build(source sources, p tfhe.Params) (*program, error) {
	if p.N != 512 && p.N != 1024 || bits.OnesCount(uint(p.K+1)) != 1 {
		return nil, fmt.Errorf("the kernels take N = 512 or 1024 and k + 1 a power of two, not N = %d and k = %d", p.N, p.K)
	}
	if err := checkRange(p); err != nil {
		return nil, err
	}
	if need := localBytes(p); need > d.info.LocalMemory {
		return nil, fmt.Errorf("the %s parameters need %d bytes of local memory, and it has %d; choose another device or the cpu backend", p.Name, need, d.info.LocalMemory)
	}
	rotate, err := d.buildKernel(source.rotate, buildOptions(p), "blind_rotate", min(leaves, p.TRLWELen()/columnPoints))
	if err != nil {
		return nil, err
	}
	keySwitch, err := d.buildKernel(source.keySwitch, buildOptions(p), "key_switch", switchGroup)
	if err != nil {
		return nil, errors.Join(err, rotate.Release())
	}
	return &program{rotate, keySwitch}, nil
}

// localBytes is the size of blind_rotate's array, which has a spare word after every 32.
func localBytes(p tfhe.Params) uint64 { return uint64(p.Rows() * p.N / 32 * 33 * cl.WordBytes) }

// buildKernel takes the largest power of two of work-items, up to the wanted
// number, that both the device and the compiled kernel allow.
func (d *device) buildKernel(source, options, name string, wanted int) (groupKernel, error) {
	for limit := min(wanted, d.info.MaxGroup); limit > 0; {
		items := 1 << (bits.Len(uint(limit)) - 1)
		k, err := d.queue.Build(source, fmt.Sprintf("%s -D GROUP=%d", options, items), name)
		if err != nil {
			return groupKernel{}, fmt.Errorf("building %s: %w", name, err)
		}
		if limit = k.MaxGroup; limit >= items {
			return groupKernel{k, items}, nil
		}
		if err := k.Release(); err != nil {
			return groupKernel{}, err
		}
	}
	return groupKernel{}, fmt.Errorf("it allows no work-group of %s; choose another device", name)
}

func buildOptions(p tfhe.Params) string {
	// Adding half the base to each digit and flipping its top bit makes it signed.
	var centre uint32
	for level := range p.Levels {
		centre |= 1 << (31 - level*p.BaseLog)
	}
	rounding := uint32(1) << 31 >> (p.Levels * p.BaseLog)
	crt, switcher := primes[1].constant(primes[1].inverse(int64(primes[0]))), p.KeySwitchDecomposer()
	options := "-cl-std=CL1.2"
	for _, macro := range []struct {
		name  string
		value int64
	}{
		{"N", int64(p.N)}, {"LOG_N", int64(logDegree(p))}, {"PARTS", int64(p.K + 1)},
		{"LEVELS", int64(p.Levels)}, {"BASE_LOG", int64(p.BaseLog)},
		{"LEAF_STAGES", int64(bits.TrailingZeros(uint(p.N / leaves)))}, {"SAMPLE_WORDS", int64(sampleWords(p))},
		{"PRIME0", int64(primes[0])}, {"PRIME1", int64(primes[1])},
		{"CRT_FACTOR", int64(crt.factor)}, {"CRT_QUOTIENT", int64(crt.quotient)},
		{"SWITCH_LEVELS", int64(p.KeySwitchLevels)}, {"SWITCH_BASE_LOG", int64(p.KeySwitchBaseLog)},
		{"SWITCH_MULTIPLES", int64(p.KeySwitchMultiples)}, {"SWITCH_CHUNK", switchChunk},
	} {
		options += fmt.Sprintf(" -D %s=%d", macro.name, macro.value)
	}
	return options + fmt.Sprintf(" -D DIGIT_CENTRE=%du -D DIGIT_OFFSET=%du -D SWITCH_CENTRE=%du -D SWITCH_OFFSET=%du -D INVERSE0=%du -D INVERSE1=%du",
		centre, centre+rounding, switcher.Centre, switcher.Offset, primes[0].wordInverse(), primes[1].wordInverse())
}
