#if defined(__x86_64__)
#include <immintrin.h>

#define SET_TABLE pacnc_avx512
#define SET_NAME "avx512"
#define VEC_BYTES 64
#define TARGET __attribute__((target("avx512f,avx512bw,popcnt")))
#include "vector.h"

INLINE vec8 min8(vec8 a, vec8 b) { return (vec8)_mm512_min_epu8((__m512i)a, (__m512i)b); }
INLINE vec16 min16(vec16 a, vec16 b) { return (vec16)_mm512_min_epu16((__m512i)a, (__m512i)b); }
INLINE vec16 mulhi16(vec16 a, vec16 b) { return (vec16)_mm512_mulhi_epu16((__m512i)a, (__m512i)b); }
INLINE vec8 lookup16(vec8 t, vec8 i) { return (vec8)_mm512_shuffle_epi8((__m512i)t, (__m512i)i); }

INLINE vec8 swap_lanes(vec8 v, unsigned x)
{
    __m512i quarters = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7) ^ _mm512_set1_epi64(x >> 3 & 6);
    vec8 within = lookup16(v, lane_numbers() ^ (uint8_t)x);
    return (vec8)_mm512_permutexvar_epi64(quarters, (__m512i)within);
}

#define ROTATE_RIGHT(x, bits) ((vec)_mm512_rorv_epi64((__m512i)(x), (__m512i)(bits)))
#define COPY_SHORT(to, from, bytes) do { \
    __mmask64 mask = ((uint64_t)1 << (bytes)) - 1; \
    _mm512_mask_storeu_epi8(to, mask, _mm512_maskz_loadu_epi8(mask, from)); \
} while (0)
#define WIDEN_STRIP(to, from, bytes) \
    store(to, (vec)_mm512_maskz_loadu_epi8(((uint64_t)1 << (bytes)) - 1, from))

#include "set.h"
#endif
