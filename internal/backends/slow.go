package backends

import (
	"cmp"
	"os"

	"example.org/velopir/accel"
	"example.org/velopir/accel/cpu"
	"example.org/velopir/internal/fhe/kernel"
)

// PortableIsSlow is what the commands say where FallsBack holds.
const PortableIsSlow = "No vector kernel (AVX2, AVX-512 or NEON) runs on this processor or build, so the portable one is used, which is several times slower."

// FallsBack reports whether Open, given these names, takes the portable kernel because
// there is no other. It is false for a user who asked for that kernel.
func FallsBack(name accel.Name, kernelName string) bool {
	asked := cmp.Or(kernelName, os.Getenv("VELOPIR_KERNEL"))
	return name == accel.CPU && asked == "" && cpu.Kernels()[0] == kernel.Portable
}
