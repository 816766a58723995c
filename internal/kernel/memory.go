package kernel

import "unsafe"

const (
	cacheLine = 64
	hugePage  = 2 << 20
)

// Aligned returns n zeros that start on a cache line. Large slices start on a
// huge page, and ask the system for huge pages where it has them.
func Aligned[T uint32 | float64](n int) []T {
	size := int(unsafe.Sizeof(T(0)))
	alignment := cacheLine
	if n*size >= 2*hugePage {
		alignment = hugePage
	}
	raw := make([]T, n+alignment/size)
	skip := int(-uintptr(unsafe.Pointer(&raw[0]))&uintptr(alignment-1)) / size
	aligned := raw[skip : skip+n : skip+n]
	if alignment == hugePage {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&aligned[0])), n*size))
	}
	return aligned
}
