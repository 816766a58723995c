package kernel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var shapes = []Shape{{1024, 1, 3, 7}, {512, 3, 2, 10}, {512, 1, 3, 7}, {1024, 2, 4, 8}}

func randomWords(r *rand.Rand, n int) []uint32 {
	words := Aligned[uint32](n)
	for i := range words {
		words[i] = r.Uint32()
	}
	return words
}

// schoolbookSelect is the CMux by its definition.
func schoolbookSelect(s Shape, zero, one, trgsw []uint32) []uint32 {
	result := slices.Clone(zero)
	for i := range zero {
		part, x := i/s.N, i%s.N
		rest := (int64(one[i]-zero[i]) + 1<<31>>(s.Levels*s.BaseLog)) >> (32 - s.Levels*s.BaseLog)
		for level := s.Levels - 1; level >= 0; level-- {
			digit := rest << (64 - s.BaseLog) >> (64 - s.BaseLog)
			rest = (rest - digit) >> s.BaseLog
			for j, k := range trgsw[(part*s.Levels+level)*s.TRLWELen():][:s.TRLWELen()] {
				if y := j & (s.N - 1); x+y < s.N {
					result[j+x] += uint32(digit) * k
				} else {
					result[j+x-s.N] -= uint32(digit) * k
				}
			}
		}
	}
	return result
}

func newProduct(tb testing.TB, k *Kernel, s Shape, trgsw []uint32) (*Multiplier, []float64) {
	tb.Helper()
	m, err := k.NewMultiplier(s)
	if err != nil {
		tb.Fatal(err)
	}
	spectrum := Aligned[float64](s.TRGSWLen())
	m.Transform(spectrum, trgsw)
	return m, spectrum
}

func TestSelectEqualsSchoolbook(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, s := range shapes {
		zero, one, trgsw := randomWords(r, s.TRLWELen()), randomWords(r, s.TRLWELen()), randomWords(r, s.TRGSWLen())
		want := schoolbookSelect(s, zero, one, trgsw)
		for _, k := range Available() {
			m, spectrum := newProduct(t, k, s, trgsw)
			for attempt := range 2 { // the second shows that the scratch space was left clean
				got := make([]uint32, s.TRLWELen())
				m.Select(got, zero, one, spectrum)
				if !slices.Equal(got, want) {
					t.Errorf("%s %+v: product %d differs from the schoolbook's", k.name, s, attempt)
				}
			}
		}
	}
}

func TestSelectPlainEqualsSelect(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, s := range shapes {
		zero, one := make([]uint32, s.TRLWELen()), make([]uint32, s.TRLWELen())
		for i := s.K * s.N; i < len(zero); i++ {
			zero[i], one[i] = r.Uint32()<<(32-s.BaseLog), r.Uint32()<<(32-s.BaseLog)
		}
		for _, k := range Available() {
			m, spectrum := newProduct(t, k, s, randomWords(r, s.TRGSWLen()))
			got, want := make([]uint32, len(zero)), make([]uint32, len(zero))
			m.Select(want, zero, one, spectrum)
			m.SelectPlain(got, zero, one, spectrum)
			if !slices.Equal(got, want) {
				t.Errorf("%s %+v: SelectPlain differs from Select", k.name, s)
			}
		}
	}
}

func TestAProductPrefetchesTheWholeOfTheNextSpectrum(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for _, s := range shapes[:2] {
		for _, k := range vectorKernels() {
			m, spectrum := newProduct(t, k, s, randomWords(r, s.TRGSWLen()))
			m.Prefetch(spectrum, 1)
			start := m.ahead[0]
			m.Rotate(randomWords(r, s.TRLWELen()), spectrum, 1)
			if got, size := int(m.ahead[0]-start), 8*len(spectrum); got < size || got > size+size/8 {
				t.Errorf("%s %+v: prefetched %d bytes of %d", k.name, s, got, size)
			}
		}
	}
}

func TestRotateDiffAtEveryShift(t *testing.T) {
	const n, offset, centre = 512, 0x81020400, 0x81020000
	poly := randomWords(rand.New(rand.NewPCG(3, 3)), n)
	rotated, got, want := slices.Clone(poly), make([]uint32, n), make([]uint32, n)
	for shift := range 2 * n {
		diffPortable(want, rotated, poly, offset, centre)
		for _, k := range Available() {
			k.rotateDiff(got, poly, shift, offset, centre)
			if !slices.Equal(got, want) {
				t.Fatalf("%s: wrong at shift %d", k.name, shift)
			}
		}
		rotated = append([]uint32{-rotated[n-1]}, rotated[:n-1]...)
	}
}

func TestSubtractRows(t *testing.T) {
	const width = 3 * RowAlignment
	r := rand.New(rand.NewPCG(4, 4))
	rows, start := randomWords(r, 10*width), randomWords(r, width)
	for count := range 10 {
		want, terms := slices.Clone(start), make([]Term, count, count+TermPadding)
		for i := range terms {
			terms[i] = Term{width * r.Int32N(10), r.Int32N(9) - 4}
			for j := range want {
				want[j] -= uint32(terms[i][1]) * rows[int(terms[i][0])+j]
			}
		}
		for _, k := range Available() {
			got := slices.Clone(start)
			k.SubtractRows(got, rows, terms)
			if !slices.Equal(got, want) {
				t.Errorf("%s: wrong with %d terms", k.name, count)
			}
		}
	}
}

func TestByNameListsTheChoices(t *testing.T) {
	if _, err := ByName("sse"); err == nil || !strings.Contains(err.Error(), Portable) {
		t.Errorf("got %v, want an error that lists the kernels", err)
	}
}

func BenchmarkRotate(b *testing.B) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, k := range Available() {
		for _, s := range shapes[:2] {
			b.Run(fmt.Sprintf("%s/N=%d", k.name, s.N), func(b *testing.B) {
				m, spectrum := newProduct(b, k, s, randomWords(r, s.TRGSWLen()))
				acc, shift := randomWords(r, s.TRLWELen()), 0
				for b.Loop() {
					shift += 37
					m.Rotate(acc, spectrum, shift)
				}
			})
		}
	}
}
