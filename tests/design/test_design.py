import itertools
import random

import networks
import numpy as np
import oracle
import pytest

import pacnc
from pacnc import GroupAlgebra, InputError, NoSolutionError, UndecidedError, design_code


def network_named(name):
    return getattr(networks, name)() if hasattr(networks, name) else pacnc.read_network(name)


@pytest.mark.parametrize(
    ("name", "ring", "group", "dimension", "degree"),
    [
        ("combination:17,2", 2, "C5", 4, 2),
        ("combination:6,3", 2, "C3", 2, 1),
        ("combination:10,3", 2, "C7", 3, 1),
        ("combination:6,4", 2, "C15", 4, 1),
        ("combination:6,4", 2, "C15", 8, 3),
        ("combination:6,4", 2, "C15", 12, 6),
        ("combination:5,2", 2, "C15", 14, 7),
        ("combination:5,3", 2, "C37", 36, 18),
        ("combination:4,2", 2, "C101", 100, 50),
        ("two_unicast", 2, "C7", 3, 1),
        ("two_unicast", "Z256", "C5", 4, 1),
        ("fano", 2, "C3", 2, 1),
        ("fano", 2, "A4", 7, 12),
        ("non_fano", 3, "C4", 3, 2),
        ("m_network", 2, "S3", 4, 2),
        ("m_network", 2, "S3xC2", 8, 4),
        ("combination:5,2", 2, "S3", 4, 2),
        ("combination:3,2", 2, "C2xC2xC2", 4, 2),
        ("combination:5,2", 2, "C3xC3", 4, 2),
        ("combination:5,2", 2, "C6", 4, 2),
        ("butterfly", 2, "C2^6", 22, 1),
        ("combination:6,4", 3, "C5", 4, 3),
        ("combination:6,4", 4, "C5", 4, 3),
        ("combination:6,4", "Z256", "C5", 4, 4),
    ],
)
def test_codes_are_found_and_carry_bytes(rng, tmp_path, name, ring, group, dimension, degree):
    code = design_code(network_named(name), group=group, ring=ring, dimension=dimension)
    assert code.ideal.dimension == dimension and max(code.encoding_degree, code.decoding_degree) <= degree
    assert oracle.decodes(code) and pacnc.run(code, rng.bytes(20_001)).recovered


@pytest.mark.parametrize(
    ("name", "ring", "group", "dimension"),
    [
        ("fano", 3, "C4", 3),
        ("non_fano", 2, "C3", 2),
        ("non_fano", 2, "S3", 4),
        ("non_fano", "Z256", "C3", 2),
        ("m_network", 2, "C3", 2),
        ("combination:6,2", 2, "C3", 2),
        ("combination:18,2", 2, "C5", 4),
        ("combination:4,2", 2, "C2xC2xC2", 4),
        ("combination:4,2", 2, "D32", 30),
    ],
)
def test_proofs_that_there_is_none(name, ring, group, dimension):
    with pytest.raises(NoSolutionError):
        design_code(network_named(name), group=group, ring=ring, dimension=dimension)


def test_running_out_of_time_is_not_a_no():
    with pytest.raises(UndecidedError):
        design_code(networks.non_fano(), group="C37", dimension=36, time_limit=0.3)


def solvable_by_brute_force(mixes, sinks, q):
    ring, units = f"GF({q})", dict(zip("abc", np.eye(3, dtype=int), strict=True))
    lines = [
        [v for v in oracle.all_vectors(ring, len(feeds)) if v.any() and v[v > 0][0] == 1]
        for feeds in mixes.values()
    ]
    for choice in itertools.product(*lines):
        carried = dict(units)
        for (mix, feeds), scalars in zip(mixes.items(), choice, strict=True):
            carried[mix] = scalars @ [carried[x] for x in feeds] % q
        spans = (oracle.all_vectors(ring, len(hears)) @ [carried[x] for x in hears] % q for hears, _ in sinks)
        if all(
            oracle.distance(units[m], span) == 0
            for span, (_, wants) in zip(spans, sinks, strict=True)
            for m in wants
        ):
            return True
    return False


@pytest.mark.parametrize("q", [2, 3])
def test_random_demands_against_brute_force(q):
    rng, verdicts = random.Random(q), []
    for _ in range(60):
        mixes = {"x": "abc", "y": rng.sample("abcx", 2), "z": rng.sample("abcxy", 2)}
        sinks = [
            (rng.sample("xyz", 2) + rng.sample("abc", rng.randint(0, 1)), rng.choice("abc")) for _ in range(4)
        ]
        try:
            verdicts.append(
                oracle.decodes(design_code(networks.bottlenecks(mixes, sinks), group="C1", ring=q))
            )
        except NoSolutionError:
            verdicts.append(False)
        assert verdicts[-1] == solvable_by_brute_force(mixes, sinks, q)
    assert 5 < sum(verdicts) < 55


@pytest.mark.parametrize("seed", range(8))
def test_multicast_is_deterministic_and_needs_no_more_field_than_sinks(seed):
    network = networks.layered(seed, width=8, fan_in=4, messages=4)
    code = design_code(network, group="C7", dimension=6)
    assert oracle.decodes(code) and code == design_code(network, group="C7", dimension=6)


def test_a_bounded_encoding_degree():
    options = {"group": "C5", "dimension": 4, "max_encoding_degree": 1}
    code = design_code("combination:7,2", **options)
    assert code.encoding_degree == 1 and oracle.decodes(code)
    with pytest.raises(NoSolutionError, match="degree at most 1"):
        design_code("combination:8,2", **options)


@pytest.mark.parametrize(
    ("network", "survive"),
    [
        (networks.parallel(3, 2), 1),
        (networks.parallel(5, 2), 3),
        (networks.layered(1, width=4, depth=2, messages=2), 1),
        (networks.bottlenecks({"x": "ab", "y": "ab"}, [("xybb", "a"), ("xyaa", "b")]), 1),
        (networks.bottlenecks({"x": "ab"}, [("xa", "a"), ("bb", "b")]), 1),
    ],
)
def test_surviving_failures(network, survive):
    code = design_code(network, survive=survive)
    for failed in itertools.combinations(range(len(network.edges)), survive):
        assert all(oracle.determined(code, sink, failed) for sink in network.demands)
        assert pacnc.run(code, size=5000, fail_edges=failed).recovered


def test_a_small_cut_is_named():
    with pytest.raises(
        NoSolutionError, match=r"min-cut to sink 't' is 2, too small for 3 messages.*edge 1 \(s -> t\)"
    ):
        design_code(networks.parallel(2, 3))
    with pytest.raises(NoSolutionError, match=r"1 to spare.*edge 0.*edge 1"):
        design_code(networks.parallel(2, 2), survive=1)


def test_what_pacnc_chooses():
    chosen = [design_code(name).ideal for name in ("butterfly", "combination:6,4", "combination:12,2")]
    assert [(ideal.group.name, ideal.dimension) for ideal in chosen] == [("C3", 2), ("C7", 3), ("C5", 4)]
    assert design_code("combination:6,4", group="C15", dimension=4).ideal.degree == 1
    assert design_code("butterfly", group="C2^3", dimension=4).ideal.degree == 2
    assert design_code("combination:6,4", dimension=10).ideal.group.name == "C11"


def test_contradictory_requests():
    with pytest.raises(InputError, match="no ideal of dimension 3"):
        design_code("butterfly", group="C5", dimension=3)
    with pytest.raises(InputError, match="non-zero"):
        design_code("butterfly", GroupAlgebra("C5").ideal([]))
