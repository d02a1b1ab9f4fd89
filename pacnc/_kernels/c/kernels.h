/* The function table that every kernel set fills in, and the layouts it works on.
 *
 * Sliced: a buffer is a run of blocks, and a block is `width` adjacent strips of PACNC_STRIP bytes.
 * Packed: a symbol of n bits is ceil(n / 64) words, bit i for element i. Spare bits are ignored
 *         on input and zero on output.
 *
 * Kernels check nothing: their Cython wrappers do. Only workspaces need alignment.
 */
#ifndef PACNC_KERNELS_H
#define PACNC_KERNELS_H

#include <stddef.h>
#include <stdint.h>

#define PACNC_STRIP 64
#define PACNC_UNROLL 4          /* blocks the interpreter takes at a time, at most */
#define PACNC_BATCH 512         /* packed symbols that transpose into one block */
#define PACNC_RELAX_COLUMNS 8   /* columns per pass over a syndrome table: 16 KiB at a time */

/* A strip within a block, and the scalar it is read with. An instruction is one of these naming
 * its destination, with `scalar` holding the number of operands that follow. */
typedef struct {
    uint32_t buffer, offset, scalar;
} pacnc_operand;

typedef struct {
    const pacnc_operand *code, *end;
    const size_t *stride; /* per buffer: bytes from a block to the next */
    uint32_t buffers;     /* buffer number `buffers` holds the temporaries */
    uint32_t modulus;     /* 2: bit lanes; up to 256: byte lanes; above: 16-bit lanes */
} pacnc_script;

/* The bits that a permutation moves by one distance: bit b of word i comes from bit b + `bits` of
 * the double word at i + `words`. `mask` repeats with the symbol and runs 8 words past it.
 * In a one-word symbol, the double word is that word twice. */
typedef struct {
    ptrdiff_t words;
    unsigned bits;
    const uint64_t *mask;
} pacnc_move;

typedef struct {
    const char *name;
    unsigned vector_bytes;

    /* Advances the pointers in `buffers` past the blocks. */
    void (*interpret)(const pacnc_script *script, uint8_t **buffers, size_t blocks);
    /* Between a short last block, with strips of `bytes`, and a whole one. */
    void (*widen)(uint8_t *block, const uint8_t *tail, size_t strips, size_t bytes);
    void (*narrow)(uint8_t *tail, const uint8_t *block, size_t strips, size_t bytes);
    int (*differ)(const uint8_t *a, const uint8_t *b, size_t strips);
    /* Between 32-bit words and `digits` planes of their base-p digits, a lane each. */
    void (*to_digits)(uint8_t *planes, uint32_t *words, size_t count, size_t plane_bytes,
                      unsigned digits, uint32_t p);
    void (*from_digits)(uint32_t *words, const uint8_t *planes, size_t count, size_t plane_bytes,
                        unsigned digits, uint32_t p);

    void (*move_bits)(uint8_t *out, const uint8_t *in, size_t symbols, size_t words,
                      const pacnc_move *moves, size_t count, int accumulate);
    /* Up to PACNC_BATCH symbols to and from a block of 64 * words strips. Symbol j becomes bit j
     * of each strip if `ordered`; otherwise the order is whichever is fastest. */
    void (*slice)(uint8_t *block, const uint8_t *in, size_t symbols, size_t words, int ordered);
    void (*unslice)(uint8_t *out, const uint8_t *block, size_t symbols, size_t words, int ordered,
                    int accumulate);
    /* Strip i of `out` is the sum over t of strip sources[t * n + i] of `in`. */
    void (*rename)(uint8_t *out, const uint8_t *in, const uint32_t *sources, size_t n, size_t terms);

    /* Steps `vector` through 2^count sums of rows; returns the least weight and where it was. */
    unsigned (*gray_walk)(uint64_t *vector, const uint64_t *rows, unsigned count, size_t words,
                          uint64_t *best_step);
    /* table[x] = weight(x) + weight(rest + the sum of images[i] over the bits i of x), for x in
     * `lines` 64-byte lines from line `first`. */
    void (*table_fill)(uint8_t *table, size_t first, size_t lines, const uint64_t *images,
                       unsigned bits, uint64_t rest);
    /* table[x] = min(table[x], table[x ^ column] + 1) for each column, on share `part` of `parts`.
     * Shares touch disjoint lines. */
    void (*table_relax)(uint8_t *table, unsigned bits, const uint64_t *columns, unsigned count,
                        size_t part, size_t parts);
    /* Adds to counts[256] and returns the index of the first greatest entry. */
    size_t (*table_count)(const uint8_t *table, size_t lines, uint64_t *counts);
} pacnc_kernels;

/* The sets this processor can run, widest first; NULL past the last. */
const pacnc_kernels *pacnc_kernel_set(unsigned index);

#endif
