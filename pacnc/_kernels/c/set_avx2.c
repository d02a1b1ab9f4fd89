#if defined(__x86_64__)
#include <immintrin.h>

#define SET_TABLE pacnc_avx2
#define SET_NAME "avx2"
#define VEC_BYTES 32
#define TARGET __attribute__((target("avx2,popcnt")))
#include "vector.h"

INLINE vec8 min8(vec8 a, vec8 b) { return (vec8)_mm256_min_epu8((__m256i)a, (__m256i)b); }
INLINE vec16 min16(vec16 a, vec16 b) { return (vec16)_mm256_min_epu16((__m256i)a, (__m256i)b); }
INLINE vec16 mulhi16(vec16 a, vec16 b) { return (vec16)_mm256_mulhi_epu16((__m256i)a, (__m256i)b); }
INLINE vec8 lookup16(vec8 t, vec8 i) { return (vec8)_mm256_shuffle_epi8((__m256i)t, (__m256i)i); }

INLINE vec8 swap_lanes(vec8 v, unsigned x)
{
    __m256i halves = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7) ^ _mm256_set1_epi32(x >> 2 & 4);
    vec8 within = lookup16(v, lane_numbers() ^ (uint8_t)x);
    return (vec8)_mm256_permutevar8x32_epi32((__m256i)within, halves);
}

#include "set.h"
#endif
