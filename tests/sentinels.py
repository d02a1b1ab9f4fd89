import numpy as np


class Guarded:
    """A buffer at a chosen misalignment, between bytes that nothing may touch."""

    def __init__(self, size, offset=0):
        self.memory = np.full(size + 256, 0xA5, np.uint8)
        self.start = 64 + -self.memory.ctypes.data % 64 + offset
        self.data = self.memory[self.start : self.start + size]

    def intact(self):
        rest = np.delete(self.memory, slice(self.start, self.start + len(self.data)))
        return bool((rest == 0xA5).all())
