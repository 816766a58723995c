// The linear step, blind rotation and sample extraction of one gate, in one
// work-group. The accumulator stays in the work-items' registers.

#define EACH_COLUMN for (int c = 0; c < COLUMNS; c++)
#define EACH_POINT UNROLL for (int j = 0; j < 16; j++)

typedef struct {
	uint slot, factor;
} Term;

// The terms of the linear step are in the same buffer, after all the rotations.
typedef struct {
	uint first_term, terms, body, first_sample, outputs, table[4];
} Rotation;

// Word i of the linear step, plus extra, rounded to a power of X.
INLINE uint power(__global const uint *slots, uint stride, __global const Term *terms, uint count, uint i, uint extra) {
	_Pragma("unroll 1") for (uint k = 0; k < count; k++) extra += terms[k].factor * slots[(size_t)terms[k].slot * stride + i];
	return (extra + (1u << (30 - LOG_N))) >> (31 - LOG_N);
}

// Whether a column belongs to the mask and not the body. Asking this of each coefficient
// instead takes Clang more registers.
INLINE bool in_mask(int column) { return column_start(column) < WORDS - N; }

// Decomposes one column of (X^shift - 1) * acc, given all of acc in work.
INLINE void decompose(uint *digits, const uint *acc, __local const int *work, uint start, uint shift) {
	EACH_POINT {
		const uint from = start % N + j * BLOCK - shift;
		const uint word = work[PAD(start / N * N + from % N)];
		digits[j] = ((from & N ? -word : word) - acc[j] + DIGIT_OFFSET) ^ DIGIT_CENTRE;
	}
}

// roots holds, for each prime, N forward roots and N backward ones.
__kernel __attribute__((reqd_work_group_size(GROUP, 1, 1)))
void blind_rotate(__global uint *restrict samples, __global const uint *restrict slots, __global const Rotation *restrict rotations,
		__global const int4 *restrict key, __global const int2 *restrict roots, uint n, uint stride) {
	__local int work[LEVELS * LEVEL_WORDS];
	__global const Rotation *rotation = rotations + get_group_id(0);
	__global const Term *terms = (__global const Term *)((__global const uint *)rotations + rotation->first_term);
	// Read now, so that fewer registers are held during the rotation. Clang 14 spills otherwise.
	const uint outputs = rotation->outputs;
	samples += rotation->first_sample * SAMPLE_WORDS;
	uint acc[COLUMNS][16], digits[COLUMNS][16];
	int first_residues[COLUMNS][16];

	const uint body = power(slots, stride, terms, rotation->terms, n, rotation->body);
	EACH_COLUMN EACH_POINT {
		const uint index = column_start(c) + j * BLOCK, phase = index % N + body;
		const uint entry = rotation->table[phase % N / (N / 4)];
		acc[c][j] = in_mask(c) ? 0 : phase & N ? -entry : entry;
	}

	for (uint i = 0; i < n; i++) {
		const uint shift = power(slots, stride, terms, rotation->terms, i, 0);
		EACH_COLUMN EACH_POINT work[PAD(column_start(c)) + PAD(j * BLOCK)] = as_int(acc[c][j]);
		barrier(CLK_LOCAL_MEM_FENCE);
		EACH_COLUMN decompose(digits[c], acc[c], work, column_start(c), shift);
		barrier(CLK_LOCAL_MEM_FENCE);

		for (int prime = 0; prime < 2; prime++) {
			const int p = prime ? PRIME1 : PRIME0;
			__global const int2 *table = roots + prime * 2 * N;
			EACH_COLUMN outer_forward(work + PAD(column_start(c)), digits[c], table, p);
			barrier(CLK_LOCAL_MEM_FENCE);
			middle(work, true, table, p);
			barrier(CLK_LOCAL_MEM_FENCE);
			leaves(work, key + (2 * i + prime) * (PARTS * LEVELS * WORDS / 4), table, p, prime ? INVERSE1 : INVERSE0);
			barrier(CLK_LOCAL_MEM_FENCE);
			middle(work, false, table + N, p);
			barrier(CLK_LOCAL_MEM_FENCE);
			// From here to the next barrier, a work-item touches only its own columns.
			EACH_COLUMN {
				int x[16];
				outer_backward(x, work + PAD(column_start(c)), table + N, p);
				if (prime == 0) {
					EACH_POINT first_residues[c][j] = x[j];
				} else {
					EACH_POINT acc[c][j] += recombine(first_residues[c][j], x[j]);
				}
			}
		}
	}

	// Must give the same sample as tfhe.Params.AddExtracted.
	for (uint output = 0; output < outputs; output++) {
		__global uint *sample = samples + output * SAMPLE_WORDS;
		const uint wanted = output * (N / 2);
		EACH_COLUMN EACH_POINT {
			const uint index = column_start(c) + j * BLOCK, degree = index % N;
			if (in_mask(c) || degree == wanted) sample[index - degree + (wanted - degree) % N] = degree > wanted ? -acc[c][j] : acc[c][j];
		}
	}
}
