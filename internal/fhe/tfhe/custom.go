package tfhe

import (
	"fmt"
	"math"
	"slices"
	"sync"
)

// exactBits bounds a coefficient of an external product over the integers. Up to
// here the error of a float64 FFT stays far below one half, so that rounding removes
// it, and the integer backends do not wrap. Modern lies exactly at the bound.
const exactBits = 52

// Check returns the reason why the kernels cannot compute exactly under p, or nil.
// It says nothing of the set's security or failure rate.
func (p Params) Check() error {
	const mostDimension, mostPolynomials, mostKeySwitchBaseLog, mostKeyWords = 4096, 7, 8, 1 << 28
	switch {
	case p.N != 512 && p.N != 1024:
		return fmt.Errorf("the kernels have transforms for N = 512 and 1024, not %d", p.N)
	case p.LWEDimension < 1 || p.LWEDimension > mostDimension:
		return fmt.Errorf("n = %d must be from 1 to %d", p.LWEDimension, mostDimension)
	case p.K < 1 || p.K > mostPolynomials:
		return fmt.Errorf("k = %d must be from 1 to %d", p.K, mostPolynomials)
	case !digitsFit(p.Levels, p.BaseLog):
		return fmt.Errorf("the bootstrap's %d digits of %d bits do not fit a word of 32 bits", p.Levels, p.BaseLog)
	case !digitsFit(p.KeySwitchLevels, p.KeySwitchBaseLog):
		return fmt.Errorf("the key switch's %d digits of %d bits do not fit a word of 32 bits", p.KeySwitchLevels, p.KeySwitchBaseLog)
	case p.KeySwitchBaseLog > mostKeySwitchBaseLog:
		return fmt.Errorf("the key switch's digits have %d bits, and may have %d", p.KeySwitchBaseLog, mostKeySwitchBaseLog)
	case p.KeySwitchMultiples != 1 && p.KeySwitchMultiples != 1<<(p.KeySwitchBaseLog-1):
		return fmt.Errorf("the key switch stores 1 multiple of each row or half its base, %d, and not %d", 1<<(p.KeySwitchBaseLog-1), p.KeySwitchMultiples)
	case p.KeySwitchRows()*p.LWELen() > mostKeyWords:
		return fmt.Errorf("the key-switching key has %d words, and the kernels address %d", p.KeySwitchRows()*p.LWELen(), mostKeyWords)
	case !isDeviation(p.LWESigma) || !isDeviation(p.RingSigma):
		return fmt.Errorf("the deviations %g and %g must lie above 0 and below 1/8 of the torus", p.LWESigma, p.RingSigma)
	}
	// A coefficient sums (k+1)·levels·N products of a digit, up to half the base, and a word, up to 2^31.
	if reach := math.Log2(float64(p.Rows()*p.N)) + float64(p.BaseLog-1) + 31; reach > exactBits {
		return fmt.Errorf("an external product can reach 2^%.1f, and the float64 FFT is exact only up to 2^%d; use a smaller base", reach, exactBits)
	}
	return nil
}

func digitsFit(levels, baseLog int) bool {
	return min(levels, baseLog) >= 1 && max(levels, baseLog) <= 32 && levels*baseLog <= 32
}

func isDeviation(sigma float64) bool { return sigma > 0 && sigma < 0.125 }

// defined holds, by name, the sets that were given to Define.
var defined sync.Map

// Names lists the sets that ByName finds, the built-in ones first.
func Names() []string {
	names := []string{ModernName, PaperName}
	defined.Range(func(name, _ any) bool {
		names = append(names, name.(string))
		return true
	})
	return names
}

// Define lets ByName find a further set in this process, in place of any that was
// defined under its name before. It is for experiments: the wire format has no number
// for such a set, so its keys and messages never leave the process.
func Define(p Params) error {
	if slices.ContainsFunc(Sets(), func(builtIn Params) bool { return builtIn.Name == p.Name }) {
		return fmt.Errorf("%s is a built-in parameter set", p.Name)
	}
	if err := p.Check(); err != nil {
		return err
	}
	defined.Store(p.Name, p)
	return nil
}
