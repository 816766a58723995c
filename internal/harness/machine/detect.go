package machine

import (
	"cmp"
	"runtime"
	"strings"
)

// Detect describes this computer, but for its Kernel and GPUs, which are the backends' to tell.
func Detect() Machine {
	m := detect()
	m.Processor = cmp.Or(strings.Join(strings.Fields(m.Processor), " "), "unknown processor")
	m.Cores = lowerLimit(m.Cores, min(runtime.NumCPU(), runtime.GOMAXPROCS(0)))
	m.PhysicalCores = min(m.PhysicalCores, m.Cores)
	m.OS, m.Arch = runtime.GOOS, runtime.GOARCH
	return m
}

// lowerLimit takes 0 for no limit.
func lowerLimit[T int | int64](a, b T) T {
	if a <= 0 || b <= 0 {
		return max(a, b, 0)
	}
	return min(a, b)
}
