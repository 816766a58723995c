package main

import "slices"

// isa is a vector instruction set.
type isa struct {
	name      string
	lanes     int // float64 values in a vector
	registers int
	// radix is that of every pass but the first. A butterfly keeps 2·radix vectors in
	// registers and needs a few more to work in, so 32 registers allow 8 and 16 allow 4.
	radix int
}

var (
	avx512  = isa{name: "AVX512", lanes: 8, registers: 32, radix: 8}
	avx2    = isa{name: "AVX2", lanes: 4, registers: 16, radix: 4}
	neonSet = isa{name: "NEON", lanes: 2, registers: 32, radix: 8}
)

func (s isa) bytes() int { return 8 * s.lanes }

// vec is the number of a vector register.
type vec int

// machine hands out the vector registers of one function. avo's own allocator could
// give AVX2 code a register above 15, which only AVX-512 processors have.
type machine struct {
	isa
	unused []vec
	// firstLane marks the registers whose first lane stands for all, until they are
	// written or released. An emitter's loadFactor may leave them so.
	firstLane map[vec]bool
}

func (m *machine) state() *machine { return m }

func (m *machine) releaseAll() {
	m.unused, m.firstLane = nil, map[vec]bool{}
	for v := range vec(m.registers) {
		m.unused = append(m.unused, v)
	}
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
		delete(m.firstLane, v)
	}
}
