package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// transform emits the FFT of one degree for one instruction set. The passes and
// the order of the roots match splitRadices and rootTable in package kernel.
type transform struct {
	butterflies
	n       int
	vectors int    // complex vectors in a polynomial
	outer   []pass // the passes between whole vectors
	inner   pass   // the last, within each vector
	ahead   *prefetcher
}

// pass splits each of its nodes radix ways.
type pass struct {
	radix, nodes int
	roots        int // byte offset in the root table
}

func (p pass) rootBytes() int { return 16 * (p.radix - 1) }

func newTransform(set isa, n int) *transform {
	t := &transform{butterflies: butterflies{machine: newMachine(set)}, n: n, vectors: n / 2 / set.lanes}
	first := t.vectors
	for first > set.lanes {
		first /= set.lanes
	}
	p := pass{radix: first, nodes: 1}
	for p.nodes < t.vectors {
		t.outer = append(t.outer, p)
		p = pass{set.lanes, p.nodes * p.radix, p.roots + p.nodes*p.rootBytes()}
	}
	t.inner = p
	return t
}

func (t *transform) begin(name, signature string) {
	function(fmt.Sprintf("%s%sN%d", name, t.name, t.n), signature)
	t.butterflies = newButterflies(t.isa)
	t.ahead = nil
}

func (t *transform) complexBytes() int { return 2 * t.bytes() }

func (t *transform) forwardFunc() {
	t.begin("forward", "work []float64, poly []uint32, roots []float64")
	t.firstPass(func(words Mem, v vec) { VCVTDQ2PD(words, v) })
	t.middlePasses(false)
	t.eachBlock(func(block reg.Register, lanes rootLoader) {
		t.storeAll(t.splitBlock(block, lanes), block, t.complexBytes())
	})
	finish()
}

func (t *transform) multiplyRowFunc() {
	t.begin("multiplyRow", "sums, work []float64, poly []uint32, key, roots []float64, left, right uint32, outputs int, ahead *[2]uintptr")
	t.ahead = loadPrefetcher()
	left, right := t.broadcastParam("left"), t.broadcastParam("right")
	t.firstPass(func(words Mem, v vec) {
		digits := t.half(v)
		t.moveWords(words, digits)
		VPSLLVD(t.half(left), digits, digits)
		VPSRAVD(t.half(right), digits, digits)
		VCVTDQ2PD(digits, v)
	})
	t.release(left, right)
	t.middlePasses(false)
	sums, key := base("sums"), base("key")
	t.eachBlock(func(block reg.Register, lanes rootLoader) {
		x := t.splitBlock(block, lanes)
		loop(address("outputs"), func() {
			for q := range x {
				offset := q * t.complexBytes()
				sum, k := t.loadComplex(at(sums, offset)), t.loadComplex(at(key, offset))
				t.multiplyAdd(sum, x[q], k)
				t.release(k.re, k.im)
				t.storeComplex(sum, at(sums, offset))
				t.prefetchFor(q, 1)
			}
			advance(sums, len(x)*t.complexBytes())
			advance(key, len(x)*t.complexBytes())
		})
	})
	t.ahead.save()
	finish()
}

func (t *transform) addInverseFunc() {
	t.begin("addInverse", "dst, base []uint32, sums, work, roots []float64, outputs int, ahead *[2]uintptr")
	t.ahead = loadPrefetcher()
	sums, stride := base("sums"), Load(Param("outputs"), GP64())
	IMUL3Q(I32(t.lanes*t.complexBytes()), stride, stride)
	zero := t.take()
	t.xor(zero, zero, zero)
	t.eachBlock(func(block reg.Register, lanes rootLoader) {
		x := t.loadAll(sums, t.lanes, t.complexBytes())
		for q := range x {
			VMOVUPD(zero, at(sums, q*t.complexBytes()))
			VMOVUPD(zero, at(sums, q*t.complexBytes()+t.bytes()))
			t.prefetchFor(q, 2048/t.n)
		}
		x = t.merge(x, lanes)
		t.transpose(x)
		t.storeAll(x, block, t.complexBytes())
		ADDQ(stride, sums)
	})
	t.release(zero)
	t.middlePasses(true)
	t.lastPass()
	t.ahead.save()
	finish()
}

// prefetchFor issues count prefetches for every eight complex points. The
// counts add up to one prefetch per cache line of a TRGSW ciphertext.
func (t *transform) prefetchFor(q, count int) {
	if q*t.lanes%8 == 0 {
		t.ahead.issue(count)
	}
}

