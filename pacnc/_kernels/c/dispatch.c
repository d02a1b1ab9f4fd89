#include "kernels.h"

extern const pacnc_kernels pacnc_portable, pacnc_avx2, pacnc_avx512, pacnc_neon;

const pacnc_kernels *pacnc_kernel_set(unsigned index)
{
    const pacnc_kernels *sets[3];
    unsigned count = 0;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw"))
        sets[count++] = &pacnc_avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt"))
        sets[count++] = &pacnc_avx2;
#elif defined(__aarch64__)
    sets[count++] = &pacnc_neon;
#endif
    sets[count++] = &pacnc_portable;
    return index < count ? sets[index] : NULL;
}
