"""The method for binary cyclic codes, which visits one coset in each orbit of the shift."""

import math

from ..._kernels.orbits import Orbits
from .form import Form
from .result import Radius

_LARGEST = 3 << 23  # bytes; past the caches, scattered reads lose to the table's streams


class OrbitSearch:
    """At most a second or two, so it needs neither chunks nor a checkpoint."""

    def __init__(self, form: Form, generator: int) -> None:
        self.form, self.kernel = form, Orbits(generator, form.length)
        size = self.kernel.size
        self.memory = size + 8 * form.length * math.isqrt(size)
        self.seconds = size * (1e-7 if size > 1 << 20 else 5e-8)

    @classmethod
    def of(cls, form: Form) -> "OrbitSearch | None":
        """None unless the code is binary, cyclic and no direct sum, with a table that is small enough."""
        r, checks = form.redundancy, form.checks
        if form.ring.size != 2 or not (1 < r <= 40 and form.dimension > 1) or form.pivots[-1] != r - 1:
            return None
        # Column j is then x^j modulo the generator, and x^n is 1.
        columns = form.ring.numbers(checks.T)
        generator = int(columns[r]) | 1 << r
        following = columns << 1 ^ (columns >> r - 1) * generator
        exponents = (i for i in range(r + 1) if generator >> i & 1)
        if following[-1] != 1 or (following[:-1] != columns[1:]).any() or math.gcd(*exponents) > 1:
            return None
        search = cls(form, generator)
        return search if 0 < search.memory <= _LARGEST else None

    def radius(self) -> Radius:
        counts, deepest = self.kernel.search()
        witness = tuple(deepest >> i & 1 for i in range(self.form.redundancy)) + (0,) * self.form.dimension
        return Radius(len(counts) - 1, len(counts) - 1, witness, tuple(counts), "orbits")
