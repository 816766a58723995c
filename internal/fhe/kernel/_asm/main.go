// Command _asm generates the AVX-512 and AVX2 kernels. It is a module of its
// own so that avo stays out of the library's dependencies.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
)

func main() {
	ConstraintExpr("amd64,!purego")
	declareConstants()
	for _, set := range []isa{avx512, avx2} {
		for _, n := range []int{512, 1024} {
			t := newTransform(set, n)
			t.forwardFunc()
			t.multiplyRowFunc()
			t.addInverseFunc()
		}
		rotateDiffFunc(set)
		diffFunc(set)
		subtractRowsFunc(set)
	}
	Generate()
}

func function(name, signature string) {
	TEXT(name, NOSPLIT, fmt.Sprintf("func(%s)", signature))
	Pragma("noescape")
}

func finish() {
	VZEROUPPER()
	RET()
}
