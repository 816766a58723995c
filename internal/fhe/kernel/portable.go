package kernel

import (
	"math"
	"unsafe"
)

var portable = func() *Kernel {
	k := &Kernel{
		name: Portable, lanes: 1, radix: 4, transforms: map[int]transform{},
		diff: diffPortable, rotateDiff: rotateDiffPortable, subtractRows: subtractRowsPortable,
	}
	for n := 16; n <= 1024; n *= 2 {
		k.transforms[n] = transform{forwardPortable, multiplyRowPortable, addInversePortable}
	}
	return k
}()

func asComplex(parts []float64) []complex128 {
	return unsafe.Slice((*complex128)(unsafe.Pointer(&parts[0])), len(parts)/2)
}

func conjugate(z complex128) complex128 { return complex(real(z), -imag(z)) }
func timesI(z complex128) complex128    { return complex(-imag(z), real(z)) }

// startsWithRadix2 reports whether points is an odd power of two.
func startsWithRadix2(points int) bool { return points&0x55555555 == 0 }

// split is the forward transform, in place, and merge undoes it up to a factor of len(x).
func split(x, roots []complex128) {
	size := len(x)
	if startsWithRadix2(size) {
		size /= 2
		low, high, w := x[:size], x[size:][:size], roots[0]
		for j, a := range low {
			b := high[j] * w
			low[j], high[j] = a+b, a-b
		}
		roots = roots[1:]
	}
	for ; size > 1; size /= 4 {
		n := size / 4
		for node := x; len(node) > 0; node, roots = node[size:], roots[3:] {
			w1, w2, w3 := roots[0], roots[1], roots[2]
			x0, x1, x2, x3 := node[:n], node[n:][:n], node[2*n:][:n], node[3*n:][:n]
			for j, a := range x0 {
				b, c, d := x1[j]*w1, x2[j]*w2, x3[j]*w3
				s0, d0, s1, d1 := a+c, a-c, b+d, timesI(b-d)
				x0[j], x1[j], x2[j], x3[j] = s0+s1, d0+d1, s0-s1, d0-d1
			}
		}
	}
}

func merge(x, roots []complex128) {
	for size := 4; size <= len(x); size *= 4 {
		n := size / 4
		passStart := len(roots) - 3*len(x)/size
		passRoots := roots[passStart:]
		roots = roots[:passStart]
		for node := x; len(node) > 0; node, passRoots = node[size:], passRoots[3:] {
			w1, w2, w3 := conjugate(passRoots[0]), conjugate(passRoots[1]), conjugate(passRoots[2])
			x0, x1, x2, x3 := node[:n], node[n:][:n], node[2*n:][:n], node[3*n:][:n]
			for j, a := range x0 {
				s0, d0, s1, d1 := a+x2[j], a-x2[j], x1[j]+x3[j], timesI(x1[j]-x3[j])
				x0[j], x1[j], x2[j], x3[j] = s0+s1, (d0-d1)*w1, (s0-s1)*w2, (d0+d1)*w3
			}
		}
	}
	if startsWithRadix2(len(x)) {
		n := len(x) / 2
		low, high, w := x[:n], x[n:][:n], conjugate(roots[0])
		for j, a := range low {
			low[j], high[j] = a+high[j], (a-high[j])*w
		}
	}
}

func forwardDigits(x []complex128, poly []uint32, roots []float64, left, right uint32) {
	low, high := poly[:len(x)], poly[len(x):][:len(x)]
	left, right = left&31, right&31
	for j := range x {
		x[j] = complex(float64(int32(low[j]<<left)>>right), float64(int32(high[j]<<left)>>right))
	}
	split(x, asComplex(roots))
}

func forwardPortable(work []float64, poly []uint32, roots []float64) {
	forwardDigits(asComplex(work), poly, roots, 0, 0)
}

func multiplyRowPortable(sums, work []float64, poly []uint32, key, roots []float64, left, right uint32, outputs int, _ *[2]uintptr) {
	x := asComplex(work)
	forwardDigits(x, poly, roots, left, right)
	for output := range outputs {
		sum, k := asComplex(sums)[output*len(x):][:len(x)], asComplex(key)[output*len(x):][:len(x)]
		for j, v := range x {
			sum[j] += v * k[j]
		}
	}
}

func addInversePortable(dst, base []uint32, sums, work, roots []float64, _ int, _ *[2]uintptr) {
	x := asComplex(sums[:len(work)])
	merge(x, asComplex(roots))
	for j, v := range x {
		dst[j] = base[j] + roundToTorus(real(v))
		dst[j+len(x)] = base[j+len(x)] + roundToTorus(imag(v))
	}
	clear(x)
}

// roundToTorus adds 1.5·2^52, which leaves the nearest integer in the low bits.
func roundToTorus(v float64) uint32 { return uint32(math.Float64bits(v + 3<<51)) }

func diffPortable(dst, a, b []uint32, offset, centre uint32) {
	a, b = a[:len(dst)], b[:len(dst)]
	for j := range dst {
		dst[j] = (a[j] - b[j] + offset) ^ centre
	}
}

func rotateDiffPortable(dst, poly []uint32, shift int, offset, centre uint32) {
	n, sign := len(dst), uint32(1)
	if shift >= n {
		shift, sign = shift-n, ^uint32(0)
	}
	for j, v := range poly[n-shift : n] {
		dst[j] = (offset - sign*v - poly[j]) ^ centre
	}
	for j, v := range poly[:n-shift] {
		dst[shift+j] = (offset + sign*v - poly[shift+j]) ^ centre
	}
}

func subtractRowsPortable(dst, rows []uint32, terms [][2]int32, quartets int) {
	for t := terms[:4*quartets]; len(t) > 0; t = t[4:] {
		n := len(dst)
		r0, r1, r2, r3 := rows[t[0][0]:][:n], rows[t[1][0]:][:n], rows[t[2][0]:][:n], rows[t[3][0]:][:n]
		f0, f1, f2, f3 := uint32(t[0][1]), uint32(t[1][1]), uint32(t[2][1]), uint32(t[3][1])
		for j := range dst {
			dst[j] -= f0*r0[j] + f1*r1[j] + f2*r2[j] + f3*r3[j]
		}
	}
}
