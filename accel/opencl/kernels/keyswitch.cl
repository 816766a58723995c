// The key switch of one output, in one work-group. The work-items first list the
// key rows that some words of the sample select, then subtract those rows, with
// neighbouring work-items on neighbouring vectors.

#define MASK_WORDS ((PARTS - 1) * N)
#define TERMS (SWITCH_CHUNK * SWITCH_LEVELS)

typedef struct {
	uint first_sample, samples, body, slot;
} Switch;

// A MUX adds up two samples.
static uint sample_word(__global const uint *samples, __global const Switch *gate, uint i) {
	uint sum = 0;
	for (uint k = 0; k < gate->samples; k++) sum += samples[(size_t)(gate->first_sample + k) * SAMPLE_WORDS + i];
	return sum;
}

// Must give the same digits as tfhe.KeySwitchDecomposer.Digit.
static int digit_of(uint word, uint level) {
	const int sign = 1 - 2 * (int)(word & 1);
	const uint digits = (word * sign + SWITCH_OFFSET) ^ SWITCH_CENTRE;
	return sign * (as_int(digits << level * SWITCH_BASE_LOG) >> (32 - SWITCH_BASE_LOG));
}

__kernel __attribute__((reqd_work_group_size(GROUP, 1, 1)))
void key_switch(__global uint4 *restrict slots, __global const uint *restrict samples, __global const Switch *restrict gates,
		__global const uint4 *restrict key, uint n, uint stride) {
	__local uint rows[TERMS], factors[TERMS];
	__global const Switch *gate = gates + get_group_id(0);
	const uint item = get_local_id(0), vectors = stride / 4;
	__global uint4 *out = slots + (size_t)gate->slot * vectors;

	const uint body = sample_word(samples, gate, MASK_WORDS) + gate->body;
	for (uint v = item; v < vectors; v += GROUP) {
		out[v] = (uint4)(4 * v == n, 4 * v + 1 == n, 4 * v + 2 == n, 4 * v + 3 == n) * body;
	}

	for (uint first = 0; first < MASK_WORDS; first += SWITCH_CHUNK) {
		for (uint t = item; t < TERMS; t += GROUP) {
			const uint i = first + t % SWITCH_CHUNK, level = t / SWITCH_CHUNK;
			const int digit = digit_of(sample_word(samples, gate, i), level);
			const uint row = (i * SWITCH_LEVELS + level) * SWITCH_MULTIPLES + (SWITCH_MULTIPLES > 1 ? abs(digit) - 1 : 0);
			// A zero digit takes row 0, which stays in the cache, and needs no branch below.
			rows[t] = digit ? row * vectors : 0;
			factors[t] = SWITCH_MULTIPLES > 1 ? clamp(digit, -1, 1) : digit;
		}
		barrier(CLK_LOCAL_MEM_FENCE);
		for (uint v = item; v < vectors; v += GROUP) {
			uint4 sum = 0;
			_Pragma("unroll 8") for (uint t = 0; t < TERMS; t++) sum += factors[t] * key[rows[t] + v];
			out[v] -= sum;
		}
		barrier(CLK_LOCAL_MEM_FENCE);
	}
}
