// The passes of an external product modulo one prime. A transform of degree
// N = 16 * 8 * LEAF is three passes, each in registers: outer, middle and leaves.
// They meet in local memory, which holds a ciphertext of digits for each level.

#define WORDS (PARTS * N)  // of a TRLWE ciphertext
#define BLOCK (N / 16)     // what the outer pass splits a polynomial into
#define LEAF (1 << LEAF_STAGES)

// A spare word after every 32 puts the work-items of each pass on distinct banks.
// PAD(a + b) is PAD(a) + PAD(b) where a and b share no bit.
#define PAD(i) ((i) + (i) / 32)
#define LEVEL_WORDS PAD(WORDS)

// A column is 16 coefficients, BLOCK apart. It stays with one work-item throughout.
#define COLUMNS (WORDS / 16 / GROUP)

INLINE uint column_start(int column) {
	const uint index = column * GROUP + get_local_id(0);
	return index / BLOCK * N + index % BLOCK;
}

// Each word of digits holds its signed digits side by side, from the top.
INLINE void outer_forward(__local int *column, const uint *digits, __global const int2 *roots, int p) {
	for (int level = 0; level < LEVELS; level++) {
		int x[16];
		UNROLL for (int j = 0; j < 16; j++) x[j] = as_int(digits[j] << level * BASE_LOG) >> (32 - BASE_LOG);
		forward(x, 4, roots, 1, p);
		UNROLL for (int j = 0; j < 16; j++) column[level * LEVEL_WORDS + PAD(j * BLOCK)] = x[j];
	}
}

INLINE void outer_backward(int *x, __local const int *column, __global const int2 *roots, int p) {
	UNROLL for (int j = 0; j < 16; j++) x[j] = column[PAD(j * BLOCK)];
	backward(x, 4, roots, 1, p);
}

// Neighbouring work-items take different blocks, which start BLOCK / 32 banks apart.
INLINE void middle(__local int *work, const bool is_forward, __global const int2 *roots, int p) {
	const uint spread = BLOCK / 32, blocks = WORDS / BLOCK;
	for (int turn = 0; turn < WORDS / 8 / GROUP; turn++) {
		const uint task = turn * GROUP + get_local_id(0), block = task / spread % blocks;
		const uint start = block * BLOCK + task / (spread * blocks) * spread + task % spread;
		for (int level = 0; level < (is_forward ? LEVELS : 1); level++) {
			__local int *points = work + level * LEVEL_WORDS + PAD(start);
			int x[8];
			UNROLL for (int j = 0; j < 8; j++) x[j] = points[PAD(j * LEAF)];
			if (is_forward) forward(x, 3, roots, 16 + block % 16, p);
			else backward(x, 3, roots, 16 + block % 16, p);
			UNROLL for (int j = 0; j < 8; j++) points[PAD(j * LEAF)] = x[j];
		}
	}
}

// Ends the forward transforms, multiplies by the key and starts the backward
// transforms, whose points replace level 0. Neighbouring work-items read
// neighbouring vectors of the key.
INLINE void leaves(__local int *work, __global const int4 *key, __global const int2 *roots, int p, uint inverse) {
	for (int turn = 0; turn < LEAVES / GROUP; turn++) {
		const uint leaf = turn * GROUP + get_local_id(0);
		__local int *points = work + PAD(leaf * LEAF);
		long sums[PARTS * LEAF];
		int x[LEAF];
		UNROLL for (int j = 0; j < PARTS * LEAF; j++) sums[j] = 0;
		for (int part = 0; part < PARTS; part++) for (int level = 0; level < LEVELS; level++) {
			const int row = part * LEVELS + level;
			UNROLL for (int j = 0; j < LEAF; j++) x[j] = points[level * LEVEL_WORDS + part * PAD(N) + j];
			forward(x, LEAF_STAGES, roots, LEAVES + leaf, p);
			UNROLL for (int j = 0; j < PARTS * LEAF; j += 4) {
				const int4 factors = key[(row * PARTS * LEAF + j) / 4 * LEAVES + leaf];
				sums[j] += (long)x[j % LEAF] * factors.x;
				sums[j + 1] += (long)x[j % LEAF + 1] * factors.y;
				sums[j + 2] += (long)x[j % LEAF + 2] * factors.z;
				sums[j + 3] += (long)x[j % LEAF + 3] * factors.w;
			}
		}
		UNROLL for (int part = 0; part < PARTS; part++) {
			UNROLL for (int j = 0; j < LEAF; j++) x[j] = reduce(sums[part * LEAF + j], p, inverse);
			backward(x, LEAF_STAGES, roots + N, LEAVES + leaf, p);
			UNROLL for (int j = 0; j < LEAF; j++) points[part * PAD(N) + j] = x[j];
		}
	}
}
