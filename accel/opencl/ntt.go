package opencl

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"example.org/velopir/internal/fhe/tfhe"
)

// prime is a modulus of the transform.
type prime int64

// primes are the two largest below 2^27 that are 1 modulo 2048.
var primes = [2]prime{1<<27 - 2047, 1<<27 - 14335}

// checkRange proves that the kernels are exact for p, whatever the keys and inputs.
func checkRange(p tfhe.Params) error {
	const product = 1.25 // times and shrink leave less than this many primes
	var (
		digit, rows  = math.Exp2(float64(p.BaseLog - 1)), float64(p.Rows())
		large, small = float64(primes[0]), float64(primes[1])
		coefficient  = rows * float64(p.N) * digit * 0x1p31
		spectrum     = digit + float64(logDegree(p))*product*large
		reduced      = rows*spectrum*(large/2)/0x1p32 + large/2 + 1
	)
	for _, bound := range []struct {
		what         string
		value, limit float64
	}{
		{"a coefficient of a product, less its first residue", coefficient + 2*product*large, large * (small - 1) / 2},
		{"a point of a transform", spectrum, 0x1p31},
		{"a sum in the first backward pass", reduced * float64(p.N/leaves), 0x1p31},
	} {
		if bound.value >= bound.limit {
			return fmt.Errorf("under the %s parameters %s can reach 2^%.2f, and the limit is 2^%.2f", p.Name, bound.what, math.Log2(bound.value), math.Log2(bound.limit))
		}
	}
	return nil
}

func logDegree(p tfhe.Params) int { return bits.TrailingZeros(uint(p.N)) }

func (p prime) power(base, exponent int64) int64 {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), big.NewInt(int64(p))).Int64()
}

func (p prime) inverse(x int64) int64 { return p.power(x, int64(p)-2) }

// wordInverse is 1/p modulo 2^32.
func (p prime) wordInverse() uint32 {
	return uint32(new(big.Int).ModInverse(big.NewInt(int64(p)), big.NewInt(1<<32)).Uint64())
}

// centre takes x from (−p/2, 3p/2) to (−p/2, p/2).
func (p prime) centre(x int32) int32 { return x - (int32(p/2)-x)>>31&int32(p) }

// constant is a factor with its quotient for Shoup's product.
type constant struct{ factor, quotient int32 }

// constant takes x in [0, p).
func (p prime) constant(x int64) constant {
	factor := p.centre(int32(x))
	return constant{factor, int32(math.Round(float64(factor) * 0x1p32 / float64(p)))}
}

// times computes what the function of that name in ntt.cl does.
func (p prime) times(x int32, w constant) int32 {
	return x*w.factor - int32(int64(x)*int64(w.quotient)>>32)*int32(p)
}

// transform is the negacyclic NTT of one degree modulo one prime.
type transform struct {
	prime
	forward, backward []constant // by node of the tree of factors
	scale             constant   // 2^32/N: undoes Montgomery's reduction and the backward transform's gain
}

func newTransforms(p tfhe.Params) []transform {
	return []transform{newTransform(primes[0], p), newTransform(primes[1], p)}
}

func newTransform(p prime, params tfhe.Params) transform {
	n, nonResidue := int64(params.N), int64(2)
	for p.power(nonResidue, int64(p)/2) == 1 {
		nonResidue++
	}
	t := transform{p, make([]constant, n), make([]constant, n), p.constant((1 << 32) / n % int64(p))}
	root := p.power(nonResidue, int64(p)/(2*n))
	inverseRoot, up, down := p.inverse(root), int64(1), int64(1)
	for exponent := range uint32(n) {
		node := bits.Reverse32(exponent) >> (32 - logDegree(params))
		t.forward[node], t.backward[node] = p.constant(up), p.constant(down)
		up, down = up*root%int64(p), down*inverseRoot%int64(p)
	}
	return t
}

// spectrum sets points to the scaled and centred transform of a key polynomial.
func (t transform) spectrum(points []int32, poly []uint32) {
	p := t.prime
	for j, word := range poly {
		points[j] = p.times(int32(word), t.scale)
	}
	node := 1
	for gap := len(points) / 2; gap > 0; gap /= 2 {
		for start := 0; start < len(points); start += 2 * gap {
			low, high, w := points[start:][:gap], points[start+gap:][:gap], t.forward[node]
			for j, x := range low {
				product := p.times(high[j], w)
				low[j], high[j] = x+product, x-product
			}
			node++
		}
	}
	one := p.constant(1)
	for j, x := range points {
		points[j] = p.centre(p.times(x, one))
	}
}
