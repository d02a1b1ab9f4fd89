# cython: initializedcheck=False
"""Coset weights of a binary cyclic code, by breadth-first search on the orbits of the shift.

A syndrome is s = v f + u modulo the generator, for a small factor f of it. Shifting permutes the
remainders u, so the table keeps one slice of all v for each orbit of u: about 1/n of the syndromes.
"""
cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memchr

import numpy as np


cdef enum:
    FACTOR_BITS = 12
    BATCH = 4096
    UNSEEN = 0x7f
    COPY = 0x80  # in a slice that some shifts fix: marks all but one entry of each orbit


cdef inline uint64_t shifted(uint64_t s, uint64_t modulus, int degree) noexcept nogil:
    return (s << 1) ^ (modulus if s >> (degree - 1) & 1 else 0)


cdef inline uint64_t split(uint64_t s, uint64_t f, int m, int r) noexcept nogil:
    """The quotient by f above the m bits of the remainder; s has at most r bits."""
    cdef int i
    for i in range(r - 1, m - 1, -1):  # each leading bit stays behind as a bit of the quotient
        s ^= -(s >> i & 1) & (f ^ <uint64_t>1 << m) << (i - m)
    return s


cdef Py_ssize_t count_orbits(uint64_t f, int m) noexcept nogil:
    cdef uint8_t seen[1 << FACTOR_BITS]
    cdef Py_ssize_t orbits = 0
    cdef uint64_t u, start
    for u in range(<uint64_t>1 << m):
        seen[u] = 0
    for start in range(<uint64_t>1 << m):
        orbits += not seen[start]
        u = start
        while not seen[u]:
            seen[u] = 1
            u = shifted(u, f, m)
    return orbits


