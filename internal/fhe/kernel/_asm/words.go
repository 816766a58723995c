package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func vectorsIn(set isa, param string) reg.Register {
	count := Load(Param(param).Len(), GP64())
	SHRQ(U8(bits.TrailingZeros(uint(set.bytes()/4))), count)
	return count
}

func diffFunc(set isa) {
	function("diff"+set.name, "dst, a, b []uint32, offset, centre uint32")
	m := newMachine(set)
	dst, a, b := base("dst"), base("a"), base("b")
	offset, centre, v := m.broadcastParam("offset"), m.broadcastParam("centre"), m.take()
	loop(vectorsIn(set, "dst"), func() {
		VPADDD(at(a, 0), offset, v)
		VPSUBD(at(b, 0), v, v)
		m.xor(centre, v, v)
		m.moveWords(v, at(dst, 0))
		for _, r := range []reg.Register{dst, a, b} {
			advance(r, set.bytes())
		}
	})
	finish()
}

// rotateDiffFunc reads poly in unaligned windows that land on aligned vectors
// of dst. Only the last window wraps around; it is put together on the stack.
func rotateDiffFunc(set isa) {
	function("rotateDiff"+set.name, "dst, poly []uint32, shift int, offset, centre uint32")
	m, size := newMachine(set), set.bytes()
	seam := AllocLocal(2 * size)
	dst, poly := base("dst"), base("poly")
	offset, centre := m.broadcastParam("offset"), m.broadcastParam("centre")
	v, sign := m.take(), m.take()

	length := Load(Param("dst").Len(), GP64())
	SHLQ(U8(2), length)
	m.moveWords(Mem{Base: poly, Index: length, Scale: 1, Disp: -size}, v)
	m.moveWords(v, seam)
	m.xor(sign, sign, sign)
	VPSUBD(at(poly, 0), sign, v)
	m.moveWords(v, seam.Offset(size))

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
		m.xor(from, sign, v)
		VPSUBD(sign, offset, sign)
		VPSUBD(Mem{Base: poly, Index: index, Scale: 1}, v, v)
		VPADDD(sign, v, v)
		m.xor(centre, v, v)
		m.moveWords(v, Mem{Base: dst, Index: index, Scale: 1})
	}
	count := vectorsIn(set, "dst")
	DECQ(count)
	loop(count, func() {
		emit(at(window, 0))
		advance(window, size)
		advance(position, size)
	})
	emit(seam.Idx(skew, 1))
	finish()
}

// subtractRowsFunc streams four rows at a time and prefetches the next four.
func subtractRowsFunc(set isa) {
	function("subtractRows"+set.name, "dst, rows []uint32, terms [][2]int32, quartets int")
	m := newMachine(set)
	terms := base("terms")
	sum, product := m.take(), m.take()
	loop(address("quartets"), func() {
		var factors [4]vec
		var row [8]reg.Register
		for i := range row {
			row[i] = GP64()
			MOVLQSX(at(terms, 8*i), row[i])
			SHLQ(U8(2), row[i])
			rows, _ := Param("rows").Base().Resolve()
			ADDQ(rows.Addr, row[i])
		}
		for i := range factors {
			factors[i] = m.broadcastWord(at(terms, 8*i+4))
		}
		dst, column := base("dst"), GP64()
		XORQ(column, column)
		in := func(r reg.Register) Mem { return Mem{Base: r, Index: column, Scale: 1} }
		loop(vectorsIn(set, "dst"), func() {
			m.moveWords(in(dst), sum)
			for i, factor := range factors {
				VPMULLD(in(row[i]), factor, product)
				VPSUBD(product, sum, sum)
				PREFETCHT0(in(row[4+i]))
			}
			m.moveWords(sum, in(dst))
			advance(column, set.bytes())
		})
		advance(terms, 32)
	})
	finish()
}
