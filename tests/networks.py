"""Small networks for the tests."""

import random

import pacnc


def bottlenecks(mixes, sinks):
    """Each mix is one edge fed by some messages or earlier mixes. Each sink is (what it hears, wants)."""
    messages = sorted({x for feeds in mixes.values() for x in feeds} - mixes.keys())
    edges = [(x, f"{mix}_in") for mix, feeds in mixes.items() for x in feeds]
    edges += [(f"{mix}_in", mix) for mix in mixes]
    edges += [(x, f"t{i}") for i, (hears, _) in enumerate(sinks) for x in hears]
    return pacnc.Network(
        edges, {m: m for m in messages}, {f"t{i}": list(w) for i, (_, w) in enumerate(sinks)}
    )


def two_unicast():
    return bottlenecks({"w": "ab"}, [("wb", "a"), ("wa", "b")])


def fano():
    """Solvable in characteristic 2 alone (Dougherty, Freiling and Zeger)."""
    return bottlenecks({"w": "ab", "x": "bc", "y": "wx", "z": "wc"}, [("ay", "c"), ("yz", "b"), ("zx", "a")])


def non_fano():
    """Solvable in odd characteristic alone."""
    sinks = [("zw", "c"), ("zx", "b"), ("zy", "a"), ("wxy", "c")]
    return bottlenecks({"z": "abc", "w": "ab", "x": "ac", "y": "bc"}, sinks)


def m_network():
    """Solvable with vectors of even dimension alone (Médard et al.)."""
    wishes = [first + second for first in "ab" for second in "cd"]
    edges = [("left", "p"), ("left", "q"), ("right", "q"), ("right", "r")]
    edges += [(relay, wish) for wish in wishes for relay in "pqr"]
    sources = {"a": "left", "b": "left", "c": "right", "d": "right"}
    return pacnc.Network(edges, sources, {wish: list(wish) for wish in wishes})


def parallel(edges, messages):
    names = [f"m{i}" for i in range(messages)]
    return pacnc.Network([("s", "t")] * edges, dict.fromkeys(names, "s"), {"t": names})


def line(length):
    return pacnc.Network([(i, i + 1) for i in range(length)], {"m": 0}, {length: ["m"]})


def layered(seed, width=5, depth=3, messages=3, fan_in=3):
    rng, names = random.Random(seed), [f"m{i}" for i in range(messages)]
    edges = [("s", f"0.{i}") for i in range(width)]
    for layer in range(depth):
        edges += [
            (f"{layer}.{j}", f"{layer + 1}.{i}")
            for i in range(width)
            for j in rng.sample(range(width), fan_in)
        ]
    return pacnc.Network(edges, dict.fromkeys(names, "s"), {f"{depth}.{i}": names for i in range(width)})
