/* The C interface of pacnc: one node's coder, taken from `Coder.capsule`.
 *
 *     const pacnc_coder *coder = PyCapsule_GetPointer(capsule, PACNC_CAPSULE);
 *
 * The pointer lives as long as the capsule. Later versions only add members at the end, so check
 * that `version` is at least the PACNC_VERSION you compiled with. */
#ifndef PACNC_H
#define PACNC_H

#include <stddef.h>
#include <stdint.h>

#define PACNC_VERSION 1
#define PACNC_CAPSULE "pacnc.coder"

typedef struct pacnc_coder {
    uint32_t version, inputs, outputs;
    const int32_t *widths; /* strips in each input, then in each output */
    /* Buffer i holds widths[i] * strip_bytes bytes, and no output overlaps another buffer. A NULL
     * input counts as zero. Needs no GIL and is thread-safe. Returns 0, or -1 if memory ran out. */
    int (*apply)(const struct pacnc_coder *coder, const uint8_t *const *inputs,
                 uint8_t *const *outputs, size_t strip_bytes);
    const void *state;
} pacnc_coder;

#endif
