package main

import (
	"fmt"
	"math"
)

// opcode is an instruction that Go's assembler lacks, and that is therefore written as a
// WORD. Its text, in Arm's syntax, goes beside it as a comment, and a test in package
// kernel holds every WORD to what a disassembler makes of it.
type opcode struct {
	bits uint32 // with all registers 0
	text string // with a verb for each register, the destination first
}

var (
	fadd      = opcode{0x4e60d400, "fadd v%d.2d, v%d.2d, v%d.2d"}
	fsub      = opcode{0x4ee0d400, "fsub v%d.2d, v%d.2d, v%d.2d"}
	fmul      = opcode{0x6e60dc00, "fmul v%d.2d, v%d.2d, v%d.2d"}
	fmulFirst = opcode{0x4fc09000, "fmul v%d.2d, v%d.2d, v%d.d[0]"}
	fmlaFirst = opcode{0x4fc01000, "fmla v%d.2d, v%d.2d, v%d.d[0]"}
	fmlsFirst = opcode{0x4fc05000, "fmls v%d.2d, v%d.2d, v%d.d[0]"}
	scvtf     = opcode{0x4e61d800, "scvtf v%d.2d, v%d.2d"}
	sshl      = opcode{0x0ea04400, "sshl v%d.2s, v%d.2s, v%d.2s"} // by a negative count, to the right
	sxtl      = opcode{0x0f20a400, "sshll v%d.2d, v%d.2s, #0"}
	xtn       = opcode{0x0ea12800, "xtn v%d.2s, v%d.2d"}
	mla       = opcode{0x4ea09400, "mla v%d.4s, v%d.4s, v%d.4s"}
	mls       = opcode{0x6ea09400, "mls v%d.4s, v%d.4s, v%d.4s"}
)

// encode emits op on two or three registers, whose fields start at bits 0, 5 and 16.
func (e *neon) encode(op opcode, registers ...vec) {
	var operands []any
	for i, v := range registers {
		op.bits |= uint32(v) << []int{0, 5, 16}[i]
		operands = append(operands, v)
	}
	e.emit("WORD $0x%08x // %s", op.bits, fmt.Sprintf(op.text, operands...))
}

// pairReach is the largest offset at which one instruction moves two vectors.
const pairReach = 1008

func (e *neon) load(dst complexVec, from place) {
	if from.offset <= pairReach {
		e.emit("FLDPQ %s, (F%d, F%d)", from.asm(), dst.re, dst.im)
	} else {
		e.emit("FMOVQ %s, F%d", from.asm(), dst.re)
		e.emit("FMOVQ %s, F%d", from.plus(e.bytes()).asm(), dst.im)
	}
}

func (e *neon) store(to place, x complexVec) {
	if to.offset <= pairReach {
		e.emit("FSTPQ (F%d, F%d), %s", x.re, x.im, to.asm())
	} else {
		e.emit("FMOVQ F%d, %s", x.re, to.asm())
		e.emit("FMOVQ F%d, %s", x.im, to.plus(e.bytes()).asm())
	}
}

// loadFactor fills only the first lanes, since a product can take its factor from one lane.
func (e *neon) loadFactor(dst complexVec, from place) {
	e.emit("FLDPD %s, (F%d, F%d)", from.asm(), dst.re, dst.im)
	e.firstLane[dst.re], e.firstLane[dst.im] = true, true
}

func (e *neon) fill(dst vec, c constant) {
	e.emit("VDUP R%d, V%d.D2 // %s", e.set("MOVD $%#x", math.Float64bits(c.value)), dst, c.name)
}

func (e *neon) clear(dst vec)     { e.emit("VMOVI $0, V%d.B16", dst) }
func (e *neon) move(dst, x vec)   { e.emit("VMOV V%d.B16, V%d.B16", x, dst) }
func (e *neon) add(dst, x, y vec) { e.encode(fadd, dst, x, y) }
func (e *neon) sub(dst, x, y vec) { e.encode(fsub, dst, x, y) }

func (e *neon) mul(dst, x, y vec) {
	if e.firstLane[y] {
		e.encode(fmulFirst, dst, x, y)
	} else {
		e.encode(fmul, dst, x, y)
	}
	delete(e.firstLane, dst)
}

func (e *neon) addProduct(dst, x, y vec) { e.fused("VFMLA", fmlaFirst, dst, x, y) }
func (e *neon) subProduct(dst, x, y vec) { e.fused("VFMLS", fmlsFirst, dst, x, y) }

func (e *neon) fused(byVector string, byFirstLane opcode, dst, x, y vec) {
	if e.firstLane[y] {
		e.encode(byFirstLane, dst, x, y)
	} else {
		e.emit("%s V%d.D2, V%d.D2, V%d.D2", byVector, y, x, dst)
	}
}

func (e *neon) exchange(_ int, u, v, high vec) {
	e.emit("VZIP2 V%d.D2, V%d.D2, V%d.D2", v, u, high)
	e.emit("VZIP1 V%d.D2, V%d.D2, V%[2]d.D2", v, u)
}

// loadShifted converts two words after shifting them by each of the counts.
func (e *neon) loadShifted(dst vec, from place, counts ...vec) {
	e.emit("FMOVD %s, F%d", from.asm(), dst)
	for _, count := range counts {
		e.encode(sshl, dst, dst, count)
	}
	e.encode(sxtl, dst, dst)
	e.encode(scvtf, dst, dst)
}

func (e *neon) loadSigned(dst vec, from place) { e.loadShifted(dst, from) }

func (e *neon) digitLoader(left, right vec) func(dst vec, from place) {
	e.fillWords(left, e.word("left"))
	e.fillWords(right, e.set("NEG R%d", e.word("right")))
	return func(dst vec, from place) { e.loadShifted(dst, from, left, right) }
}

func (e *neon) wordAdder() func(to, addend place, x vec) {
	words := e.take()
	return func(to, addend place, x vec) {
		e.emit("FMOVD %s, F%d", addend.asm(), words)
		e.encode(xtn, x, x)
		e.emit("VADD V%d.S2, V%d.S2, V%[2]d.S2", words, x)
		e.emit("FMOVD F%d, %s", x, to.asm())
	}
}
