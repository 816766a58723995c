// What the kernels use of OpenCL C's library, for compiling them without a driver.

#define BUILTIN static inline __attribute__((always_inline))

typedef unsigned int uint;
typedef unsigned long size_t;
typedef int int2 __attribute__((ext_vector_type(2)));
typedef int int4 __attribute__((ext_vector_type(4)));
typedef uint uint4 __attribute__((ext_vector_type(4)));

#define CLK_LOCAL_MEM_FENCE 1
#define as_int(x) __builtin_astype((x), int)

BUILTIN int mul_hi(int a, int b) { return (long)a * b >> 32; }
BUILTIN uint abs(int x) { return x < 0 ? -x : x; }
BUILTIN int clamp(int x, int low, int high) { return x < low ? low : x > high ? high : x; }

#ifdef __AMDGCN__
BUILTIN size_t get_local_id(uint dimension) { return __builtin_amdgcn_workitem_id_x(); }
BUILTIN size_t get_group_id(uint dimension) { return __builtin_amdgcn_workgroup_id_x(); }
BUILTIN void barrier(uint flags) {
	__builtin_amdgcn_fence(__ATOMIC_RELEASE, "workgroup");
	__builtin_amdgcn_s_barrier();
	__builtin_amdgcn_fence(__ATOMIC_ACQUIRE, "workgroup");
}
#else
BUILTIN size_t get_local_id(uint dimension) { return __nvvm_read_ptx_sreg_tid_x(); }
BUILTIN size_t get_group_id(uint dimension) { return __nvvm_read_ptx_sreg_ctaid_x(); }
BUILTIN void barrier(uint flags) { __syncthreads(); }
#endif
