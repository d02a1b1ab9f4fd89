#if defined(__aarch64__)
#include <arm_neon.h>

#define SET_TABLE pacnc_neon
#define SET_NAME "neon"
#define VEC_BYTES 16
#define TARGET
#include "vector.h"

INLINE vec8 min8(vec8 a, vec8 b) { return (vec8)vminq_u8((uint8x16_t)a, (uint8x16_t)b); }
INLINE vec16 min16(vec16 a, vec16 b) { return (vec16)vminq_u16((uint16x8_t)a, (uint16x8_t)b); }
INLINE vec8 lookup16(vec8 t, vec8 i) { return (vec8)vqtbl1q_u8((uint8x16_t)t, (uint8x16_t)i); }
INLINE vec8 swap_lanes(vec8 v, unsigned x) { return lookup16(v, lane_numbers() ^ (uint8_t)x); }

INLINE vec16 mulhi16(vec16 a, vec16 b)
{
    uint32x4_t low = vmull_u16(vget_low_u16((uint16x8_t)a), vget_low_u16((uint16x8_t)b));
    uint32x4_t high = vmull_high_u16((uint16x8_t)a, (uint16x8_t)b);
    return (vec16)vuzp2q_u16((uint16x8_t)low, (uint16x8_t)high);
}

#include "set.h"
#endif
