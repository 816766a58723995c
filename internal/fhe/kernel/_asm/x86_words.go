package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// fresh takes a register for the rest of the function.
func (e *x86) fresh() reg.Physical { return e.whole(e.take()) }

func (e *x86) broadcastParam(dst vec, param string) reg.Physical {
	VMOVD(Load(Param(param), GP32()), lowBytes(dst, 16))
	VPBROADCASTD(lowBytes(dst, 16), e.whole(dst))
	return e.whole(dst)
}

func (e *x86) xor(a, b, dst Op) {
	if e.isa == avx512 {
		VPXORD(a, b, dst)
	} else {
		VPXOR(a, b, dst)
	}
}

func (e *x86) moveWords(from, to Op) {
	if e.isa == avx512 {
		VMOVDQU32(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

func copyOf(r reg.Register) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

func (e *x86) vectorsIn(param string) reg.Register {
	count := Load(Param(param).Len(), GP64())
	SHRQ(U8(bits.TrailingZeros(uint(e.bytes()/4))), count)
	return count
}

func (e *x86) diff() {
	dst, a, b := sliceBase("dst"), sliceBase("a"), sliceBase("b")
	offset, centre, v := e.broadcastParam(e.take(), "offset"), e.broadcastParam(e.take(), "centre"), e.fresh()
	loop(e.vectorsIn("dst"), func() {
		VPADDD(at(a, 0), offset, v)
		VPSUBD(at(b, 0), v, v)
		e.xor(centre, v, v)
		e.moveWords(v, at(dst, 0))
		for _, r := range []reg.Register{dst, a, b} {
			ADDQ(I32(e.bytes()), r)
		}
	})
}

// rotateDiff reads poly in unaligned windows that land on aligned vectors
// of dst. Only the last window wraps around; it is put together on the stack.
func (e *x86) rotateDiff() {
	size := e.bytes()
	seam := AllocLocal(2 * size)
	dst, poly := sliceBase("dst"), sliceBase("poly")
	offset, centre := e.broadcastParam(e.take(), "offset"), e.broadcastParam(e.take(), "centre")
	v, sign := e.fresh(), e.fresh()

	length := Load(Param("dst").Len(), GP64())
	SHLQ(U8(2), length)
	e.moveWords(Mem{Base: poly, Index: length, Scale: 1, Disp: -size}, v)
	e.moveWords(v, seam)
	e.xor(sign, sign, sign)
	VPSUBD(at(poly, 0), sign, v)
	e.moveWords(v, seam.Offset(size))

	Comment("Byte skew of poly lands on byte position of dst, which counts modulo 2N words.")
	position := Load(Param("shift"), GP64())
	SHLQ(U8(2), position)
	skew := copyOf(position)
	NEGQ(skew)
	ANDQ(U8(size-1), skew)
	ADDQ(skew, position)
	window := copyOf(poly)
	ADDQ(skew, window)
	wrap := copyOf(length)
	DECQ(wrap)

	signs := AllocLocal(8)
	MOVL(U32(0), signs)
	MOVL(I32(-1), signs.Offset(4))
	emit := func(from Mem) {
		index, negative := copyOf(position), GP64()
		ANDQ(wrap, index)
		XORL(negative.As32(), negative.As32())
		TESTQ(length, position)
		SETNE(negative.As8())
		VPBROADCASTD(signs.Idx(negative, 4), sign)
		e.xor(from, sign, v)
		VPSUBD(sign, offset, sign)
		VPSUBD(Mem{Base: poly, Index: index, Scale: 1}, v, v)
		VPADDD(sign, v, v)
		e.xor(centre, v, v)
		e.moveWords(v, Mem{Base: dst, Index: index, Scale: 1})
	}
	count := e.vectorsIn("dst")
	DECQ(count)
	loop(count, func() {
		emit(at(window, 0))
		ADDQ(I32(size), window)
		ADDQ(I32(size), position)
	})
	emit(seam.Idx(skew, 1))
}

// subtractRows streams four rows at a time and prefetches the next four.
func (e *x86) subtractRows() {
	terms := sliceBase("terms")
	sum, product := e.fresh(), e.fresh()
	e.repeatFor("quartets", func() {
		var factors [4]reg.Physical
		var row [8]reg.Register
		for i := range row {
			row[i] = GP64()
			MOVLQSX(at(terms, 8*i), row[i])
			SHLQ(U8(2), row[i])
			ADDQ(resolve(Param("rows").Base()), row[i])
		}
		for i := range factors {
			factors[i] = e.fresh()
			VPBROADCASTD(at(terms, 8*i+4), factors[i])
		}
		dst, column := sliceBase("dst"), GP64()
		XORQ(column, column)
		in := func(r reg.Register) Mem { return Mem{Base: r, Index: column, Scale: 1} }
		loop(e.vectorsIn("dst"), func() {
			e.moveWords(in(dst), sum)
			for i, factor := range factors {
				VPMULLD(in(row[i]), factor, product)
				VPSUBD(product, sum, sum)
				PREFETCHT0(in(row[4+i]))
			}
			e.moveWords(sum, in(dst))
			ADDQ(I32(e.bytes()), column)
		})
		ADDQ(I32(32), terms)
	})
}
