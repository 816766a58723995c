// Signed arithmetic modulo a prime p just below 2^27, and the butterflies of the
// negacyclic NTT. Nothing is fully reduced: an int holds 16p, and checkRange in
// ntt.go shows that no value outgrows that.

#define UNROLL _Pragma("unroll")
#define INLINE static inline __attribute__((always_inline))

// mul_hi is one instruction on a GPU, but PoCL builds it from halves on a CPU.
#if defined(__x86_64__) || defined(__aarch64__)
#define high_product(a, b) ((int)((long)(a) * (b) >> 32))
#else
#define high_product mul_hi
#endif

// Shoup's product with the constant w.x, where w.y is w.x * 2^32 / p rounded.
// For any x the result lies in (-p/4, 5p/4).
INLINE int times(int x, int2 w, int p) {
	return as_int((uint)x * (uint)w.x - (uint)high_product(x, w.y) * (uint)p);
}

// Leaves a magnitude below 5p/4.
INLINE int shrink(int x, int p) { return x - (x >> 27) * p; }

// Montgomery's reduction: sum / 2^32 modulo p, where inverse is 1/p modulo 2^32.
INLINE int reduce(long sum, int p, uint inverse) {
	return (int)(sum >> 32) - high_product(as_int((uint)sum * inverse), p);
}

// One flat loop: compilers unroll nested ones too late to keep x in registers. Its bound
// is a constant, that of four stages, because Clang leaves it rolled for AMD's cards if
// the bound depends on an argument.
#define MOST_BUTTERFLIES 32
#define EACH_BUTTERFLY UNROLL for (int b = 0; b < MOST_BUTTERFLIES; b++) if (b < stages << (stages - 1))

// Splits the 2^stages points of x down a subtree of the factors of X^N + 1. The
// tree's root is node 1, and node i has the children 2i and 2i + 1.
INLINE void forward(int *x, const int stages, __global const int2 *roots, uint node, int p) {
	EACH_BUTTERFLY {
		const int stage = b >> (stages - 1), pair = b - (stage << (stages - 1));
		const int height = stages - 1 - stage, gap = 1 << height, child = pair >> height, j = pair + child * gap;
		const int product = times(x[j + gap], roots[(node << stage) + child], p);
		x[j + gap] = x[j] - product;
		x[j] += product;
	}
}

// Undoes forward, times 2^stages. Sums double at each stage, so they shrink at
// the third, or at the last of fewer.
INLINE void backward(int *x, const int stages, __global const int2 *roots, uint node, int p) {
	EACH_BUTTERFLY {
		const int stage = b >> (stages - 1), pair = b - (stage << (stages - 1));
		const int gap = 1 << stage, child = pair >> stage, j = pair + child * gap;
		const int sum = x[j] + x[j + gap];
		x[j + gap] = times(x[j] - x[j + gap], roots[(node << (stages - 1 - stage)) + child], p);
		x[j] = stage == (stages < 3 ? stages - 1 : 2) ? shrink(sum, p) : sum;
	}
}

// Garner's form of the CRT: the integer with these residues, modulo 2^32.
INLINE uint recombine(int first, int second) {
	const int multiple = times(second - first, (int2)(CRT_FACTOR, CRT_QUOTIENT), PRIME1);
	return (uint)first + (uint)PRIME0 * (uint)(multiple > PRIME1 / 2 ? multiple - PRIME1 : multiple);
}
