"""Finds the sums that rows of a binary matrix have in common, greedily, after Paar."""
from libc.stdint cimport int32_t, uint64_t

import numpy as np


cdef inline int ones(uint64_t x) noexcept nogil:
    x -= x >> 1 & 0x5555555555555555ULL
    x = (x & 0x3333333333333333ULL) + (x >> 2 & 0x3333333333333333ULL)
    return ((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0fULL) * 0x0101010101010101ULL >> 56


cdef int best_partner(uint64_t[:, ::1] columns, Py_ssize_t count, const uint64_t *rows,
                      Py_ssize_t skip, Py_ssize_t skip_too, Py_ssize_t *partner) noexcept nogil:
    cdef int best = 0, here
    cdef Py_ssize_t c, w
    for c in range(count):
        here = 0
        for w in range(columns.shape[1]):
            here += ones(rows[w] & columns[c, w])
        if here > best and c != skip and c != skip_too:
            best, partner[0] = here, c
    return best


def share(matrix, bint ternary):
    """Returns the shared sums, each a tuple of earlier columns, and the matrix with a column for each.

    With `ternary`, a sum of three costs no more than a sum of two, so pairs must recur more to pay.
    """
    given = np.asarray(matrix, bool)
    cdef Py_ssize_t rows = given.shape[0], count = given.shape[1], words = rows // 64 + 1
    cdef Py_ssize_t room = count + np.count_nonzero(given) // 2 + 1, a, b = 0, c = 0, w
    padded = np.zeros((room, 64 * words), bool)
    padded[:count, :rows] = given.T
    packed = np.packbits(padded, axis=1, bitorder="little")
    cdef uint64_t[:, ::1] columns = packed.view(np.uint64)
    # Counts only fall, so a stale one is an upper bound and is refreshed when it comes out on top.
    cdef int32_t[::1] bound = np.full(room, rows + 1, np.int32)
    cdef int pair, triple
    sums = []
    while 1 < count < room:
        a = 0
        for w in range(count):
            if bound[w] > bound[a]:
                a = w
        if bound[a] < 2:
            break
        pair = best_partner(columns, count, &columns[a, 0], a, a, &b)
        if pair < bound[a]:
            bound[a] = pair
            continue
        for w in range(words):
            columns[count, w] = columns[a, w] & columns[b, w]
        triple = best_partner(columns, count, &columns[count, 0], a, b, &c) if ternary else 0
        if ternary and triple < 2 and pair < 3:
            bound[a] = 0
            continue
        chosen = [a, b, c] if triple >= 2 and 2 * triple >= pair else [a, b]
        for w in range(words if len(chosen) == 3 else 0):
            columns[count, w] &= columns[c, w]
        for a in chosen:
            for w in range(words):
                columns[a, w] ^= columns[count, w]
        sums.append(tuple(chosen))
        count += 1
    return sums, np.unpackbits(packed[:count], axis=1, count=rows, bitorder="little").T
