from .native cimport pacnc_kernels


cdef const pacnc_kernels *active() except NULL
