import io
import math

import networks
import numpy as np
import pytest

import pacnc
from pacnc import GilbertElliott, InputError
from pacnc._kernels.dispatch import available
from pacnc.engine import recovery
from pacnc.sim import simulation
from pacnc.sim.faults import Faults


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(simulation, "_BATCH_BYTES", 1 << 18)


@pytest.mark.parametrize("wire", ["full", "truncated", "compact"])
@pytest.mark.parametrize("ring", [2, 3, 4, 257, "Z256"])
def test_files_of_any_length_arrive(small_batches, tmp_path, rng, wire, ring):
    code = pacnc.design_code("combination:4,3", group="C5", ring=ring, dimension=4)
    for size, packet, threads in (
        (0, None, 1),
        (1, None, 1),
        (12_288, None, 1),
        (300_007, None, 3),
        (90_001, 1499, 2),
    ):
        (tmp_path / "in").write_bytes(data := rng.bytes(size))
        result = pacnc.run(
            code, tmp_path / "in", output_dir=tmp_path, wire=wire, packet_size=packet, threads=threads
        )
        assert result.recovered and result.payload_bytes == size
        assert all(sink.output.read_bytes() == data for sink in result.sinks.values())
    assert result.rate == (0.8 if wire == "full" else 1)
    assert result.packing_overhead == pytest.approx(
        {3: 21 * math.log2(3) / 32 - 1, 257: math.log2(257) / 8 - 1}.get(ring, 0)
    )


def test_sinks_get_their_own_share(tmp_path):
    network = pacnc.Network(
        [("s", "t"), ("s", "u"), ("s", "u")],
        dict.fromkeys("abc", "s"),
        {"t": ["b"], "u": ["c", "a"], "s": ["a"]},
    )
    result = pacnc.run(
        pacnc.design_code(network), io.BytesIO(b"aaaabbbbccccAABBC"), output_dir=tmp_path, packet_size=4
    )
    outputs = {name: sink.output.read_bytes() for name, sink in result.sinks.items()}
    assert outputs == {"t": b"bbbbBB", "u": b"aaaaccccAAC", "s": b"aaaaAA"}


def test_generated_data_does_not_depend_on_batches(tmp_path, monkeypatch):
    monkeypatch.setattr("pacnc.sim.source._POOL", 50_000)
    code, outputs = pacnc.design_code("butterfly"), []
    for batch in (1 << 17, 1 << 24):
        monkeypatch.setattr(simulation, "_BATCH_BYTES", batch)
        outputs.append(pacnc.run(code, size=300_001, output_dir=tmp_path).sinks["t0"].output.read_bytes())
    assert outputs[0] == outputs[1] and len(outputs[0]) == 300_001 and len(set(outputs[0][-9999:])) == 256


def test_xors_are_counted_per_payload_byte():
    assert (
        pacnc.run(pacnc.design_code("butterfly"), size=100).xors_per_byte == 1.5
    )  # three XORs, two messages


def test_taps_show_what_the_coders_would_send(tmp_path, rng):
    code, data = pacnc.design_code("butterfly"), rng.bytes(2 * 2 * 300)
    result = pacnc.run(
        code, data, output_dir=tmp_path, packet_size=300, wire="full", taps=[0, 1, 7, 2], fail_edges=[2]
    )
    first, second, mixed, failed = (np.fromfile(result.edges[edge].tap, np.uint8) for edge in (0, 1, 7, 2))
    source = pacnc.Codec(code, "full").encoder("s")
    assert np.array_equal(
        first, np.concatenate([source([data[i : i + 300], data[i + 300 : i + 600]])[0] for i in (0, 600)])
    )
    assert np.array_equal(mixed, first ^ second) and len(failed) == len(first) and not failed.any()
    assert (result.edges[2].lost, result.edges[3].lost, result.edges[2].packets) == (2, 0, 2)
    assert (result.sinks["t0"].output, result.sinks["t0"].delivered_fraction) == (None, 0)
    assert result.sinks["t1"].recovered and not (tmp_path / "t0.bin").exists()


