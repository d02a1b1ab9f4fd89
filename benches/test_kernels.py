"""The kernels beside their peers, under pytest-benchmark: pytest benches"""

import pytest
from node_cases import SHAPES, NodeCase
from packed_cases import CASES, PackedCase


@pytest.mark.parametrize("side", ["pacnc", "isal"])
@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_node(benchmark, shape, side):
    case = NodeCase(shape)
    case.check()
    benchmark.group = str(shape)
    benchmark(getattr(case, side))


@pytest.mark.parametrize("side", ["pacnc", "numpy_bits", "numpy_tables", "numpy_words"])
@pytest.mark.parametrize("case", CASES, ids=" ".join)
def test_packed(benchmark, case, side):
    benchmark.group = " ".join(case)
    benchmark(PackedCase(*case).contenders()[side])
