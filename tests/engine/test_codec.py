import multiprocessing
import operator
import pickle
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache
from pathlib import Path

import networks
import numpy as np
import oracle
import pytest

import pacnc


@cache
def code_over(group, ring, dimension):
    return pacnc.design_code(
        networks.layered(3, width=4, depth=2), group=group, ring=ring, dimension=dimension
    )


def send(codec, network, messages):
    carried = dict(messages)
    for coder in filter(None, map(codec.encoder, network.nodes)):
        packets = coder([carried[port] for port in coder.inputs])
        carried.update(zip(coder.outputs, packets, strict=True))
    return carried


@pytest.mark.parametrize("wire", ["full", "truncated", "compact"])
@pytest.mark.parametrize(
    "algebra",
    [
        ("C15", 2, 8),
        ("S3", 2, 4),
        ("C37", 2, 36),
        ("C5", 3, 4),
        ("C5", 4, 4),
        ("C5", 9, 2),
        ("C7", "Z256", 6),
    ],
    ids=str,
)
def test_edges_carry_what_the_definition_says(backend, rng, algebra, wire):
    code = code_over(*algebra)
    codec, ideal, ring = pacnc.Codec(code, wire), code.ideal, code.ideal._regular.ring
    n, p, digits = ideal.group.order, ring.characteristic, ring.digits

    def symbols(buffer, count):
        lanes = oracle.lanes_of(buffer, count * digits, p).reshape(count, digits, -1)
        return np.einsum("cdl,d->lc", lanes, p ** np.arange(digits))

    data = {message: rng.bytes(777) for message in code.network.sources}
    messages = {message: codec.pack(content) for message, content in data.items()}
    carried = send(codec, code.network, messages)
    members = {
        m: oracle.matmul(ideal.ring, symbols(x, ideal.dimension), ideal.basis) for m, x in messages.items()
    }
    expected = oracle.edge_symbols(code, members)
    kept = {"full": range(n), "truncated": range(n - 1), "compact": ideal.information_set}[wire]
    for edge in code.encoding:
        assert len(carried[edge]) == codec.buffer_size(edge, 777)
        assert np.array_equal(symbols(carried[edge], len(kept)), expected[edge][:, kept])
    for decoder in map(codec.decoder, code.network.demands):
        assert [codec.unpack(x, 777) for x in decoder([carried[p] for p in decoder.inputs])] == list(
            data.values()
        )


@pytest.mark.parametrize("q", [2, 3, 5, 7, 25, 251, 257, 65521])
def test_any_bytes_pack_and_unpack(backend, rng, q):
    codec = pacnc.Codec(pacnc.design_code("butterfly", ring=q))
    for data in (b"", b"\xff", b"\xff" * 4099, rng.bytes(5001)):
        packed = codec.pack(data)
        assert codec.unpack(packed, len(data)) == data
        assert q == 2 or packed.view("u1" if q < 256 else "<u2").max(initial=0) < q


def test_the_truncated_wire_needs_a_zero_sum():
    with pytest.raises(pacnc.InputError, match="sum to zero"):
        pacnc.Codec(pacnc.design_code("butterfly", group="C3", dimension=3), "truncated")


@pytest.mark.parametrize("ring", [2, 3])
def test_a_decoder_exists_exactly_when_the_demands_are_determined(rng, ring):
    network = networks.layered(1, width=4, depth=2, messages=2)
    code = pacnc.design_code(network, ring=ring, survive=1)
    codec, data, outcomes = pacnc.Codec(code, "full"), [rng.bytes(99), rng.bytes(99)], set()
    for _ in range(25):
        lost = rng.permutation(len(network.edges))[:5].tolist()
        carried = dict(zip(network.sources, map(codec.pack, data), strict=True))
        for coder in filter(None, map(codec.encoder, network.nodes)):
            out = [bytearray(codec.buffer_size(edge, 99)) for edge in coder.outputs]
            coder.apply([carried[port] for port in coder.inputs], out)
            carried |= {e: None if e in lost else x for e, x in zip(coder.outputs, out, strict=True)}
        for sink in network.demands:
            decoder = codec.decoder(sink, lost)
            outcomes.add(bool(decoder))
            assert bool(decoder) == oracle.determined(code, sink, lost)
            assert (
                not decoder
                or [codec.unpack(x, 99) for x in decoder([carried[p] for p in decoder.inputs])] == data
            )
    assert outcomes == {True, False}


def test_threads_and_spawned_processes_share_a_coder(rng):
    coder = pacnc.Codec(code_over("C15", 2, 8), "full").encoder("s")
    batches = [[rng.bytes(8 * 3001) for _ in coder.inputs] for _ in range(16)]
    expected = [coder(batch) for batch in batches]
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(coder, batches * 8)), expected * 8)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert np.array_equal(pool.submit(operator.call, coder, batches[0]).result(), expected[0])
    decoder = pacnc.Codec(pacnc.design_code(networks.parallel(3, 2), survive=1)).decoder("t", [0])
    packets = [None, rng.bytes(10), rng.bytes(10)]
    assert np.array_equal(pickle.loads(pickle.dumps(decoder))(packets), decoder(packets))


def test_the_cython_example_builds_against_the_package(tmp_path):
    folder = shutil.copytree(Path(__file__).parents[2] / "examples" / "embed", tmp_path / "embed")
    subprocess.run([sys.executable, "setup.py", "-q", "build_ext", "--inplace"], cwd=folder, check=True)
    script = """
import gc, types, numpy as np, pacnc, relay
coder = pacnc.Codec(pacnc.design_code("butterfly")).encoder("c")
holder = types.SimpleNamespace(capsule=coder.capsule)
del coder; gc.collect()
a, b, out = np.random.default_rng(0).integers(256, size=(3, 9, 1500), dtype=np.uint8)
relay.mix(holder, a, b, out)
print((out == a ^ b).all())
"""
    assert subprocess.check_output([sys.executable, "-c", script], cwd=folder, text=True) == "True\n"
