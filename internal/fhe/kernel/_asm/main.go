// Command _asm generates the vector kernels. It is a module of its own so that
// avo stays out of the library's dependencies.
//
// transform.go describes the FFT, passes.go its passes and butterfly.go their arithmetic,
// once for all instruction sets. Both call an emitter (emitter.go), which writes
// the instructions: x86.go for AVX-512 and AVX2, through avo, and neon.go for
// arm64, which avo does not know. The loops over 32-bit words have no butterflies
// and little in common, so each emitter has its own, in x86_words.go and neon_words.go.
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

var neonFiles = flag.String("neon", "", "write the NEON kernel to this path with .s added, and its stubs with .go")

func main() {
	build.ConstraintExpr("amd64,!purego")
	constants := declareConstants()
	for _, set := range []isa{avx512, avx2} {
		describeKernel(&x86{machine: machine{isa: set}, constants: constants})
	}
	build.Generate() // parses the flags too

	arm := &neon{machine: machine{isa: neonSet}}
	describeKernel(arm)
	if err := arm.write(*neonFiles); err != nil {
		log.Fatal(err)
	}
}

// describeKernel emits every function of a Kernel.
func describeKernel(e emitter) {
	set := e.state().isa
	for _, n := range []int{512, 1024} {
		t := newTransform(e, n)
		t.forwardFunc()
		t.multiplyRowFunc()
		t.addInverseFunc()
	}
	for _, f := range []struct {
		name, signature string
		body            func()
	}{
		{"rotateDiff", "dst, poly []uint32, shift int, offset, centre uint32", e.rotateDiff},
		{"diff", "dst, a, b []uint32, offset, centre uint32", e.diff},
		{"subtractRows", "dst, rows []uint32, terms [][2]int32, quartets int", e.subtractRows},
	} {
		e.function(f.name+set.name, f.signature)
		f.body()
		e.finish()
	}
}