@cython.final
@cython.auto_pickle(False)
cdef class Orbits:
    """`size` is the number of bytes that `search` needs, or 0 if the generator has no small factor."""

    cdef readonly int64_t size
    cdef uint64_t generator, factor
    cdef int n, r, m, bits, half
    cdef uint64_t[::1] columns, leaders
    cdef uint32_t[::1] bases, turns, periods
    cdef uint32_t[:, ::1] images  # [k]: where k shifts take a low half of v; a high half is shifted already
    cdef uint8_t *table

    def __cinit__(self, uint64_t generator, int n, int factor=0):
        """A `factor` from an earlier instance spares the search for the best."""
        cdef uint64_t s = 1
        cdef int f, m = 0
        self.generator, self.n, self.r = generator, n, (<object>generator).bit_length() - 1
        if not (1 <= self.r <= 40 and self.r <= n <= 65536 and 0 <= factor < 2 << FACTOR_BITS):
            raise ValueError("the generator must have a degree from 1 to 40, and at most the length")
        for _ in range(n):
            s = shifted(s, generator, self.r)
        if s != 1:
            raise ValueError("the generator must divide x^n + 1")
        for f in range(max(factor | 1, 3), factor + 1 if factor else 2 << min(FACTOR_BITS, self.r), 2):
            while f >> m > 1:
                m += 1
            if split(generator, f, m, self.r + 1) & ((1 << m) - 1) == 0 and (
                    not self.size or count_orbits(f, m) << (self.r - m) < self.size):
                self.size, self.factor, self.m = count_orbits(f, m) << (self.r - m), f, m
                if self.size <= 1 << 15:  # it fits L1 already
                    break
        self.bits = self.r - self.m
        self.half = (self.bits + 1) // 2

    cdef int prepare(self) except -1:
        cdef int n = self.n, m = self.m, k, i, j, slices = 0
        cdef uint64_t s = 1, start, u
        cdef uint32_t *row
        cdef uint32_t power
        self.columns = np.empty(2 * n, np.uint64)
        for k in range(n):
            self.columns[k] = self.columns[n + k] = split(s, self.factor, m, self.r)
            s = shifted(s, self.generator, self.r)
        # Bit i of v stands for x^i f, which k shifts take to x^(i + k) f: the same in v modulo g / f.
        cdef uint64_t cofactor = split(self.generator, self.factor, m, self.r + 1) >> m
        cdef uint32_t[::1] powers = np.zeros(n + 2 * self.half, np.uint32)
        s = 1
        for k in range(powers.shape[0] if self.bits else 0):
            powers[k] = s
            s = shifted(s, cofactor, self.bits)
        self.images = np.empty((n + self.half, 1 << self.half), np.uint32)
        for k in range(n + self.half):
            row = &self.images[k, 0]
            row[0] = 0
            for i in range(self.half):
                power = powers[k + i]
                for j in range(1 << i):
                    row[(1 << i) + j] = row[j] ^ power
        self.bases, self.turns, self.periods = np.zeros((3, 1 << m), np.uint32)
        self.leaders = np.empty(1 << m, np.uint64)
        cdef uint8_t[::1] seen = np.zeros(1 << m, np.uint8)
        for start in range(<uint64_t>1 << m):
            if seen[start]:
                continue
            u, k = start, 0
            while not seen[u]:
                seen[u], self.turns[u] = 1, (n - k) % n
                self.bases[u] = slices << self.bits ^ self.carried(u, self.turns[u])
                u, k = shifted(u, self.factor, m), k + 1
            self.leaders[slices], self.periods[slices] = start, k
            slices += 1
        return 0

    cdef inline uint32_t carried(self, uint64_t u, int k) noexcept nogil:
        """What k shifts of a bare remainder add to v."""
        cdef uint64_t total = 0
        cdef int i
        for i in range(self.m):
            total ^= self.columns[k + i] if u >> i & 1 else 0
        return total >> self.m

    cdef inline uint32_t turned(self, uint32_t v, int k) noexcept nogil:
        return self.images[k, v & ((1 << self.half) - 1)] ^ self.images[k + self.half, v >> self.half]

    cdef inline bint fixed(self, uint32_t index) noexcept nogil:
        return self.periods[index] < <uint32_t>self.n

    cdef uint64_t mark(self, uint32_t at, uint8_t value, uint8_t copies) noexcept nogil:
        """Writes an entry and its images within the slice; returns how many syndromes they stand for."""
        cdef uint32_t index = at >> self.bits, period = self.periods[index], mask = (1 << self.bits) - 1
        cdef uint32_t carry
        cdef uint32_t half = self.half, low_mask = (1 << half) - 1, v = at & mask
        cdef uint64_t count = period
        cdef uint8_t *own = self.table + (at & ~mask)
        cdef const uint32_t *low
        own[v] = value | own[v] & COPY
        if self.fixed(index):
            carry = self.carried(self.leaders[index], period)
            low = &self.images[period, 0]
            while True:
                v = low[v & low_mask] ^ low[(half << half) + (v >> half)] ^ carry
                if v == at & mask:
                    break
                own[v] = value | copies | own[v] & COPY
                count += period
        return count

    cdef uint64_t level(self, uint8_t weight, bint downwards) noexcept nogil:
        """Finds the cosets of a weight: from the last level, or from those not yet seen."""
        cdef uint8_t wanted = weight - 1 if downwards else UNSEEN
        cdef uint32_t batch[BATCH]
        cdef uint32_t span = min(BATCH, 1 << self.bits), piece, start, line, v, size
        cdef uint32_t stride = min(span, 64), mask = (1 << self.bits) - 1
        cdef uint64_t count = 0
        cdef const uint8_t *entries
        for piece in range(<uint32_t>(self.size // span)):
            start, size = piece * span, 0
            entries = self.table + start
            for line in range(span // stride):  # most lines hold nothing wanted, in most levels
                if memchr(entries + line * stride, wanted, stride) != NULL:
                    for v in range(line * stride, (line + 1) * stride):
                        batch[size] = (start + v) & mask
                        size += entries[v] == wanted
            if not size:
                continue
            count += self.step(start >> self.bits, batch, size, weight, downwards)
        return count

    cdef uint64_t step(self, uint32_t index, uint32_t *batch, uint32_t size, uint8_t weight,
                       bint downwards) noexcept nogil:
        """Adds each column to some entries of one slice. No branch depends on an entry, as a rule."""
        cdef uint8_t *table = self.table
        cdef uint8_t *own = table + (index << self.bits)
        cdef uint32_t half = self.half, mask = (1 << half) - 1, base, i, at, kept, fresh = 0
        cdef uint64_t count = 0, s, u
        cdef const uint32_t *low
        cdef const uint32_t *high
        cdef uint8_t seen[BATCH]
        cdef bint sifting = not downwards and not self.fixed(index)
        cdef int j
        for i in range(size if sifting else 0):  # all count as found, and what is left is taken back
            own[batch[i]] = weight
        for j in range(self.n):
            s = self.leaders[index] ^ self.columns[j]
            u = s & ((1 << self.m) - 1)
            base = self.bases[u] ^ self.turned(s >> self.m, self.turns[u])
            low = &self.images[self.turns[u], 0]
            high, kept = low + (half << half), 0
            if downwards and not self.fixed(base >> self.bits):
                for i in range(size):
                    at = base ^ low[batch[i] & mask] ^ high[batch[i] >> half]
                    fresh += table[at] == UNSEEN
                    table[at] = min(table[at], weight)
            elif sifting:  # two loops, so that no read waits to learn where the last write went
                for i in range(size):
                    seen[i] = table[base ^ low[batch[i] & mask] ^ high[batch[i] >> half]]
                for i in range(size):
                    batch[kept] = batch[i]
                    kept += seen[i] & UNSEEN != weight - 1
                fresh, size = fresh + size - kept, kept
            else:
                for i in range(size):
                    at = base ^ low[batch[i] & mask] ^ high[batch[i] >> half]
                    if downwards and table[at] & UNSEEN == UNSEEN:
                        count += self.mark(at, weight, 0)
                    elif not downwards and table[at] & UNSEEN == weight - 1 and own[batch[i]] == UNSEEN:
                        count += self.mark(index << self.bits | batch[i], weight, 0)
            if not size:
                break
        for i in range(size if sifting else 0):
            own[batch[i]] = UNSEEN
        return count + <uint64_t>fresh * self.n

    def search(self):
        """The number of cosets of each weight, and a syndrome of the greatest as a polynomial."""
        if not 0 < self.size <= 1 << 30:
            raise ValueError("the table would be empty, or larger than 1 GiB")
        cdef Orbits work = Orbits(self.generator, self.n, self.factor)  # its own, so threads cannot meet
        cdef uint8_t[::1] table = np.full(self.size, UNSEEN, np.uint8)
        cdef uint64_t total = <uint64_t>1 << self.r, unseen = total - 1, found = 1, tries
        cdef uint32_t index, at
        cdef uint8_t weight = 0
        work.prepare()
        work.table = &table[0]
        for index in range(<uint32_t>(self.size >> self.bits)):
            for at in range(index << self.bits, (index + 1) << self.bits if work.fixed(index) else 0):
                if table[at] == UNSEEN:
                    work.mark(at, UNSEEN, COPY)
        table[0] = 0
        counts = [1]
        while unseen:
            weight += 1
            with nogil:  # an unseen coset meets the last level after about total / found tries
                tries = min(<uint64_t>self.n, 2 * total // found)
                found = work.level(weight, found * self.n < unseen * tries)
            unseen -= found
            counts.append(found)
            PyErr_CheckSignals()
        at = <uint8_t *>memchr(work.table, weight, self.size) - work.table
        deepest = work.leaders[at >> self.bits]
        for index in range(<uint32_t>self.bits):
            deepest ^= self.factor << index if at >> index & 1 else 0
        return counts, deepest
