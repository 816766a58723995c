// Package tfhe is the TFHE scheme on the 32-bit torus: parameters, keys,
// encryption, the steps of a gate around its blind rotation, and the noise
// formulas. A uint32 x stands for the torus element x/2^32.
package tfhe

import (
	"fmt"

	"example.org/velopir/internal/fhe/kernel"
)

// Params is a parameter set. Keys are binary. Standard deviations are fractions
// of the torus.
type Params struct {
	Name         string
	LWEDimension int // n
	kernel.Shape     // N, k and the bootstrapping key's decomposition
	LWESigma     float64
	RingSigma    float64

	KeySwitchBaseLog int
	KeySwitchLevels  int
	// KeySwitchMultiples is 1 where a digit multiplies one stored row, or half the
	// base where every magnitude has a row of its own, which adds less noise.
	KeySwitchMultiples int
}

// The names of the sets that users can choose.
const (
	PaperName  = "paper"
	ModernName = "modern"
)

// Paper returns the parameters of the paper's Table 5, TFHE 1.1's default.
func Paper() Params {
	return Params{
		Name: PaperName, LWEDimension: 630, Shape: kernel.Shape{N: 1024, K: 1, Levels: 3, BaseLog: 7},
		LWESigma: 0x1p-15, RingSigma: 0x1p-25,
		KeySwitchBaseLog: 2, KeySwitchLevels: 8, KeySwitchMultiples: 2,
	}
}

// Modern returns the default Boolean parameters of TFHE-rs 1.7.0.
func Modern() Params {
	return Params{
		Name: ModernName, LWEDimension: 805, Shape: kernel.Shape{N: 512, K: 3, Levels: 2, BaseLog: 10},
		LWESigma: 5.8615896642671336e-6, RingSigma: 9.315272083503367e-10,
		KeySwitchBaseLog: 3, KeySwitchLevels: 5, KeySwitchMultiples: 1,
	}
}

// Sets lists the parameter sets that users can choose.
func Sets() []Params { return []Params{Paper(), Modern()} }

// ByName returns one of Sets, or a set that was given to Define.
func ByName(name string) (Params, error) {
	for _, p := range Sets() {
		if p.Name == name {
			return p, nil
		}
	}
	if p, ok := defined.Load(name); ok {
		return p.(Params), nil
	}
	return Params{}, fmt.Errorf("unknown parameter set %q; choose from %s, %s", name, PaperName, ModernName)
}

// LWELen is the number of words in an LWE ciphertext.
func (p Params) LWELen() int { return p.LWEDimension + 1 }

// ExtractedDimension is kN, the dimension of a sample before key switching.
func (p Params) ExtractedDimension() int { return p.K * p.N }

// KeySwitchRows is the number of LWE ciphertexts in the key-switching key.
func (p Params) KeySwitchRows() int {
	return p.ExtractedDimension() * p.KeySwitchLevels * p.KeySwitchMultiples
}

// TRGSWBodyLen is the number of words left of a TRGSW ciphertext without its masks.
func (p Params) TRGSWBodyLen() int { return p.Rows() * p.N }
