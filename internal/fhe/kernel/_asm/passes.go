package main

func (t *transform) loadAll(from scalar, count, stride int) []complexVec {
	x := make([]complexVec, count)
	for q := range x {
		x[q] = t.loadComplex(place{from, q * stride})
	}
	return x
}

func (t *transform) storeAll(to scalar, x []complexVec, stride int) {
	for q := range x {
		t.storeComplex(place{to, q * stride}, x[q])
	}
}

// sameRoot serves the outer passes, where all lanes belong to one node.
func (t *transform) sameRoot(table scalar) rootLoader {
	return func(q int) complexVec {
		w := t.takeComplex()
		t.loadFactor(w, place{table, 16 * (q - 1)})
		return w
	}
}

// firstPass folds the polynomial's upper half into the imaginary parts.
func (t *transform) firstPass(convert func(dst vec, words place)) {
	radix := t.outer[0].radix
	stride := t.vectors / radix
	poly, work, roots := t.base("poly"), t.base("work"), t.base("roots")
	t.repeat(stride, func() {
		x := make([]complexVec, radix)
		for q := range x {
			x[q] = t.takeComplex()
			words := place{poly, 4 * q * stride * t.lanes}
			convert(x[q].re, words)
			convert(x[q].im, words.plus(2*t.n))
			t.prefetchFor(q, 1024/t.n)
		}
		t.storeAll(work, t.split(x, t.sameRoot(roots)), stride*t.complexBytes())
		t.advance(poly, 4*t.lanes)
		t.advance(work, t.complexBytes())
	})
}

func (t *transform) middlePasses(inverse bool) {
	for i := 1; i < len(t.outer); i++ {
		p, step := t.outer[i], t.split
		if inverse {
			p, step = t.outer[len(t.outer)-i], t.merge
		}
		stride := t.vectors / p.nodes / p.radix
		work, roots := t.base("work"), t.base("roots")
		t.advance(roots, p.roots)
		t.repeat(p.nodes, func() {
			butterfly := func() {
				x := t.loadAll(work, p.radix, stride*t.complexBytes())
				t.storeAll(work, step(x, t.sameRoot(roots)), stride*t.complexBytes())
				t.advance(work, t.complexBytes())
			}
			if stride == 1 {
				butterfly()
			} else {
				t.repeat(stride, butterfly)
			}
			t.advance(work, (p.radix-1)*stride*t.complexBytes())
			t.advance(roots, p.rootBytes())
		})
	}
}

// eachBlock loops over the blocks of the inner pass: as many nodes as there are lanes, of
// radix points each. Fusing the pass before it saves loads and stores but is slower with
// AVX-512: the processor cannot look far enough ahead to overlap such long rounds.
func (t *transform) eachBlock(body func(block scalar, roots rootLoader)) {
	work, roots := t.base("work"), t.base("roots")
	t.advance(roots, t.inner.roots)
	t.repeat(t.vectors/t.radix, func() {
		body(work, func(q int) complexVec { return t.loadComplex(place{roots, (q - 1) * t.complexBytes()}) })
		t.advance(work, t.blockBytes())
		t.advance(roots, (t.radix-1)*t.complexBytes())
	})
}

// inBlock orders a block's vectors for the transpose. In memory each node's radix/lanes
// vectors lie together. This order takes the first vector of every node, then the second,
// and so on, so that after the transpose vector q holds point q of every node.
func (t *transform) inBlock(block scalar, q int) place {
	node, part := q%t.lanes, q/t.lanes
	return place{block, (node*t.radix/t.lanes + part) * t.complexBytes()}
}

func (t *transform) splitBlock(block scalar, roots rootLoader) []complexVec {
	x := make([]complexVec, t.radix)
	for q := range x {
		x[q] = t.loadComplex(t.inBlock(block, q))
	}
	t.transpose(x)
	return t.split(x, roots)
}

// mergeBlock undoes splitBlock.
func (t *transform) mergeBlock(block scalar, y []complexVec, roots rootLoader) {
	x := t.merge(y, roots)
	t.transpose(x)
	for q := range x {
		t.storeComplex(t.inBlock(block, q), x[q])
	}
}

// lastPass unfolds, rounds to the torus and adds base.
func (t *transform) lastPass() {
	radix := t.outer[0].radix
	stride := t.vectors / radix
	dst, addend, work, roots := t.base("dst"), t.base("base"), t.base("work"), t.base("roots")
	round := t.filledWith(rounder)
	addWords := t.wordAdder()
	t.repeat(stride, func() {
		for q, x := range t.merge(t.loadAll(work, radix, stride*t.complexBytes()), t.sameRoot(roots)) {
			for part, v := range []vec{x.re, x.im} {
				offset := 4*q*stride*t.lanes + part*2*t.n
				t.add(v, v, round)
				addWords(place{dst, offset}, place{addend, offset}, v)
				t.release(v)
			}
			t.prefetchFor(q, 1024/t.n)
		}
		t.advance(dst, 4*t.lanes)
		t.advance(addend, 4*t.lanes)
		t.advance(work, t.complexBytes())
	})
}
