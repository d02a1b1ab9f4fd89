/* Permutations of packed symbols: by masked shifts, or by way of the sliced layout. */

static inline uint64_t word_or_zero(const uint8_t *in, ptrdiff_t i, ptrdiff_t total)
{
    return i >= 0 && i < total ? ((const loose64 *)in)[i] : 0;
}

/* Words [first, last), one at a time, where a vector would reach outside the buffer. */
KERNEL void move_edge(uint8_t *out, const uint8_t *in, ptrdiff_t first, ptrdiff_t last,
                      ptrdiff_t total, size_t words, const pacnc_move *moves, size_t count,
                      int accumulate)
{
    size_t phase = (size_t)first % words;
    for (ptrdiff_t i = first; i < last; i++, phase = phase + 1 < words ? phase + 1 : 0) {
        uint64_t sum = accumulate ? ((loose64 *)out)[i] : 0;
        for (const pacnc_move *m = moves; m < moves + count; m++) {
            uint64_t low = word_or_zero(in, i + m->words, total);
            uint64_t high = word_or_zero(in, i + m->words + 1, total);
            sum ^= (low >> m->bits | high << 1 << (63 - m->bits)) & m->mask[phase];
        }
        ((loose64 *)out)[i] = sum;
    }
}

INLINE vec rotate_right(vec x, vec bits) { return x >> bits | x << (-bits & 63); }

/* One-word symbols: every move is a rotation of the word itself. */
INLINE ptrdiff_t move_within(uint8_t *out, const uint8_t *in, ptrdiff_t total,
                             const pacnc_move *moves, const size_t count, const int accumulate)
{
    ptrdiff_t i = 0;
    _Pragma("GCC unroll 2")
    for (; i + LANES <= total; i += LANES) {
        vec x = load(in + 8 * i), sum = accumulate ? load(out + 8 * i) : (vec){0};
        for (size_t t = 0; t < count; t++)
            sum ^= rotate_right(x, (vec){0} + moves[t].bits) & moves[t].mask[0];
        store(out + 8 * i, sum);
    }
    return i;
}

/* Longer symbols: the batch is shifted as one stream of bits. */
INLINE ptrdiff_t move_across(uint8_t *out, const uint8_t *in, ptrdiff_t total, size_t words,
                             const pacnc_move *moves, const size_t count, const int accumulate)
{
    ptrdiff_t i = (ptrdiff_t)words;
    for (size_t phase = 0, step = LANES % words; i + LANES + (ptrdiff_t)words <= total; i += LANES) {
        vec sum = accumulate ? load(out + 8 * i) : (vec){0};
        for (size_t t = 0; t < count; t++) {
            const uint8_t *from = in + 8 * (i + moves[t].words);
            vec bits = (vec){0} + moves[t].bits, low = load(from), high = load(from + 8);
            sum ^= (low >> bits | (high + high) << (63 - bits)) & load(moves[t].mask + phase);
        }
        store(out + 8 * i, sum);
        phase += step;
        if (phase >= words) phase -= words;
    }
    return i;
}

INLINE ptrdiff_t move_middle(uint8_t *out, const uint8_t *in, ptrdiff_t total, size_t words,
                             const pacnc_move *moves, const size_t count, const int accumulate)
{
    return words == 1 ? move_within(out, in, total, moves, count, accumulate)
                      : move_across(out, in, total, words, moves, count, accumulate);
}

KERNEL void move_bits(uint8_t *restrict out, const uint8_t *in, size_t symbols, size_t words,
                      const pacnc_move *moves, size_t count, int accumulate)
{
    const ptrdiff_t total = (ptrdiff_t)(symbols * words);
    ptrdiff_t done;
    if (!symbols) return;
    if (count == 2) { /* a cyclic shift: worth keeping its two moves in registers */
        const pacnc_move pair[2] = {moves[0], moves[1]};
        done = accumulate ? move_middle(out, in, total, words, pair, 2, 1)
                          : move_middle(out, in, total, words, pair, 2, 0);
    } else {
        done = move_middle(out, in, total, words, moves, count, accumulate);
    }
    if (words > 1) move_edge(out, in, 0, (ptrdiff_t)words, total, words, moves, count, accumulate);
    move_edge(out, in, done, total, total, words, moves, count, accumulate);
}

