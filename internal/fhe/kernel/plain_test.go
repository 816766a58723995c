package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPlainProductsEqualSchoolbook(t *testing.T) {
	const rows = 6
	r, s := rand.New(rand.NewPCG(1, 2)), Shape{N: 512, K: 3, Levels: 2, BaseLog: 10}
	words, ciphertexts := randomWords(r, rows*s.N), randomWords(r, rows*s.TRLWELen())
	want := make([]uint32, s.TRLWELen())
	for row := range rows {
		for i, word := range words[row*s.N:][:s.N] {
			factor := uint32(int8(word >> (8 * (row % BytePlanes))))
			for j, v := range ciphertexts[row*s.TRLWELen():][:s.TRLWELen()] {
				if power := i + j%s.N; power < s.N {
					want[i+j] += factor * v
				} else { // X^N is −1
					want[i+j-s.N] -= factor * v
				}
			}
		}
	}
	for _, k := range Available() {
		m, err := k.NewMultiplier(s)
		if err != nil {
			t.Fatal(err)
		}
		spectra, got := Aligned[float64](len(ciphertexts)), randomWords(r, s.TRLWELen())
		m.Transform(spectra, ciphertexts)
		for round := range 2 {
			for row := range rows {
				m.AddPlainProduct(words[row*s.N:], row%BytePlanes, spectra[row*s.TRLWELen():])
			}
			m.TakeSum(got)
			if !slices.Equal(got, want) {
				t.Errorf("%s: sum %d differs from the schoolbook's", k.Name(), round+1)
			}
		}
	}
}
