package main

import "fmt"

// transform emits the FFT of one degree for one instruction set. The passes and
// the order of the roots match splitRadices and rootTable in package kernel.
type transform struct {
	butterflies
	n       int
	vectors int    // complex vectors in a polynomial
	outer   []pass // the passes between whole vectors
	inner   pass   // the last, with one node in each lane
	ahead   *prefetcher
}

// pass splits each of its nodes radix ways.
type pass struct {
	radix, nodes int
	roots        int // byte offset in the root table
}

func (p pass) rootBytes() int { return 16 * (p.radix - 1) }

func newTransform(e emitter, n int) *transform {
	t := &transform{butterflies: butterflies{emitter: e, machine: e.state()}, n: n}
	t.vectors = n / 2 / t.lanes
	first := n / 2
	for first > t.radix {
		first /= t.radix
	}
	p := pass{radix: first, nodes: 1}
	for p.nodes*p.radix < n/2 {
		t.outer = append(t.outer, p)
		p = pass{t.radix, p.nodes * p.radix, p.roots + p.nodes*p.rootBytes()}
	}
	t.inner = p
	return t
}

func (t *transform) begin(name, signature string) {
	t.function(fmt.Sprintf("%s%sN%d", name, t.name, t.n), signature)
	t.loadConstants()
	t.ahead = nil
}

func (t *transform) complexBytes() int { return 2 * t.bytes() }

func (t *transform) blockBytes() int { return t.radix * t.complexBytes() }

func (t *transform) forwardFunc() {
	t.begin("forward", "work []float64, poly []uint32, roots []float64")
	t.firstPass(t.loadSigned)
	t.middlePasses(false)
	t.eachBlock(func(block scalar, roots rootLoader) {
		t.storeAll(block, t.splitBlock(block, roots), t.complexBytes())
	})
	t.finish()
}

func (t *transform) multiplyRowFunc() {
	t.begin("multiplyRow", "sums, work []float64, poly []uint32, key, roots []float64, left, right uint32, outputs int, ahead *[2]uintptr")
	t.loadPrefetcher()
	left, right := t.take(), t.take()
	t.firstPass(t.digitLoader(left, right))
	t.release(left, right)
	t.middlePasses(false)
	sums, key := t.base("sums"), t.base("key")
	t.eachBlock(func(block scalar, roots rootLoader) {
		x := t.splitBlock(block, roots)
		t.repeatFor("outputs", func() {
			for q := range x {
				offset := q * t.complexBytes()
				sum, k := t.loadComplex(place{sums, offset}), t.loadComplex(place{key, offset})
				t.multiplyAdd(sum, x[q], k)
				t.release(k.re, k.im)
				t.storeComplex(place{sums, offset}, sum)
				t.prefetchFor(q, 1)
			}
			t.advance(sums, t.blockBytes())
			t.advance(key, t.blockBytes())
		})
	})
	t.savePrefetcher()
	t.finish()
}

func (t *transform) addInverseFunc() {
	t.begin("addInverse", "dst, base []uint32, sums, work, roots []float64, outputs int, ahead *[2]uintptr")
	t.loadPrefetcher()
	sums, stride := t.base("sums"), t.argument("outputs")
	t.scale(stride, t.blockBytes())
	zero := t.take()
	t.clear(zero)
	t.eachBlock(func(block scalar, roots rootLoader) {
		x := t.loadAll(sums, t.radix, t.complexBytes())
		for q := range x {
			t.store(place{sums, q * t.complexBytes()}, complexVec{zero, zero})
			t.prefetchFor(q, 2048/t.n)
		}
		t.mergeBlock(block, x, roots)
		t.advanceBy(sums, stride)
	})
	t.release(zero)
	t.middlePasses(true)
	t.lastPass()
	t.savePrefetcher()
	t.finish()
}

// prefetcher walks over the next key row while the current one is in use.
type prefetcher struct{ state, next, step scalar }

func (t *transform) loadPrefetcher() {
	state := t.argument("ahead")
	t.ahead = &prefetcher{state, t.loadScalar(place{state, 0}), t.loadScalar(place{state, 8})}
}

func (t *transform) savePrefetcher() { t.storeScalar(place{t.ahead.state, 0}, t.ahead.next) }

// prefetchFor issues count prefetches for every eight complex points, at vector q of a
// butterfly. The counts add up to one prefetch per cache line of a TRGSW ciphertext.
func (t *transform) prefetchFor(q, count int) {
	if t.ahead == nil || q*t.lanes%8 != 0 {
		return
	}
	for range count {
		t.prefetch(t.ahead.next)
		t.advanceBy(t.ahead.next, t.ahead.step)
	}
}
