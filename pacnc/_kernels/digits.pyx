"""Reshapes batches of packets, a row each: bytes to base-p digits, and short blocks to whole ones."""
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memcpy, memset

from .dispatch cimport active
from .native cimport PACNC_STRIP, pacnc_kernels


cdef enum:
    WORDS = 1024


cdef Py_ssize_t count_words(Py_ssize_t rows, Py_ssize_t size, const uint8_t[:, ::1] planes,
                            int word_bytes, int digits, int p) except -1:
    if not (1 <= word_bytes <= 4 and 1 <= digits <= 32 and 3 <= p < 65536):
        raise ValueError("no such radix conversion")
    cdef Py_ssize_t words = (size + word_bytes - 1) // word_bytes
    if planes.shape[0] != rows or planes.shape[1] < words * digits * (1 if p < 256 else 2):
        raise ValueError("the digits do not fit their rows")
    return words


def to_digits(const uint8_t[:, ::1] data not None, uint8_t[:, ::1] planes not None,
              int word_bytes, int digits, int p):
    """Split each little-endian word into digits. Digit j of every word forms plane j."""
    cdef const pacnc_kernels *kernels = active()
    cdef Py_ssize_t size = data.shape[1], lane = 1 if p < 256 else 2, row, piece, first, count, i, b
    cdef Py_ssize_t words = count_words(data.shape[0], size, planes, word_bytes, digits, p)
    cdef uint32_t batch[WORDS]
    with nogil:
        for row in range(data.shape[0]):
            for piece in range((words + WORDS - 1) // WORDS):
                first = piece * WORDS
                count = min(WORDS, words - first)
                memset(batch, 0, count * 4)
                for b in range(word_bytes):
                    for i in range(min(count, (size - b + word_bytes - 1) // word_bytes - first)):
                        batch[i] |= <uint32_t>data[row, (first + i) * word_bytes + b] << 8 * b
                kernels.to_digits(&planes[row, first * lane], batch, count, words * lane, digits, p)


def from_digits(const uint8_t[:, ::1] planes not None, uint8_t[:, ::1] data not None,
                int word_bytes, int digits, int p):
    cdef const pacnc_kernels *kernels = active()
    cdef Py_ssize_t size = data.shape[1], lane = 1 if p < 256 else 2, row, piece, first, count, i, b
    cdef Py_ssize_t words = count_words(data.shape[0], size, planes, word_bytes, digits, p)
    cdef uint32_t batch[WORDS]
    with nogil:
        for row in range(data.shape[0]):
            for piece in range((words + WORDS - 1) // WORDS):
                first = piece * WORDS
                count = min(WORDS, words - first)
                kernels.from_digits(batch, &planes[row, first * lane], count, words * lane, digits, p)
                for b in range(word_bytes):
                    for i in range(min(count, (size - b + word_bytes - 1) // word_bytes - first)):
                        data[row, (first + i) * word_bytes + b] = <uint8_t>(batch[i] >> 8 * b)


cdef Py_ssize_t whole_bytes(const uint8_t[:, ::1] packets, const uint8_t[:, ::1] blocks,
                            Py_ssize_t width) except -1:
    """The bytes of a packet that already lie in whole blocks."""
    if not 1 <= width < 1 << 24 or packets.shape[1] % width:
        raise ValueError("a packet must be a whole number of strips")
    cdef Py_ssize_t block = width * PACNC_STRIP, size = packets.shape[1]
    if blocks.shape[0] != packets.shape[0] or blocks.shape[1] != (size + block - 1) // block * block:
        raise ValueError("the blocks do not match the packets")
    return size // block * block


def widen(const uint8_t[:, ::1] packets not None, uint8_t[:, ::1] blocks not None, Py_ssize_t width):
    """Copy packets, padding the strips of a short last block with zeros."""
    cdef const pacnc_kernels *kernels = active()
    cdef Py_ssize_t whole = whole_bytes(packets, blocks, width), row
    cdef Py_ssize_t tail = (packets.shape[1] - whole) // width
    with nogil:
        for row in range(packets.shape[0]):
            memcpy(&blocks[row, 0], &packets[row, 0], whole)
            if tail:
                kernels.widen(&blocks[row, whole], &packets[row, whole], width, tail)


def narrow(const uint8_t[:, ::1] blocks not None, uint8_t[:, ::1] packets not None, Py_ssize_t width):
    cdef const pacnc_kernels *kernels = active()
    cdef Py_ssize_t whole = whole_bytes(packets, blocks, width), row
    cdef Py_ssize_t tail = (packets.shape[1] - whole) // width
    with nogil:
        for row in range(packets.shape[0]):
            memcpy(&packets[row, 0], &blocks[row, 0], whole)
            if tail:
                kernels.narrow(&packets[row, whole], &blocks[row, whole], width, tail)
