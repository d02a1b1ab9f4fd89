"""One node beside ISA-L's ec_encode_data, on the same buffers."""

import ctypes
from typing import NamedTuple

import numpy as np
from harness import (
    addresses,
    isal,
    isal_tables,
    l1_bytes,
    loops,
    pointer,
    race,
    random_bytes,
    require,
    size_t,
)

import pacnc


class Shape(NamedTuple):
    order: int
    inputs: int
    outputs: int
    degree: int

    def __str__(self):
        return f"C{self.order} {self.inputs}->{self.outputs} degree {self.degree}"


SHAPES = [
    Shape(*shape)
    for shape in [
        (5, 4, 2, 1), (5, 4, 2, 2), (11, 2, 1, 1), (11, 4, 1, 1), (11, 4, 2, 1), (11, 10, 4, 1),
        (11, 4, 4, 5), (15, 4, 1, 3), (15, 4, 1, 6),
    ]
]  # fmt: skip
STREAM_BYTES = 32 << 20


def relay(shape, wire="full"):
    """A coder whose every coefficient is a random sum of `degree` shifts, and those shifts."""
    rng, algebra = np.random.default_rng(1), pacnc.GroupAlgebra(f"C{shape.order}")
    shifts = [
        [rng.permutation(shape.order)[: shape.degree] for _ in range(shape.inputs)]
        for _ in range(shape.outputs)
    ]
    edges = [("s", "v")] * shape.inputs + [("v", "w")] * shape.outputs + [("s", "t")]
    network = pacnc.Network(edges, {f"m{i}": "s" for i in range(shape.inputs)}, {"t": ["m0"]})
    encoding = {i: {f"m{i}": 1} for i in range(shape.inputs)} | {len(edges) - 1: {"m0": 1}}
    for edge, row in enumerate(shifts, shape.inputs):
        encoding[edge] = {i: sum(map(algebra.group_element, chosen)) for i, chosen in enumerate(row)}
    ideal = algebra.ideal_from_classes([1, 3, 7] if shape.order == 15 else [1])
    return pacnc.Codec(pacnc.NetworkCode(network, ideal, encoding), wire).encoder("v"), shifts


def products():
    """The multiplication table of GF(256), from its polynomial."""
    table, multiples = np.zeros((256, 256), np.uint16), np.arange(256, dtype=np.uint16)
    for bit in range(8):
        table[(np.arange(256) >> bit & 1) == 1] ^= multiples
        multiples = multiples << 1 ^ (multiples >> 7) * np.uint16(0x11D)
    return table.astype(np.uint8)


class NodeCase:
    """Edges are as long as fits three quarters of L1, up to 4 KiB; or 32 MiB when streaming."""

    def __init__(self, shape, *, stream=False, avx2=False):
        block, rng = 64 * shape.order, np.random.default_rng(2)
        room = min(3 * l1_bytes() // 4 // (shape.inputs + shape.outputs), 4096)
        self.shape, self.length = shape, max((STREAM_BYTES if stream else room) // block, 1) * block
        self.times = 1 if stream else 2000
        buffers = random_bytes(rng, shape.inputs + shape.outputs, self.length)
        self.inputs, self.outputs = buffers[: shape.inputs], buffers[shape.inputs :]
        self.pointers = addresses(self.inputs), addresses(self.outputs)
        self.coder, self.shifts = relay(shape)
        self.capsule = self.coder.capsule
        unwrap = ctypes.PYFUNCTYPE(pointer, ctypes.py_object, ctypes.c_char_p)(
            ("PyCapsule_GetPointer", ctypes.pythonapi)
        )
        self.interface = pointer(unwrap(self.capsule, b"pacnc.coder"))
        self.matrix = rng.integers(2, 256, (shape.outputs, shape.inputs))
        self.tables = isal_tables(self.matrix, avx2=avx2)
        self.encode = isal().ec_encode_data_avx2 if avx2 else isal().ec_encode_data

    def pacnc(self):
        loops().repeat_pacnc(
            self.interface, *self.pointers, size_t(self.length // self.shape.order), size_t(self.times)
        )

    def isal(self):
        counts = self.length, self.shape.inputs, self.shape.outputs
        loops().repeat_isal(
            self.encode, *counts, pointer(self.tables.ctypes.data), *self.pointers, size_t(self.times)
        )

    def check(self):
        self.pacnc()
        strips = self.inputs.reshape(self.shape.inputs, -1, self.shape.order, 64)
        for output, row in zip(self.outputs, self.shifts, strict=True):
            rest = output.reshape(strips[0].shape).copy()
            for edge, chosen in zip(strips, row, strict=True):
                for shift in chosen:
                    rest ^= np.roll(edge, shift, axis=1)
            require(not rest.any(), f"pacnc on {self.shape}")
        self.isal()
        table = products()
        for output, row in zip(self.outputs, self.matrix, strict=True):
            rest = output.copy()
            for edge, coefficient in zip(self.inputs, row, strict=True):
                rest ^= table[coefficient][edge]
            require(not rest.any(), f"ISA-L on {self.shape}")

    def measure(self):
        """Speeds are of input bytes. The share is of what a loop that only loads achieves."""
        self.check()
        size = self.inputs.size // 512 * 512
        reader = getattr(loops(), f"read_{pacnc.backend()}")

        def read():
            reader(pointer(self.inputs.ctypes.data), size_t(size), size_t(self.times))

        seconds = race({"pacnc": self.pacnc, "isal": self.isal, "read": read}, 7 if self.times == 1 else 25)
        if self.times == 1:
            moved = self.inputs.size + self.outputs.size
        else:
            program = self.coder._program
            moved = (
                (program.traffic[0] if program.native else program.terms) * self.length // self.shape.order
            )
        return {
            "ratio": seconds["isal"] / seconds["pacnc"],
            "edge_bytes": self.length,
            "pacnc_gb_s": self.inputs.size * self.times / seconds["pacnc"] / 1e9,
            "isal_gb_s": self.inputs.size * self.times / seconds["isal"] / 1e9,
            "load_gb_s": size * self.times / seconds["read"] / 1e9,
            "bandwidth_share": moved / seconds["pacnc"] / (size / seconds["read"]),
        }
