package lattigo

type arithmetic struct {
	*loadedKey
	rest         []int64
	digits, sums []uint64
}

func (a *arithmetic) Rotate(i int, accumulators [][]uint32, shifts []uint16) {
	for r, acc := range accumulators {
		clear(a.sums)
		for part := range a.K + 1 {
			a.roundDifference(acc[part*a.N:][:a.N], int(shifts[r]))
			for level := a.Levels - 1; level >= 0; level-- {
				a.takeLowestDigits()
				a.ring.NTT(a.digits, a.digits)
				row := a.bootstrap[i*a.TRGSWLen()+(part*a.Levels+level)*a.TRLWELen():]
				for start := 0; start < len(a.sums); start += a.N {
					a.ring.MulCoeffsMontgomeryThenAdd(row[start:][:a.N], a.digits, a.sums[start:][:a.N])
				}
			}
		}
		for start := 0; start < len(a.sums); start += a.N {
			a.ring.INTT(a.sums[start:][:a.N], a.sums[start:][:a.N])
		}
		for j, v := range a.sums {
			acc[j] += toTorus(v)
		}
	}
}

// roundDifference sets rest to X^shift·poly − poly, rounded to the bits that the
// digits cover.
func (a *arithmetic) roundDifference(poly []uint32, shift int) {
	dropped := 32 - a.Levels*a.BaseLog
	for j, v := range poly {
		from := (j - shift) & (2*len(poly) - 1)
		rotated := poly[from&(len(poly)-1)]
		if from >= len(poly) {
			rotated = -rotated
		}
		a.rest[j] = (int64(rotated-v) + 1<<dropped>>1) >> dropped
	}
}

func (a *arithmetic) takeLowestDigits() {
	baseLog := a.BaseLog
	for j, rest := range a.rest {
		digit := rest << (64 - baseLog) >> (64 - baseLog)
		a.digits[j], a.rest[j] = lift(int32(digit)), (rest-digit)>>baseLog
	}
}

func (a *arithmetic) KeySwitch(outputs, samples [][]uint32) {
	decomposer := a.KeySwitchDecomposer()
	for g, sample := range samples {
		for i, word := range sample[:a.ExtractedDimension()] {
			for level := range a.KeySwitchLevels {
				multiple, factor := a.KeySwitchTerm(decomposer.Digit(word, level))
				row := (i*a.KeySwitchLevels+level)*a.KeySwitchMultiples + int(multiple)
				for j, v := range a.keySwitch[row*a.LWELen():][:a.LWELen()] {
					outputs[g][j] -= uint32(factor) * v
				}
			}
		}
	}
}
