"""What is known of a covering radius without a search."""

import math

import numpy as np

from .form import Form
from .result import Radius


def closed_form(form: Form) -> Radius | None:
    """The radius of an indecomposable code with one check, or of a repetition code."""
    ring, n = form.ring, form.length
    if form.redundancy == 1:
        return Radius(1, 1, tuple(form.member(np.ones(1, np.uint16)).tolist()), (1, ring.size - 1), "parity")
    if form.dimension != 1 or not (ring.is_field or (form.generator % ring.prime).all()):
        return None
    # The deepest vector agrees with every codeword about equally often.
    witness = tuple(int(ring.scale(form.generator[:, i], i % ring.size)[0]) for i in range(n))
    radius = n - math.ceil(n / ring.size)
    return Radius(radius, radius, witness, _repetition_cosets(n, ring.size, radius), "repetition")


def _repetition_cosets(n: int, q: int, radius: int) -> tuple[int, ...] | None:
    if q == 2:
        return tuple(math.comb(n, w) // (2 if 2 * w == n else 1) for w in range(radius + 1))
    if n > 48:
        return None

    def joined(a: list[int], b: list[int]) -> list[int]:
        return [sum(math.comb(m, i) * a[i] * b[m - i] for i in range(m + 1)) for m in range(n + 1)]

    def words(most: int) -> int:
        """Of length n, with no letter more than `most` times."""
        letter, total = [int(m <= most) for m in range(n + 1)], [1] + [0] * n
        for bit in bin(q)[2:]:
            total = joined(total, total)
            total = joined(total, letter) if bit == "1" else total
        return total[n]

    counts = [words(n - w) for w in range(radius + 1)] + [0]
    return tuple((counts[w] - counts[w + 1]) // q for w in range(radius + 1))


def simple_bounds(form: Form) -> Radius:
    """Below, the sphere-covering bound. Above, the redundancy and the two Norse bounds."""
    ring, n, q = form.ring, form.length, form.ring.size
    lower, ball, shell, cosets = 0, 1, 1, q**form.redundancy
    while ball < cosets:
        shell = shell * (n - lower) * (q - 1) // (lower + 1)
        lower, ball = lower + 1, ball + shell
    generator = form.generator
    uniform = int(np.count_nonzero((generator if ring.is_field else generator % ring.prime).any(axis=0)))
    upper = min(form.redundancy, n - math.ceil(uniform / q))
    holds_ones = q == 2 and not (form.checks.sum(axis=1) % 2).any()
    if holds_ones and len({column.tobytes() for column in generator.T}) == n:
        upper = min(upper, (n - math.isqrt(n - 1) - 1) // 2)
    return Radius(lower, upper)
