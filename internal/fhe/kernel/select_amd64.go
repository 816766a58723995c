//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var avx512 = &Kernel{
	name: AVX512, lanes: 8, radix: 8,
	transforms: map[int]transform{
		512:  {forwardAVX512N512, multiplyRowAVX512N512, addInverseAVX512N512},
		1024: {forwardAVX512N1024, multiplyRowAVX512N1024, addInverseAVX512N1024},
	},
	diff: diffAVX512, rotateDiff: rotateDiffAVX512, subtractRows: subtractRowsAVX512,
}

var avx2 = &Kernel{
	name: AVX2, lanes: 4, radix: 4,
	transforms: map[int]transform{
		512:  {forwardAVX2N512, multiplyRowAVX2N512, addInverseAVX2N512},
		1024: {forwardAVX2N1024, multiplyRowAVX2N1024, addInverseAVX2N1024},
	},
	diff: diffAVX2, rotateDiff: rotateDiffAVX2, subtractRows: subtractRowsAVX2,
}

func vectorKernels() []*Kernel {
	var kernels []*Kernel
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL {
		kernels = append(kernels, avx512)
	}
	return append(kernels, avx2)
}
