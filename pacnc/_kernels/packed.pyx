"""Sums of permutations over batches of packed symbols."""
cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from .dispatch cimport active
from .native cimport PACNC_BATCH, PACNC_STRIP, pacnc_kernels, pacnc_move

import numpy as np


cdef enum:
    MOST_MOVES = 10  # beyond this, two transposes are cheaper
    MOST_BITS = 1 << 20


@cython.final
@cython.auto_pickle(False)
cdef class Plan:
    """Bit i of the result is the sum over t of bit `sources[t, i]` of the symbol."""

    cdef readonly Py_ssize_t bits, words
    cdef uint32_t[:, ::1] sources
    cdef uint64_t[:, ::1] masks
    cdef pacnc_move moves[MOST_MOVES]
    cdef Py_ssize_t count  # of moves; -1 to go through the sliced layout

    def __cinit__(self, sources):
        cdef Py_ssize_t i, distance
        table = np.array(sources, np.int64)
        if table.ndim != 2 or not 1 <= table.shape[1] <= MOST_BITS \
                or table.min(initial=0) < 0 or table.max(initial=0) >= table.shape[1]:
            raise ValueError("a plan needs rows of bit positions within the symbol")
        self.bits = table.shape[1]
        self.words = (self.bits + 63) // 64
        self.sources = np.ascontiguousarray(table, np.uint32)
        distances = table - np.arange(self.bits)
        if self.words == 1:
            distances %= 64
        distinct = np.unique(distances)
        self.count = len(distinct) if len(distinct) <= MOST_MOVES else -1
        self.masks = np.zeros((MOST_MOVES, self.words + 8), np.uint64)
        for i in range(self.count):
            distance = distinct[i]
            chosen = np.zeros(64 * self.words, np.uint8)
            chosen[:self.bits] = (distances == distance).sum(axis=0) % 2
            np.asarray(self.masks)[i] = np.resize(np.packbits(chosen, bitorder="little").view("<u8"),
                                                  self.words + 8)
            self.moves[i] = pacnc_move(distance >> 6, distance & 63, &self.masks[i, 0])


cdef struct Term:
    const uint8_t *data
    const pacnc_move *moves
    const uint32_t *sources
    Py_ssize_t count, rows


def accumulate(plans, batches, uint8_t[::1] out not None):
    """Set `out` to the sum of each plan applied to its batch. A batch may be `out` itself."""
    cdef const pacnc_kernels *kernels = active()
    cdef tuple chosen = tuple(plans), given = tuple(batches)
    cdef Py_ssize_t count = len(chosen), size = out.shape[0], i
    cdef const uint8_t[::1] batch
    cdef Plan plan
    if count == 0 or count != len(given) or None in chosen:
        raise ValueError("each batch needs a plan, and there must be at least one")
    cdef Py_ssize_t bits = (<Plan?>chosen[0]).bits, words = (<Plan>chosen[0]).words
    cdef Py_ssize_t block = 8 * words * PACNC_BATCH
    cdef bint in_place = False, slicing = False
    cdef Term local[4]
    cdef Term *terms = local
    cdef uint64_t[::1] more
    if count > 4:
        more = np.empty(count * sizeof(Term) // 8, np.uint64)
        terms = <Term *>&more[0]
    held = []
    for i in range(count):
        plan, batch = <Plan?>chosen[i], given[i]
        if batch is None or plan.bits != bits or batch.shape[0] != size or size % (8 * words):
            raise ValueError("the batches must hold equally many symbols of one length")
        held.append(batch)
        terms[i] = Term(&batch[0], &plan.moves[0], &plan.sources[0, 0], plan.count, plan.sources.shape[0])
        if terms[i].data != &out[0] and terms[i].data < &out[size] and &out[0] < terms[i].data + size:
            raise ValueError("`out` overlaps part of an input")
        in_place |= terms[i].data == &out[0]
        slicing |= plan.count < 0

    cdef uint8_t[::1] memory
    cdef uint8_t *work = NULL
    if in_place or slicing:
        memory = np.empty(3 * block + PACNC_STRIP, np.uint8)
        work = &memory[0] + -<size_t>&memory[0] % PACNC_STRIP
        memset(work + block, 0, block)  # the spare bits
    # One plain term needs no pieces; several go a piece at a time, so that their sum stays in cache.
    cdef Py_ssize_t piece = size if count == 1 and work == NULL else block, start = 0, length, symbols
    cdef uint8_t *target
    with nogil:
        while start < size:
            length = min(piece, size - start)
            symbols = length // (8 * words)
            target = work + 2 * block if in_place else &out[start]
            for i in range(count):
                if terms[i].count >= 0:
                    kernels.move_bits(target, terms[i].data + start, symbols, words, terms[i].moves,
                                      terms[i].count, i > 0)
                else:
                    kernels.slice(work, terms[i].data + start, symbols, words, False)
                    kernels.rename(work + block, work, terms[i].sources, bits, terms[i].rows)
                    kernels.unslice(target, work + block, symbols, words, False, i > 0)
            if in_place:
                memcpy(&out[start], target, length)
            start += length


def transpose(const uint8_t[::1] source not None, uint8_t[::1] target not None, Py_ssize_t bits, bint slicing):
    """From packed symbols to blocks of `bits` strips if `slicing`, otherwise back."""
    cdef const pacnc_kernels *kernels = active()
    if not 1 <= bits <= MOST_BITS:
        raise ValueError(f"a symbol has between 1 and {MOST_BITS} bits")
    cdef Py_ssize_t words = (bits + 63) // 64, block = bits * PACNC_STRIP, b, count
    cdef Py_ssize_t packed = (source if slicing else target).shape[0], symbols = packed // (8 * words)
    cdef Py_ssize_t blocks = (symbols + PACNC_BATCH - 1) // PACNC_BATCH, batch = 8 * words * PACNC_BATCH
    if packed % (8 * words) or (target if slicing else source).shape[0] != blocks * block:
        raise ValueError(f"{symbols} symbols fill {blocks} blocks of {bits} strips")
    cdef uint8_t[::1] work = np.zeros(batch, np.uint8)
    with nogil:
        for b in range(blocks):
            count = min(PACNC_BATCH, symbols - b * PACNC_BATCH)
            if slicing:
                kernels.slice(&work[0], &source[b * batch], count, words, True)
                memcpy(&target[b * block], &work[0], block)
            else:
                memcpy(&work[0], &source[b * block], block)
                kernels.unslice(&target[b * batch], &work[0], count, words, True, False)
