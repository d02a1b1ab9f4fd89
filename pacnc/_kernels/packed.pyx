"""Sums of permutations over batches of packed symbols."""
cimport cython
from cpython.buffer cimport PyBuffer_IsContiguous
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

from .dispatch cimport active
from .native cimport PACNC_BATCH, PACNC_STRIP, pacnc_kernels, pacnc_move

import numpy as np


cdef enum:
    # Beyond these, within one word and across words, two transposes are cheaper.
    MOST_MOVES = 24
    MOST_LONG_MOVES = 6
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
        distinct, most = np.unique(distances), MOST_MOVES if self.words == 1 else MOST_LONG_MOVES
        self.count = len(distinct) if len(distinct) <= most else -1
        memory = np.zeros((most + 1, (self.words + 15) // 8 * 8), np.uint64).ravel()
        aligned = memory[-memory.ctypes.data % 64 // 8:]
        self.masks = aligned[:most * len(memory) // (most + 1)].reshape(most, -1)
        for i in range(self.count):
            distance = distinct[i]
            chosen = np.zeros(64 * self.words, np.uint8)
            chosen[:self.bits] = (distances == distance).sum(axis=0) % 2
            np.asarray(self.masks)[i] = np.resize(np.packbits(chosen, bitorder="little").view("<u8"),
                                                  self.masks.shape[1])
            self.moves[i] = pacnc_move(distance >> 6, distance & 63, &self.masks[i, 0])


cdef struct Term:
    const uint8_t *data
    const pacnc_move *moves
    const uint32_t *sources
    Py_ssize_t count, rows


cdef Py_buffer *words_of(array, list held, Py_ssize_t words, str what) except NULL:
    """Raw buffers, since typed views would cost more than shifting a small batch."""
    view = memoryview(array)
    cdef Py_buffer *buffer = PyMemoryView_GET_BUFFER(view)
    held.append(view)
    if buffer.itemsize != 8 or buffer.format[buffer.format[0] == b"="] not in b"LQ" \
            or buffer.ndim == 0 or buffer.shape[buffer.ndim - 1] != words:
        raise ValueError(f"{what} must be a uint64 array with {words} words along its last axis")
    if not PyBuffer_IsContiguous(buffer, b"C"):
        raise ValueError(f"{what} must be C-contiguous")
    return buffer


def accumulate(plans, batches, result):
    """Set `result` to the sum of each plan applied to its batch. A batch may be `result` itself."""
    cdef const pacnc_kernels *kernels = active()
    cdef tuple chosen = tuple(plans), given = tuple(batches)
    cdef Py_ssize_t count = len(chosen), i
    cdef Plan plan
    if count == 0 or count != len(given) or None in chosen:
        raise ValueError("each batch needs a plan, and there must be at least one")
    cdef Py_ssize_t bits = (<Plan?>chosen[0]).bits, words = (<Plan>chosen[0]).words
    cdef Py_ssize_t block = 8 * words * PACNC_BATCH
    cdef bint in_place = False, slicing = False
    cdef list held = []
    cdef Py_buffer *view = words_of(result, held, words, "`out`")
    cdef Py_buffer *batch
    cdef uint8_t *out = <uint8_t *>view.buf
    cdef Py_ssize_t size = view.len
    if view.readonly:
        raise ValueError("`out` is read-only")
    cdef Term local[4]
    cdef Term *terms = local
    cdef uint64_t[::1] more
    if count > 4:
        more = np.empty(count * sizeof(Term) // 8, np.uint64)
        terms = <Term *>&more[0]
    for i in range(count):
        plan, batch = <Plan?>chosen[i], words_of(given[i], held, words, "the symbols")
        if plan.bits != bits or batch.ndim != view.ndim \
                or memcmp(batch.shape, view.shape, view.ndim * sizeof(Py_ssize_t)):
            raise ValueError("the batches and `out` must have one shape, and symbols of one length")
        terms[i] = Term(<uint8_t *>batch.buf, &plan.moves[0], &plan.sources[0, 0], plan.count,
                        plan.sources.shape[0])
        if terms[i].data != out and -size < terms[i].data - out < size:
            raise ValueError("`out` overlaps part of an input")
        in_place |= terms[i].data == out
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


def transpose(const uint8_t[::1] source not None, uint8_t[::1] target not None, Py_ssize_t bits,
              bint slicing):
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
