from libc.stdint cimport int32_t, uint8_t, uint32_t


cdef extern from "pacnc.h" nogil:
    enum: PACNC_VERSION
    const char *PACNC_CAPSULE

    ctypedef struct pacnc_coder:
        uint32_t version, inputs, outputs
        const int32_t *widths
        int (*apply)(const pacnc_coder *coder, const uint8_t *const *inputs,
                     uint8_t *const *outputs, size_t strip_bytes) noexcept nogil
        const void *state
