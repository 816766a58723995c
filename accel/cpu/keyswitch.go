package cpu

import (
	"example.org/velopir/accel/internal/host"
	"example.org/velopir/internal/fhe/kernel"
	"example.org/velopir/internal/fhe/tfhe"
)

// wordsPerPass is how many mask words are handled for the whole batch before the next
// ones. Their key rows fit the cache, so a batch reads them from memory only once.
const wordsPerPass = 8

type switchKey struct {
	kernel *kernel.Kernel
	tfhe.KeySwitchDecomposer
	words       int // in a sample's mask
	levels      int
	rows        []uint32
	levelStride int32
	terms       []kernel.Term // by digit + half the base, relative to the level's first row
}

func newSwitchKey(k *kernel.Kernel, key *tfhe.EvaluationKey) *switchKey {
	p, stride := key.Params, host.Stride(key.Params)
	s := &switchKey{
		kernel: k, KeySwitchDecomposer: p.KeySwitchDecomposer(), words: p.ExtractedDimension(), levels: p.KeySwitchLevels,
		rows: kernel.Aligned[uint32](p.KeySwitchRows() * stride), levelStride: int32(p.KeySwitchMultiples * stride),
	}
	key.ExpandKeySwitch(s.rows, stride)
	half := int32(1) << (p.KeySwitchBaseLog - 1)
	for digit := -half; digit <= half; digit++ {
		multiple, factor := p.KeySwitchTerm(digit)
		s.terms = append(s.terms, kernel.Term{multiple * int32(stride), factor})
	}
	return s
}

// switcher is one worker's view of the key.
type switcher struct {
	*switchKey
	chosen []kernel.Term
}

func (s *switchKey) newSwitcher() *switcher {
	return &switcher{s, make([]kernel.Term, wordsPerPass*s.levels+kernel.TermPadding)}
}

func (s *switcher) KeySwitch(outputs, samples [][]uint32) {
	for first := 0; first < s.words; first += wordsPerPass {
		for i, sample := range samples {
			s.kernel.SubtractRows(outputs[i], s.rows, s.choose(sample[first:][:wordsPerPass], first))
		}
	}
}

// choose lists the rows of the non-zero digits, without a branch on them.
func (s *switcher) choose(words []uint32, first int) []kernel.Term {
	count, half, row := 0, int32(len(s.terms)/2), int32(first*s.levels)*s.levelStride
	for _, word := range words {
		for level := range s.levels {
			digit := s.Digit(word, level)
			term := s.terms[digit+half]
			s.chosen[count] = kernel.Term{row + term[0], term[1]}
			count += int(uint32(digit|-digit) >> 31)
			row += s.levelStride
		}
	}
	return s.chosen[:count]
}
