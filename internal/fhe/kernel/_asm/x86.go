package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// x86 emits AVX-512 or AVX2 through avo, whose operands end with the destination.
type x86 struct {
	machine
	constants x86Constants
	scalars   []reg.Register // avo's virtual registers, by scalar
}

type x86Constants struct {
	floats    map[constant]Mem
	evenWords Mem // the permutation that gathers the low halves of 64-bit lanes
}

func declareConstants() x86Constants {
	floats := map[constant]Mem{}
	for _, c := range []constant{two, sqrtHalf, rounder} {
		floats[c] = ConstData(c.name, U64(math.Float64bits(c.value)))
	}
	evenWords := GLOBL("evenWords", RODATA|NOPTR)
	for i := range 8 {
		DATA(4*i, U32(2*i%8))
	}
	return x86Constants{floats, evenWords}
}

// lowBytes is the register of so many bytes that v starts with.
func lowBytes(v vec, bytes int) reg.Physical {
	return reg.Vector.Lookup(reg.Index(v), map[int]reg.Spec{16: reg.S128, 32: reg.S256, 64: reg.S512}[bytes])
}

func (e *x86) whole(v vec) reg.Physical { return lowBytes(v, e.bytes()) }

// half is the lower half of v: as many 32-bit words as v has float64 values.
func (e *x86) half(v vec) reg.Physical { return lowBytes(v, e.bytes()/2) }

func (e *x86) number(r reg.Register) scalar {
	e.scalars = append(e.scalars, r)
	return scalar(len(e.scalars) - 1)
}

func (e *x86) mem(p place) Mem { return at(e.scalars[p.base], p.offset) }

func (e *x86) function(name, signature string) {
	TEXT(name, NOSPLIT, fmt.Sprintf("func(%s)", signature))
	Pragma("noescape")
	e.releaseAll()
}

func (e *x86) finish() {
	VZEROUPPER()
	RET()
}

func (e *x86) loadScalar(from place) scalar {
	r := GP64()
	MOVQ(e.mem(from), r)
	return e.number(r)
}

func (e *x86) base(param string) scalar            { return e.number(sliceBase(param)) }
func (e *x86) argument(param string) scalar        { return e.number(Load(Param(param), GP64())) }
func (e *x86) storeScalar(to place, s scalar)      { MOVQ(e.scalars[s], e.mem(to)) }
func (e *x86) advance(s scalar, bytes int)         { ADDQ(I32(bytes), e.scalars[s]) }
func (e *x86) advanceBy(s, step scalar)            { ADDQ(e.scalars[step], e.scalars[s]) }
func (e *x86) scale(s scalar, factor int)          { IMUL3Q(I32(factor), e.scalars[s], e.scalars[s]) }
func (e *x86) prefetch(address scalar)             { PREFETCHT1(e.mem(place{address, 0})) }
func (e *x86) repeat(count int, body func())       { loop(U32(count), body) }
func (e *x86) repeatFor(param string, body func()) { loop(paramAddress(param), body) }

func (e *x86) load(dst complexVec, from place) {
	VMOVUPD(e.mem(from), e.whole(dst.re))
	VMOVUPD(e.mem(from.plus(e.bytes())), e.whole(dst.im))
}

func (e *x86) store(to place, x complexVec) {
	VMOVUPD(e.whole(x.re), e.mem(to))
	VMOVUPD(e.whole(x.im), e.mem(to.plus(e.bytes())))
}

func (e *x86) loadFactor(dst complexVec, from place) {
	VBROADCASTSD(e.mem(from), e.whole(dst.re))
	VBROADCASTSD(e.mem(from.plus(8)), e.whole(dst.im))
}

func (e *x86) fill(dst vec, c constant)  { VBROADCASTSD(e.constants.floats[c], e.whole(dst)) }
func (e *x86) clear(dst vec)             { e.xor(e.whole(dst), e.whole(dst), e.whole(dst)) }
func (e *x86) move(dst, x vec)           { VMOVUPD(e.whole(x), e.whole(dst)) }
func (e *x86) add(dst, x, y vec)         { VADDPD(e.whole(y), e.whole(x), e.whole(dst)) }
func (e *x86) sub(dst, x, y vec)         { VSUBPD(e.whole(y), e.whole(x), e.whole(dst)) }
func (e *x86) mul(dst, x, y vec)         { VMULPD(e.whole(x), e.whole(y), e.whole(dst)) }
func (e *x86) addProduct(dst, x, y vec)  { VFMADD231PD(e.whole(x), e.whole(y), e.whole(dst)) }
func (e *x86) subProduct(dst, x, y vec)  { VFNMADD231PD(e.whole(x), e.whole(y), e.whole(dst)) }
func (e *x86) scaleAndSub(dst, f, x vec) { VFMSUB213PD(e.whole(x), e.whole(f), e.whole(dst)) }

func (e *x86) exchange(stage int, u, v, high vec) {
	a, b, h := e.whole(u), e.whole(v), e.whole(high)
	switch {
	case stage == 0:
		VUNPCKHPD(b, a, h)
		VUNPCKLPD(b, a, a)
	case e.isa == avx2:
		VPERM2F128(U8(0x31), b, a, h)
		VPERM2F128(U8(0x20), b, a, a)
	default:
		VSHUFF64X2(U8(0xdd), b, a, h)
		VSHUFF64X2(U8(0x88), b, a, a)
	}
}

func (e *x86) loadSigned(dst vec, from place) { VCVTDQ2PD(e.mem(from), e.whole(dst)) }

func (e *x86) digitLoader(left, right vec) func(dst vec, from place) {
	e.broadcastParam(left, "left")
	e.broadcastParam(right, "right")
	return func(dst vec, from place) {
		digits := e.half(dst)
		e.moveWords(e.mem(from), digits)
		VPSLLVD(e.half(left), digits, digits)
		VPSRAVD(e.half(right), digits, digits)
		VCVTDQ2PD(digits, e.whole(dst))
	}
}

func (e *x86) wordAdder() func(to, addend place, x vec) {
	narrow := func(x vec) { VPMOVQD(e.whole(x), e.half(x)) }
	if e.isa == avx2 {
		order := e.whole(e.take())
		VMOVUPD(e.constants.evenWords, order)
		narrow = func(x vec) { VPERMD(e.whole(x), order, e.whole(x)) }
	}
	return func(to, addend place, x vec) {
		narrow(x)
		VPADDD(e.mem(addend), e.half(x), e.half(x))
		e.moveWords(e.half(x), e.mem(to))
	}
}

func at(base reg.Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

func sliceBase(param string) reg.Register { return Load(Param(param).Base(), GP64()) }

func paramAddress(param string) Mem { return resolve(Param(param)) }

var labels int

// loop runs body count times; count is at least 1.
func loop(count Op, body func()) {
	labels++
	label := fmt.Sprintf("loop%d", labels)
	left := GP64()
	MOVQ(count, left)
	Label(label)
	body()
	DECQ(left)
	JNZ(LabelRef(label))
}
