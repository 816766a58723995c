package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// complexVec holds one complex number per lane. The operations below consume
// their operands' registers.
type complexVec struct{ re, im vec }

// rootLoader loads w^q, the q-th power of a node's root, for q from 1.
type rootLoader func(q int) complexVec

// butterflies emits the arithmetic of one node of the splitting tree.
type butterflies struct {
	*machine
	two, sqrtHalf vec
}

func newButterflies(set isa) butterflies {
	m := newMachine(set)
	b := butterflies{machine: m, two: m.broadcast(two)}
	if set.lanes == 8 {
		b.sqrtHalf = m.broadcast(sqrtHalf)
	}
	return b
}

func (b butterflies) loadComplex(from Mem) complexVec {
	return complexVec{b.load(from), b.load(from.Offset(b.bytes()))}
}

func (b butterflies) storeComplex(x complexVec, to Mem) {
	VMOVUPD(x.re, to)
	VMOVUPD(x.im, to.Offset(b.bytes()))
	b.release(x.re, x.im)
}

func (b butterflies) addSub(x, y vec) (sum, difference vec) {
	difference = b.take()
	VSUBPD(y, x, difference)
	VADDPD(y, x, x)
	b.release(y)
	return x, difference
}

// plusMinus returns x+y and x−y.
func (b butterflies) plusMinus(x, y complexVec) (plus, minus complexVec) {
	plus.re, minus.re = b.addSub(x.re, y.re)
	plus.im, minus.im = b.addSub(x.im, y.im)
	return plus, minus
}

// plusMinusI returns x+iy and x−iy.
func (b butterflies) plusMinusI(x, y complexVec) (plus, minus complexVec) {
	minus.re, plus.re = b.addSub(x.re, y.im)
	plus.im, minus.im = b.addSub(x.im, y.re)
	return plus, minus
}

// addSubScaled returns x+y/√2 and x−y/√2.
func (b butterflies) addSubScaled(x, y vec) (sum, difference vec) {
	sum = b.load(x)
	VFMADD231PD(y, b.sqrtHalf, sum)
	VFNMADD231PD(y, b.sqrtHalf, x)
	b.release(y)
	return sum, x
}

// plusMinusProduct returns x+yw and x−yw in six FMAs.
func (b butterflies) plusMinusProduct(x, y, w complexVec) (plus, minus complexVec) {
	plus = complexVec{b.load(x.re), b.load(x.im)}
	b.multiplyAdd(plus, y, w)
	VFMSUB213PD(plus.re, b.two, x.re)
	VFMSUB213PD(plus.im, b.two, x.im)
	b.release(y.re, y.im, w.re, w.im)
	return plus, x
}

// multiplyAdd adds xy to sum and keeps x and y.
func (b butterflies) multiplyAdd(sum, x, y complexVec) {
	VFMADD231PD(x.re, y.re, sum.re)
	VFMADD231PD(x.im, y.re, sum.im)
	VFNMADD231PD(x.im, y.im, sum.re)
	VFMADD231PD(x.re, y.im, sum.im)
}

// times returns xw, or x times the conjugate of w.
func (b butterflies) times(x, w complexVec, conjugate bool) complexVec {
	p := complexVec{b.take(), w.re}
	VMULPD(x.re, w.re, p.re)
	VMULPD(x.im, w.re, p.im)
	if conjugate {
		VFMADD231PD(x.im, w.im, p.re)
		VFNMADD231PD(x.re, w.im, p.im)
	} else {
		VFNMADD231PD(x.im, w.im, p.re)
		VFMADD231PD(x.re, w.im, p.im)
	}
	b.release(x.re, x.im, w.im)
	return p
}

// split returns y[j] = Σ x[q]·w^q·ω^(jq), where ω is the len(x)-th root of
// unity. Applying all of w first leaves plain additions for the later stages,
// which AMD processors run on pipes of their own beside the FMAs.
func (b butterflies) split(x []complexVec, root rootLoader) []complexVec {
	half := len(x) / 2
	s, d := make([]complexVec, half), make([]complexVec, half)
	for q := range half {
		if q > 0 {
			x[q] = b.times(x[q], root(q), false)
		}
		s[q], d[q] = b.plusMinusProduct(x[q], x[q+half], root(q+half))
	}
	return b.laterStages(s, d)
}

// merge undoes split, up to a factor of len(y).
func (b butterflies) merge(y []complexVec, root rootLoader) []complexVec {
	radix, half := len(y), len(y)/2
	s, d := make([]complexVec, half), make([]complexVec, half)
	for q := range half {
		s[q], d[q] = b.plusMinus(y[q], y[q+half])
	}
	reversed := b.laterStages(s, d)
	x := []complexVec{reversed[0]}
	for q := 1; q < radix; q++ {
		x = append(x, b.times(reversed[radix-q], root(q), true))
	}
	return x
}

// laterStages finishes a DFT of 2, 4 or 8 points from the sums and differences
// of its two halves.
func (b butterflies) laterStages(s, d []complexVec) []complexVec {
	y := make([]complexVec, 2*len(s))
	switch len(y) {
	case 2:
		y[0], y[1] = s[0], d[0]
	case 4:
		y[0], y[2] = b.plusMinus(s[0], s[1])
		y[1], y[3] = b.plusMinusI(d[0], d[1])
	case 8:
		h0, h1 := b.plusMinusI(d[1], d[3]) // the longest chain goes first
		f0, f1 := b.plusMinus(s[1], s[3])
		sum0, difference0 := b.addSub(h0.re, h0.im)
		sum1, difference1 := b.addSub(h1.re, h1.im)
		g0, g1 := b.plusMinusI(d[0], d[2])
		e0, e1 := b.plusMinus(s[0], s[2])
		y[0], y[4] = b.plusMinus(e0, f0)
		y[2], y[6] = b.plusMinusI(e1, f1)
		y[1].re, y[5].re = b.addSubScaled(g0.re, difference0)
		y[1].im, y[5].im = b.addSubScaled(g0.im, sum0)
		y[7].re, y[3].re = b.addSubScaled(g1.re, sum1)
		y[3].im, y[7].im = b.addSubScaled(g1.im, difference1)
	}
	return y
}

// transpose exchanges lanes and vectors in a square of vectors.
func (b butterflies) transpose(x []complexVec) {
	type shuffle func(u, v, low, high vec)
	unpack := func(u, v, low, high vec) { VUNPCKHPD(v, u, high); VUNPCKLPD(v, u, low) }
	quarters := func(u, v, low, high vec) { VSHUFF64X2(U8(0xdd), v, u, high); VSHUFF64X2(U8(0x88), v, u, low) }
	halves := func(u, v, low, high vec) { VPERM2F128(U8(0x31), v, u, high); VPERM2F128(U8(0x20), v, u, low) }
	stages := []shuffle{unpack, quarters, quarters}
	if b.isa == avx2 {
		stages = []shuffle{unpack, halves}
	}
	for stage, exchange := range stages {
		for q := range x {
			partner := q | 1<<stage
			if partner == q {
				continue
			}
			for _, pair := range [][2]*vec{{&x[q].re, &x[partner].re}, {&x[q].im, &x[partner].im}} {
				high := b.take()
				exchange(*pair[0], *pair[1], *pair[0], high)
				b.release(*pair[1])
				*pair[1] = high
			}
		}
	}
}