func (t *transform) loadAll(from reg.Register, count, stride int) []complexVec {
	x := make([]complexVec, count)
	for q := range x {
		x[q] = t.loadComplex(at(from, q*stride))
	}
	return x
}

func (t *transform) storeAll(x []complexVec, to reg.Register, stride int) {
	for q := range x {
		t.storeComplex(x[q], at(to, q*stride))
	}
}

func (t *transform) sameRoot(table reg.Register) rootLoader {
	return func(q int) complexVec {
		return complexVec{t.broadcast(at(table, 16*(q-1))), t.broadcast(at(table, 16*(q-1)+8))}
	}
}

// firstPass folds the polynomial's upper half into the imaginary parts.
func (t *transform) firstPass(convert func(words Mem, v vec)) {
	radix := t.outer[0].radix
	stride := t.vectors / radix
	poly, work, roots := base("poly"), base("work"), base("roots")
	loop(U32(stride), func() {
		x := make([]complexVec, radix)
		for q := range x {
			x[q] = complexVec{t.take(), t.take()}
			words := at(poly, 4*q*stride*t.lanes)
			convert(words, x[q].re)
			convert(words.Offset(2*t.n), x[q].im)
			t.prefetchFor(q, 1024/t.n)
		}
		t.storeAll(t.split(x, t.sameRoot(roots)), work, stride*t.complexBytes())
		advance(poly, 4*t.lanes)
		advance(work, t.complexBytes())
	})
}

func (t *transform) middlePasses(inverse bool) {
	for i := 1; i < len(t.outer); i++ {
		p, step := t.outer[i], t.split
		if inverse {
			p, step = t.outer[len(t.outer)-i], t.merge
		}
		stride := t.vectors / p.nodes / p.radix
		work, roots := base("work"), base("roots")
		advance(roots, p.roots)
		loop(U32(p.nodes), func() {
			butterfly := func() {
				x := t.loadAll(work, p.radix, stride*t.complexBytes())
				t.storeAll(step(x, t.sameRoot(roots)), work, stride*t.complexBytes())
				advance(work, t.complexBytes())
			}
			if stride == 1 {
				butterfly()
			} else {
				loop(U32(stride), butterfly)
			}
			advance(work, (p.radix-1)*stride*t.complexBytes())
			advance(roots, p.rootBytes())
		})
	}
}

// eachBlock loops over the squares of lanes × lanes points, which a transpose readies
// for the inner pass. Fusing the pass before it saves loads and stores but is slower:
// the processor cannot look far enough ahead to overlap such long rounds.
func (t *transform) eachBlock(body func(block reg.Register, lanes rootLoader)) {
	work, roots := base("work"), base("roots")
	advance(roots, t.inner.roots)
	loop(U32(t.vectors/t.lanes), func() {
		body(work, func(q int) complexVec { return t.loadComplex(at(roots, (q-1)*t.complexBytes())) })
		advance(work, t.lanes*t.complexBytes())
		advance(roots, (t.lanes-1)*t.complexBytes())
	})
}

func (t *transform) splitBlock(block reg.Register, lanes rootLoader) []complexVec {
	x := t.loadAll(block, t.lanes, t.complexBytes())
	t.transpose(x)
	return t.split(x, lanes)
}

// lastPass unfolds, rounds to the torus and adds base.
func (t *transform) lastPass() {
	radix := t.outer[0].radix
	stride := t.vectors / radix
	dst, addend, work, roots := base("dst"), base("base"), base("work"), base("roots")
	round := t.broadcast(rounder)
	narrow := func(v vec) { VPMOVQD(v, t.half(v)) }
	if t.isa == avx2 {
		order := t.load(evenWords)
		narrow = func(v vec) { VPERMD(v, order, v) }
	}
	loop(U32(stride), func() {
		for q, x := range t.merge(t.loadAll(work, radix, stride*t.complexBytes()), t.sameRoot(roots)) {
			for part, v := range []vec{x.re, x.im} {
				offset := 4*q*stride*t.lanes + part*2*t.n
				VADDPD(round, v, v)
				narrow(v)
				VPADDD(at(addend, offset), t.half(v), t.half(v))
				t.moveWords(t.half(v), at(dst, offset))
				t.release(v)
			}
			t.prefetchFor(q, 1024/t.n)
		}
		advance(dst, 4*t.lanes)
		advance(addend, 4*t.lanes)
		advance(work, t.complexBytes())
	})
}
