"""Answers worked out from the definitions, with none of pacnc's algebra."""

import itertools
from functools import cache

import galois
import networkx as nx
import numpy as np


@cache
def tables(ring):
    """The addition and multiplication tables of "GF(q)" or "Z256"."""
    size = int(ring.strip("GFZ()"))
    elements = np.arange(size)
    if ring == "Z256" or galois.is_prime(size):
        return (elements[:, None] + elements) % size, elements[:, None] * elements % size
    x = galois.GF(size, compile="python-calculate").elements
    return np.array(x[:, None] + x, int), np.array(x[:, None] * x, int)


def matmul(ring, a, b):
    add, times = tables(ring)
    total = np.zeros((len(a), np.shape(b)[1]), int)
    for column, row in zip(np.transpose(a), b, strict=True):
        total = add[total, times[np.asarray(column, int)[:, None], np.asarray(row, int)]]
    return total


def all_vectors(ring, length):
    return np.array(list(itertools.product(range(len(tables(ring)[0])), repeat=length)), int)


def span(ring, rows):
    return np.unique(matmul(ring, all_vectors(ring, len(rows)), rows), axis=0)


def distance(vector, words):
    return int((words != np.asarray(vector)).sum(axis=1).min())


def coset_weights(ring, words):
    counts = np.bincount([distance(vector, words) for vector in all_vectors(ring, words.shape[1])])
    return tuple(counts // len(words))


def multiply(ring, table, terms, symbols):
    """Coordinate h of each symbol, along the last axis, goes to g·h, scaled."""
    add, times = tables(ring)
    total = np.zeros(np.shape(symbols), int)
    for g, scalar in terms:
        total[..., table[g]] = add[total[..., table[g]], times[scalar, np.asarray(symbols, int)]]
    return total


def edge_symbols(code, messages, failed=()):
    """What each port carries, given each message's symbols."""
    network, carried = code.network, dict(messages)
    for node in nx.topological_sort(nx.MultiDiGraph(list(network.edges))):
        for edge in (e for e, (tail, _) in enumerate(network.edges) if tail == node):
            carried[edge] = combine(
                code, node, {} if edge in failed else code.encoding.get(edge, {}), carried
            )
    return carried


def combine(code, node, rule, carried):
    ring, total = code.ideal.ring, np.zeros(np.shape(next(iter(carried.values()))), int)
    for port, coefficient in rule.items():
        assert (code.network.edges[port][1] if isinstance(port, int) else code.network.sources[port]) == node
        total = tables(ring)[0][
            total, multiply(ring, code.ideal.group.table, coefficient.terms, carried[port])
        ]
    return total


def impulses(code):
    """Each message in turn runs through a basis of the ideal."""
    sources, basis = code.network.sources, code.ideal.basis
    return {m: np.concatenate([basis * (m == other) for other in sources]) for m in sources}


def decodes(code):
    carried = edge_symbols(code, impulses(code))
    return all(
        np.array_equal(combine(code, sink, code.decoding.get((sink, m), {}), carried), carried[m])
        for sink, wanted in code.network.demands.items()
        for m in wanted
    )


def determined(code, sink, failed):
    """Whether no non-zero demand of the sink goes with all-zero arrivals. Tries every set of messages."""
    ring, carried = code.ideal.ring, edge_symbols(code, impulses(code), failed)
    arrived = np.hstack([carried[port] for port in code.network.inputs(sink)])
    wanted = np.hstack([carried[message] for message in code.network.demands[sink]])
    mixes = all_vectors(ring, len(arrived))
    return not matmul(ring, mixes[~matmul(ring, mixes, arrived).any(axis=1)], wanted).any()


def strips_of(buffer, width):
    """A sliced buffer as [strip, byte]."""
    data = np.frombuffer(buffer, np.uint8)
    whole = len(data) // (64 * width) * 64 * width
    head = data[:whole].reshape(-1, width, 64).swapaxes(0, 1).reshape(width, whole // width)
    return np.hstack([head, data[whole:].reshape(width, (len(data) - whole) // width)])


def lanes_of(buffer, width, modulus):
    strips = np.ascontiguousarray(strips_of(buffer, width))
    lanes = np.unpackbits(strips, axis=1) if modulus == 2 else strips.view("u1" if modulus <= 256 else "<u2")
    return lanes.astype(np.int64)
