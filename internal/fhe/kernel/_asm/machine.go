package main

import (
	"fmt"
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is a vector instruction set.
type isa struct {
	name      string
	lanes     int // float64 values in a vector
	registers int
	spec      reg.Spec
}

var (
	avx512 = isa{"AVX512", 8, 32, reg.S512}
	avx2   = isa{"AVX2", 4, 16, reg.S256}
)

func (s isa) bytes() int { return 8 * s.lanes }

var two, sqrtHalf, rounder, evenWords Mem

func declareConstants() {
	float := func(name string, v float64) Mem { return ConstData(name, U64(math.Float64bits(v))) }
	two = float("two", 2)
	sqrtHalf = float("sqrtHalf", math.Sqrt2/2)
	// Adding 1.5·2^52 leaves the nearest integer in the low bits of the mantissa.
	rounder = float("rounder", 3<<51)
	evenWords = GLOBL("evenWords", RODATA|NOPTR)
	for i := range 8 {
		DATA(4*i, U32(2*i%8))
	}
}

type vec = reg.Physical

// machine hands out physical vector registers. avo's own allocator could give
// AVX2 code a register above 15, which only AVX-512 processors have.
type machine struct {
	isa
	unused []vec
}

func newMachine(set isa) *machine {
	m := &machine{isa: set}
	for i := range set.registers {
		m.unused = append(m.unused, reg.Vector.Lookup(reg.Index(i), set.spec))
	}
	return m
}

func (m *machine) take() vec {
	if len(m.unused) == 0 {
		panic(m.name + ": out of vector registers")
	}
	v := m.unused[0]
	m.unused = m.unused[1:]
	return v
}

func (m *machine) release(vs ...vec) {
	for _, v := range vs {
		if slices.Contains(m.unused, v) {
			panic(m.name + ": register released twice")
		}
		m.unused = slices.Insert(m.unused, 0, v)
	}
}

// half is the lower half of v: as many 32-bit words as v has float64 values.
func (m *machine) half(v vec) vec {
	if m.isa == avx512 {
		return reg.Vector.Lookup(v.PhysicalIndex(), reg.S256)
	}
	return reg.Vector.Lookup(v.PhysicalIndex(), reg.S128)
}

func (m *machine) load(from Op) vec {
	v := m.take()
	VMOVUPD(from, v)
	return v
}

func (m *machine) broadcast(from Mem) vec {
	v := m.take()
	VBROADCASTSD(from, v)
	return v
}

func (m *machine) broadcastWord(from Mem) vec {
	v := m.take()
	VPBROADCASTD(from, v)
	return v
}

func (m *machine) broadcastParam(param string) vec {
	v := m.take()
	low := reg.Vector.Lookup(v.PhysicalIndex(), reg.S128)
	VMOVD(Load(Param(param), GP32()), low)
	VPBROADCASTD(low, v)
	return v
}

func (m *machine) xor(a Op, b, dst vec) {
	if m.isa == avx512 {
		VPXORD(a, b, dst)
	} else {
		VPXOR(a, b, dst)
	}
}

func (m *machine) moveWords(from, to Op) {
	if m.isa == avx512 {
		VMOVDQU32(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

func at(base reg.Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

func base(param string) reg.Register { return Load(Param(param).Base(), GP64()) }

func address(param string) Mem {
	resolved, err := Param(param).Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

func copyOf(r reg.Register) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

func advance(r reg.Register, bytes int) { ADDQ(I32(bytes), r) }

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

// prefetcher walks over the next key row while the current one is in use.
type prefetcher struct{ state, next, step reg.Register }

func loadPrefetcher() *prefetcher {
	p := &prefetcher{Load(Param("ahead"), GP64()), GP64(), GP64()}
	MOVQ(at(p.state, 0), p.next)
	MOVQ(at(p.state, 8), p.step)
	return p
}

func (p *prefetcher) issue(count int) {
	if p == nil {
		return
	}
	for range count {
		PREFETCHT1(at(p.next, 0))
		ADDQ(p.step, p.next)
	}
}

func (p *prefetcher) save() { MOVQ(p.next, at(p.state, 0)) }
