//go:build !purego

package kernel

var neon = &Kernel{
	name: NEON, lanes: 2, radix: 8,
	transforms: map[int]transform{
		512:  {forwardNEONN512, multiplyRowNEONN512, addInverseNEONN512},
		1024: {forwardNEONN1024, multiplyRowNEONN1024, addInverseNEONN1024},
	},
	diff: diffNEON, rotateDiff: rotateDiffNEON, subtractRows: subtractRowsNEON,
}

// vectorKernels asks the processor nothing: Go's own runtime needs NEON on arm64.
func vectorKernels() []*Kernel { return []*Kernel{neon} }
