package kernel

import "unsafe"

const (
	cacheLine = 64
	page      = 4 << 10
	hugePage  = 2 << 20
)

// Aligned returns n zeros that start on a cache line. They share no page with other
// data, or one core's prefetcher would keep taking lines from the next one's scratch
// space. Large slices start on a huge page, and get huge pages where the system has them.
func Aligned[T uint32 | float64](n int) []T {
	size := int(unsafe.Sizeof(T(0)))
	alignment := cacheLine
	if n*size >= 2*hugePage {
		alignment = hugePage
	}
	raw := make([]T, n+(alignment+2*page)/size)[page/size:]
	skip := int(-uintptr(unsafe.Pointer(&raw[0]))&uintptr(alignment-1)) / size
	aligned := raw[skip : skip+n : skip+n]
	if alignment == hugePage {
		useHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&aligned[0])), n*size/hugePage*hugePage))
	}
	return aligned
}