def delivered(code, generations, **options):
    result = pacnc.run(code, size=generations * 64 * len(code.network.sources), packet_size=64, **options)
    return next(iter(result.sinks.values())).delivered_fraction


def test_delivery_on_a_line():
    assert delivered(pacnc.design_code(networks.line(7)), 40_000, loss=0.05) == pytest.approx(
        0.95**7, abs=0.008
    )


@pytest.mark.parametrize("ring", [2, 5, "Z256"])
def test_delivery_of_an_mds_code_is_the_binomial_tail(ring):
    code = pacnc.design_code(networks.parallel(6, 3), ring=ring, survive=3)
    tail = sum(math.comb(6, k) * 0.7**k * 0.3 ** (6 - k) for k in range(3, 7))
    assert delivered(code, 40_000, loss=0.3) == pytest.approx(tail, abs=0.005)


def test_bursts_have_the_mean_and_the_length_asked_for():
    faults = Faults([0, 1], 2, {0: GilbertElliott.with_mean(0.1, 8)}, [], 1)
    lost = np.concatenate([faults.draw(first, 1000) for first in range(0, 400_000, 1000)]).astype(int)
    bursts = (np.diff(lost[:, 0]) == 1).sum()
    assert lost.mean(axis=0) == pytest.approx([0.1, 0], abs=0.006) and lost.sum() / bursts == pytest.approx(
        8, abs=0.4
    )


@pytest.mark.parametrize("loss", [0.05, GilbertElliott(0.02, 0.3, 0.01, 0.9)])
def test_a_seed_fixes_the_results(monkeypatch, loss):
    code = pacnc.design_code(networks.layered(1, width=4, depth=2, messages=2), survive=1)

    def outcome(seed=7, **options):
        result = pacnc.run(code, size=300_000, packet_size=500, loss=loss, seed=seed, **options)
        return result.sinks, result.edges

    expected = outcome()
    assert outcome(8) != expected and all(0.5 < sink.delivered_fraction < 1 for sink in expected[0].values())
    monkeypatch.setattr(simulation, "_BATCH_BYTES", 1 << 16)
    monkeypatch.setattr(recovery, "_PATTERNS", 5)
    for name, wire in zip(available(), ["full", "truncated", "compact"], strict=False):
        monkeypatch.setenv("PACNC_BACKEND", name)
        assert outcome(threads=3, wire=wire) == expected


def test_a_sink_gets_the_generations_that_its_decoder_allows():
    code = pacnc.design_code(networks.layered(2, width=4, depth=2, messages=2), survive=1)
    result, codec = pacnc.run(code, size=200 * 128, packet_size=64, loss=0.15, seed=3), pacnc.Codec(code)
    edges = np.array(list(result.edges))
    lost = Faults(edges, len(code.network.edges), 0.15, [], 3).draw(0, 200)
    for name, sink in result.sinks.items():
        assert sink.lost_generations == sum(codec.decoder(name, edges[row > 0]) is None for row in lost) > 0


def test_the_cache_of_decoders_is_bounded(monkeypatch):
    monkeypatch.setattr(recovery, "_PATTERNS", 4)
    codec = pacnc.Codec(pacnc.design_code(networks.parallel(5, 2), survive=3))
    assert (
        all(codec.decoder("t", [a, b]) for a in range(5) for b in range(5))
        and len(codec._recovery._cache) == 4
    )


@pytest.mark.parametrize(
    "options",
    [
        {"loss": 1.5},
        {"loss": float("nan")},
        {"fail_edges": [9]},
        {"packet_size": 0},
        {"taps": [0]},
        {"wire": "wide"},
        {"seed": -1},
    ],
    ids=str,
)
def test_bad_options(options):
    with pytest.raises(InputError):
        pacnc.run(pacnc.design_code("butterfly"), **options)
