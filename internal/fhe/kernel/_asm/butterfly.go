package main

// complexVec holds one complex number per lane. The operations below consume
// their operands' registers.
type complexVec struct{ re, im vec }

// rootLoader loads w^q, the q-th power of a node's root, for q from 1.
type rootLoader func(q int) complexVec

// butterflies emits the arithmetic of one node of the splitting tree.
type butterflies struct {
	emitter
	*machine
	scaling       scalingSubtracter // nil if the instruction set has no such instruction
	two, sqrtHalf vec
}

// loadConstants starts a function's arithmetic.
func (b *butterflies) loadConstants() {
	b.scaling, _ = b.emitter.(scalingSubtracter)
	if b.scaling != nil {
		b.two = b.filledWith(two)
	}
	if b.radix == 8 {
		b.sqrtHalf = b.filledWith(sqrtHalf)
	}
}

func (b butterflies) filledWith(c constant) vec {
	v := b.take()
	b.fill(v, c)
	return v
}

func (b butterflies) copyOf(x vec) vec {
	v := b.take()
	b.move(v, x)
	return v
}

func (b butterflies) takeComplex() complexVec { return complexVec{b.take(), b.take()} }

func (b butterflies) loadComplex(from place) complexVec {
	x := b.takeComplex()
	b.load(x, from)
	return x
}

func (b butterflies) storeComplex(to place, x complexVec) {
	b.store(to, x)
	b.release(x.re, x.im)
}

func (b butterflies) addSub(x, y vec) (sum, difference vec) {
	difference = b.take()
	b.sub(difference, x, y)
	b.add(x, x, y)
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
	sum = b.copyOf(x)
	b.addProduct(sum, y, b.sqrtHalf)
	b.subProduct(x, y, b.sqrtHalf)
	b.release(y)
	return sum, x
}

// plusMinusProduct returns x+yw and x−yw. Where it can, it takes the second as
// 2x − (x+yw), which makes six fused multiply-adds in place of eight operations.
func (b butterflies) plusMinusProduct(x, y, w complexVec) (plus, minus complexVec) {
	if b.scaling == nil {
		return b.plusMinus(x, b.times(y, w, false))
	}
	plus = complexVec{b.copyOf(x.re), b.copyOf(x.im)}
	b.multiplyAdd(plus, y, w)
	b.scaling.scaleAndSub(x.re, b.two, plus.re)
	b.scaling.scaleAndSub(x.im, b.two, plus.im)
	b.release(y.re, y.im, w.re, w.im)
	return plus, x
}

// multiplyAdd adds xy to sum and keeps x and y.
func (b butterflies) multiplyAdd(sum, x, y complexVec) {
	b.addProduct(sum.re, x.re, y.re)
	b.addProduct(sum.im, x.im, y.re)
	b.subProduct(sum.re, x.im, y.im)
	b.addProduct(sum.im, x.re, y.im)
}

// times returns xw, or x times the conjugate of w.
func (b butterflies) times(x, w complexVec, conjugate bool) complexVec {
	p := complexVec{b.take(), w.re}
	b.mul(p.re, x.re, w.re)
	b.mul(p.im, x.im, w.re)
	if conjugate {
		b.addProduct(p.re, x.im, w.im)
		b.subProduct(p.im, x.re, w.im)
	} else {
		b.subProduct(p.re, x.im, w.im)
		b.addProduct(p.im, x.re, w.im)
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

// transpose exchanges lanes and vectors within each run of as many vectors as there are lanes.
func (b butterflies) transpose(x []complexVec) {
	for stage := 0; 1<<stage < b.lanes; stage++ {
		for q := range x {
			partner := q | 1<<stage
			if partner == q {
				continue
			}
			for _, pair := range [][2]*vec{{&x[q].re, &x[partner].re}, {&x[q].im, &x[partner].im}} {
				high := b.take()
				b.exchange(stage, *pair[0], *pair[1], high)
				b.release(*pair[1])
				*pair[1] = high
			}
		}
	}
}
