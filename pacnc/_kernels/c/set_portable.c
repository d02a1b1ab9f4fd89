/* The reference set: the compiler's generic vectors, and no instruction beyond the baseline. */
#define SET_TABLE pacnc_portable
#define SET_NAME "portable"
#define VEC_BYTES 16
#define TARGET
#include "vector.h"

INLINE vec8 min8(vec8 a, vec8 b) { return b ^ ((a ^ b) & (vec8)(a < b)); }
INLINE vec16 min16(vec16 a, vec16 b) { return b ^ ((a ^ b) & (vec16)(a < b)); }

INLINE vec16 mulhi16(vec16 a, vec16 b)
{
    for (int i = 0; i < 8; i++) a[i] = (uint16_t)((uint32_t)a[i] * b[i] >> 16);
    return a;
}

INLINE vec8 lookup16(vec8 table, vec8 index)
{
    for (int i = 0; i < 16; i++) index[i] = table[index[i]];
    return index;
}

INLINE vec8 swap_lanes(vec8 bytes, unsigned x)
{
    vec v = (vec)bytes;
    if (x & 1) v = (v >> 8 & 0x00ff00ff00ff00ffu) | (v & 0x00ff00ff00ff00ffu) << 8;
    if (x & 2) v = (v >> 16 & 0x0000ffff0000ffffu) | (v & 0x0000ffff0000ffffu) << 16;
    if (x & 4) v = v >> 32 | v << 32;
    if (x & 8) v = (vec){v[1], v[0]};
    return (vec8)v;
}

#include "set.h"
