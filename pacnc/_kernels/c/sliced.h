/* The interpreter of node programs, over the sliced layout. */

#define XOR_BLOCKS (VEC_BYTES == 16 ? 2 : PACNC_UNROLL) /* the sums must fit in registers */

INLINE void xor_blocks(const pacnc_script *script, uint8_t *const *buffers, const int blocks)
{
    const size_t *stride = script->stride;
    for (const pacnc_operand *at = script->code, *end = script->end; at < end;) {
        const pacnc_operand target = *at++;
        vec sum[XOR_BLOCKS * PARTS] = {0};
        for (const pacnc_operand *last = at + target.scalar; at < last; at++) {
            const uint8_t *from = buffers[at->buffer] + at->offset;
            size_t step = stride[at->buffer];
            UNROLLED for (int i = 0; i < blocks * PARTS; i++)
                sum[i] ^= load(from + i / PARTS * step + i % PARTS * VEC_BYTES);
        }
        uint8_t *to = buffers[target.buffer] + target.offset;
        size_t step = stride[target.buffer];
        UNROLLED for (int i = 0; i < blocks * PARTS; i++)
            store(to + i / PARTS * step + i % PARTS * VEC_BYTES, sum[i]);
    }
}

/* Barrett reduction: the quotient is at most one short. */
INLINE vec16 reduce16(vec16 x, uint16_t m, uint16_t reciprocal)
{
    x -= mulhi16(x, (vec16){0} + reciprocal) * m;
    return min16(x, x - m);
}

/* Even and odd bytes are summed apart in 16-bit lanes, and reduced only before they could overflow.
 * Modulo 256 an overflow does no harm. */
KERNEL void byte_block(const pacnc_script *script, uint8_t *const *buffers)
{
    const uint16_t m = (uint16_t)script->modulus, reciprocal = (uint16_t)(65536 / m);
    const uint32_t patience = m == 256 ? UINT32_MAX : (65536u - m) / ((m - 1u) * (m - 1u));
    for (const pacnc_operand *at = script->code; at < script->end;) {
        const pacnc_operand target = *at++;
        vec16 sum[2 * PARTS] = {0};
        uint32_t left = patience;
        for (const pacnc_operand *last = at + target.scalar; at < last; at++, left--) {
            if (!left) {
                UNROLLED for (int i = 0; i < 2 * PARTS; i++) sum[i] = reduce16(sum[i], m, reciprocal);
                left = patience;
            }
            UNROLLED for (int i = 0; i < PARTS; i++) {
                vec16 x = (vec16)load(buffers[at->buffer] + at->offset + i * VEC_BYTES);
                sum[2 * i] += (x & 255) * (uint16_t)at->scalar;
                sum[2 * i + 1] += (x >> 8) * (uint16_t)at->scalar;
            }
        }
        UNROLLED for (int i = 0; i < PARTS; i++) {
            vec16 x = reduce16(sum[2 * i], m, reciprocal) | reduce16(sum[2 * i + 1], m, reciprocal) << 8;
            store(buffers[target.buffer] + target.offset + i * VEC_BYTES, (vec)x);
        }
    }
}

/* Montgomery products: scalars of 16-bit programs are stored times 2^16 modulo m. */
KERNEL void wide_block(const pacnc_script *script, uint8_t *const *buffers)
{
    const uint16_t m = (uint16_t)script->modulus;
    uint32_t inverse = m;
    for (int i = 0; i < 3; i++) inverse *= 2 - m * inverse;
    for (const pacnc_operand *at = script->code; at < script->end;) {
        const pacnc_operand target = *at++;
        vec16 sum[PARTS] = {0};
        for (const pacnc_operand *last = at + target.scalar; at < last; at++) {
            UNROLLED for (int i = 0; i < PARTS; i++) {
                vec16 x = (vec16)load(buffers[at->buffer] + at->offset + i * VEC_BYTES);
                vec16 high = mulhi16(x, (vec16){0} + (uint16_t)at->scalar);
                vec16 excess = mulhi16(x * (uint16_t)(at->scalar * inverse), (vec16){0} + m);
                vec16 negated = excess - high + ((vec16)(excess < high) & m);
                sum[i] = sum[i] - negated + ((vec16)(sum[i] < negated) & m);
            }
        }
        UNROLLED for (int i = 0; i < PARTS; i++)
            store(buffers[target.buffer] + target.offset + i * VEC_BYTES, (vec)sum[i]);
    }
}

KERNEL void interpret(const pacnc_script *script, uint8_t **buffers, size_t blocks)
{
    for (size_t done; blocks; blocks -= done) {
        done = script->modulus == 2 && blocks >= XOR_BLOCKS ? XOR_BLOCKS : 1;
        if (done > 1) xor_blocks(script, buffers, XOR_BLOCKS);
        else if (script->modulus == 2) xor_blocks(script, buffers, 1);
        else if (script->modulus <= 256) byte_block(script, buffers);
        else wide_block(script, buffers);
        for (uint32_t b = 0; b < script->buffers; b++) buffers[b] += done * script->stride[b];
    }
}

#ifndef COPY_SHORT
#define COPY_SHORT memcpy
#define WIDEN_STRIP(to, from, bytes) (memset(to, 0, PACNC_STRIP), memcpy(to, from, bytes))
#endif

KERNEL void widen(uint8_t *block, const uint8_t *tail, size_t strips, size_t bytes)
{
    for (size_t i = 0; i < strips; i++) WIDEN_STRIP(block + i * PACNC_STRIP, tail + i * bytes, bytes);
}

KERNEL void narrow(uint8_t *tail, const uint8_t *block, size_t strips, size_t bytes)
{
    for (size_t i = 0; i < strips; i++) COPY_SHORT(tail + i * bytes, block + i * PACNC_STRIP, bytes);
}

KERNEL int differ(const uint8_t *a, const uint8_t *b, size_t strips)
{
    vec seen = {0};
    uint64_t any = 0;
    _Pragma("GCC unroll 4")
    for (size_t i = 0; i < strips * PACNC_STRIP; i += VEC_BYTES) seen |= load(a + i) ^ load(b + i);
    for (int i = 0; i < LANES; i++) any |= seen[i];
    return any != 0;
}