/* Three of the six exchanges of a 64 x 64 bit transpose, on eight rows `gap` apart. */
INLINE void exchange(vec *rows, const int gap)
{
    vec r[8];
    UNROLLED for (int i = 0; i < 8; i++) r[i] = rows[i * gap];
    UNROLLED for (int level = 0; level < 3; level++) {
        const int apart = 1 << level, shift = apart * gap;
        const uint64_t mask = UINT64_MAX / (((uint64_t)1 << shift) + 1);
        UNROLLED for (int i = 0; i < 8; i++) {
            if (i & apart) continue;
            vec a = r[i], b = r[i + apart];
            r[i] = (a & mask) | (b << shift & ~mask);
            r[i + apart] = (a >> shift & mask) | (b & ~mask);
        }
    }
    UNROLLED for (int i = 0; i < 8; i++) rows[i * gap] = r[i];
}

KERNEL void transpose(vec *rows)
{
    for (int i = 0; i < 8; i++) exchange(rows + 8 * i, 1);
    for (int i = 0; i < 8; i++) exchange(rows + i, 8);
}

INLINE size_t symbol_at(size_t row, size_t lane, int ordered)
{
    return ordered ? 64 * lane + row : 8 * row + lane;
}

KERNEL void slice(uint8_t *block, const uint8_t *in, size_t symbols, size_t words, int ordered)
{
    const int whole = symbols == PACNC_BATCH && !ordered;
    vec rows[64];
    for (size_t w = 0; w < words; w++)
        for (size_t lane = 0; lane < 8; lane += LANES) {
            const loose64 *from = (const loose64 *)in + w;
            for (size_t j = 0; j < 64; j++) {
                vec row = {0};
                if (whole && words == 1) row = load(from + 8 * j + lane);
                else if (whole) {
                    UNROLLED for (int l = 0; l < LANES; l++) row[l] = from[(8 * j + lane + l) * words];
                } else
                    for (int l = 0; l < LANES; l++) {
                        size_t s = symbol_at(j, lane + l, ordered);
                        if (s < symbols) row[l] = from[s * words];
                    }
                rows[j] = row;
            }
            transpose(rows);
            for (size_t j = 0; j < 64; j++) store(block + (64 * w + j) * PACNC_STRIP + 8 * lane, rows[j]);
        }
}

KERNEL void unslice(uint8_t *out, const uint8_t *block, size_t symbols, size_t words, int ordered,
                    int accumulate)
{
    const int whole = symbols == PACNC_BATCH && !ordered;
    vec rows[64];
    for (size_t w = 0; w < words; w++)
        for (size_t lane = 0; lane < 8; lane += LANES) {
            loose64 *to = (loose64 *)out + w;
            for (size_t j = 0; j < 64; j++) rows[j] = load(block + (64 * w + j) * PACNC_STRIP + 8 * lane);
            transpose(rows);
            for (size_t j = 0; j < 64; j++) {
                const loose64 *row = (const loose64 *)(rows + j);
                if (whole && words == 1)
                    store(to + 8 * j + lane, accumulate ? rows[j] ^ load(to + 8 * j + lane) : rows[j]);
                else if (whole && !accumulate) {
                    UNROLLED for (int l = 0; l < LANES; l++) to[(8 * j + lane + l) * words] = row[l];
                } else
                    for (int l = 0; l < LANES; l++) {
                        size_t s = symbol_at(j, lane + l, ordered);
                        if (s < symbols) to[s * words] = accumulate ? to[s * words] ^ row[l] : row[l];
                    }
            }
        }
}

KERNEL void rename_strips(uint8_t *out, const uint8_t *in, const uint32_t *sources, size_t n,
                          size_t terms)
{
    for (size_t i = 0; i < n; i++)
        for (int part = 0; part < PACNC_STRIP; part += VEC_BYTES) {
            vec sum = {0};
            for (size_t t = 0; t < terms; t++) sum ^= load(in + (size_t)sources[t * n + i] * PACNC_STRIP + part);
            store(out + i * PACNC_STRIP + part, sum);
        }
}
