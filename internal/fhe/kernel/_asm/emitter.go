package main

import (
	"math"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
)

// scalar is a general register, which holds an address or an integer.
type scalar int

// place is an address in memory: a register plus a number of bytes.
type place struct {
	base   scalar
	offset int
}

func (p place) plus(bytes int) place { return place{p.base, p.offset + bytes} }

// constant is a float64 that the kernels keep in every lane of a register.
type constant struct {
	name  string
	value float64
}

var (
	two      = constant{"two", 2}
	sqrtHalf = constant{"sqrtHalf", math.Sqrt2 / 2}
	// Adding 1.5·2^52 leaves the nearest integer in the low bits of the mantissa.
	rounder = constant{"rounder", 3 << 51}
)

// emitter writes the instructions of one instruction set. Destinations come first.
type emitter interface {
	control
	arithmetic
	conversions

	// The bodies of the Kernel's functions of these names.
	diff()
	rotateDiff()
	subtractRows()
}

// control is functions, addresses and loops.
type control interface {
	state() *machine
	// function starts a function, with every register free.
	function(name, signature string)
	finish()

	// base loads the address of a slice parameter, and argument an int or pointer parameter.
	base(param string) scalar
	argument(param string) scalar
	loadScalar(from place) scalar
	storeScalar(to place, s scalar)
	advance(s scalar, bytes int)
	advanceBy(s, step scalar)
	scale(s scalar, factor int)
	// prefetch pulls a line into the second-level cache.
	prefetch(address scalar)

	// repeat runs body count times, and repeatFor as often as a parameter says. Both need at least 1.
	repeat(count int, body func())
	repeatFor(param string, body func())
}

// arithmetic works on vectors of float64.
type arithmetic interface {
	// In memory, a vector of imaginary parts follows that of the real parts.
	load(dst complexVec, from place)
	store(to place, x complexVec)
	// loadFactor loads one complex number for all lanes. It can only be the y of a product.
	loadFactor(dst complexVec, from place)
	fill(dst vec, c constant)
	clear(dst vec)
	move(dst, x vec)

	add(dst, x, y vec)
	sub(dst, x, y vec)
	mul(dst, x, y vec)
	addProduct(dst, x, y vec)
	subProduct(dst, x, y vec)
	// exchange is one of the log2(lanes) stages of a transpose. It leaves in u and high
	// the two halves of the work on u and v.
	exchange(stage int, u, v, high vec)
}

// scalingSubtracter is an emitter whose fused multiply-add can overwrite a factor.
type scalingSubtracter interface {
	// scaleAndSub sets dst to dst·factor − x.
	scaleAndSub(dst, factor, x vec)
}

// conversions go between 32-bit words in memory, one a lane, and float64.
type conversions interface {
	// loadSigned reads the words as signed.
	loadSigned(dst vec, from place)
	// digitLoader returns a loader of int32(word << left) >> right, for the parameters of
	// those names. It keeps their values in the two registers.
	digitLoader(left, right vec) func(dst vec, from place)
	// wordAdder returns a function that stores the sum of the words at addend and the low
	// 32 bits of x's lanes. That overwrites x.
	wordAdder() func(to, addend place, x vec)
}

// resolve returns where a parameter, or a part of one, lies on the stack. That is the
// same on amd64 and arm64.
func resolve(c gotypes.Component) operand.Mem {
	resolved, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}
