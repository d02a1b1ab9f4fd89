"""Computes the figures of Natarajan and Joy, "Permute & Add Network Codes via Group Algebras"."""

import itertools
import math

import pacnc


def rate_and_degree(group, classes, ring=2):
    ideal = pacnc.GroupAlgebra(group, ring).ideal_from_classes(classes)
    return f"{ideal.dimension}/{ideal.group.order}", ideal.degree


def light_sums(n, delta):
    """Sun et al.'s K_δ: the field elements that are sums of at most δ powers of a primitive n-th root."""
    algebra = pacnc.GroupAlgebra(f"C{n}")
    chosen = (terms for size in range(delta + 1) for terms in itertools.combinations(range(n), size))
    return len({algebra.fourier(sum(map(algebra.group_element, terms)))[1] for terms in chosen})


def units(n):
    return [j for j in range(1, n) if math.gcd(j, n) == 1]


def sun_sinks(n, delta):
    """The most sinks for which their Theorem 7 promises encoding degree δ."""
    order = len(pacnc.GroupAlgebra(f"C{n}").classes[1])
    return light_sums(n, delta) * order // len(units(n)) - 1


def network_with(sinks):
    """Two messages, and so many sinks that each see a different pair of relays."""
    full = next(n for m in itertools.count(2) if len((n := pacnc.combination(m, 2)).demands) >= sinks)
    demands = dict(itertools.islice(full.demands.items(), sinks))
    edges = [(tail, head) for tail, head in full.edges if head in demands or head not in full.demands]
    return pacnc.Network(edges, full.sources, demands)


def table_one():
    """Rows of (source, n, degree, rate, sinks), each with a real code for that many sinks."""
    ours = [("Example 5, M1", 15, [1, 3, 7]), ("Example 5, M2", 15, [1, 3]), ("Example 5, M3", 15, [1])]
    sun = "Sun et al., Theorem 7"
    ours += [(sun, 15, units(15)), ("Lemma 6", 7, [1, 3]), ("Lemma 7", 7, [1]), (sun, 7, units(7))]
    for source, n, classes in ours:
        ideal = pacnc.GroupAlgebra(f"C{n}").ideal_from_classes(classes)
        degree, sinks = (1, sun_sinks(n, 1)) if source == sun else (ideal.degree, ideal.guaranteed_sinks)
        code = pacnc.design_code(network_with(sinks), ideal, max_encoding_degree=degree)
        yield (source, n, degree, f"{ideal.dimension}/{n}", sinks), code


def figures():
    c15, c9, c3c3 = (pacnc.GroupAlgebra(name) for name in ("C15", "C9", "C3xC3"))
    shum_hou = pacnc.design_code("combination:6,4", group="C5", ring="Z256", dimension=4)
    bicyclic = c3c3.ideal_from_classes([3, 1])
    return {
        "Example 2: rate of the (6,4) code over Z256": pacnc.run(shum_hou, size=4096, wire="truncated").rate,
        "Example 3: the matrix of y in C3": pacnc.GroupAlgebra("C3").group_element(1).matrix().tolist(),
        "Example 4: classes of C15": c15.classes,
        "Example 4: l0, phi(15), t0": (
            len(c15.classes[1]),
            len(units(15)),
            sum(len(members) == len(c15.classes[1]) for members in c15.classes),
        ),
        "Example 5: rates and degrees": [rate_and_degree("C15", c) for c in ([1, 3, 7], [1, 3], [1])],
        "Example 5: annihilators": [
            str(c15.ideal_from_classes(c).annihilator.linear_code()) for c in ([1, 3, 7], [1, 3], [1])
        ],
        "Appendix B: generator of the annihilator": str(
            c15(c15.ideal_from_classes([1, 3, 7]).annihilator.basis[0])
        ),
        "Primes with primitive root 2": [rate_and_degree(f"C{n}", [1]) for n in (5, 11, 13)],
        "Lemma 7: simplex codes": [rate_and_degree(f"C{n}", [1]) for n in (7, 15, 31)],
        "K_1 for n = 7, 15, 31": [light_sums(n, 1) for n in (7, 15, 31)],
        "K_2 for n = 5, 9": [light_sums(n, 2) for n in (5, 9)],
        "Sinks at n = 31: Lemma 6, Sun et al.": (
            pacnc.GroupAlgebra("C31").ideal_from_classes(units(31)).guaranteed_sinks,
            sun_sinks(31, 1),
        ),
        "C9: dimensions": sorted({entry.dimension for entry in pacnc.catalogue(c9)}),
        "C9: least degree at a rate of 4/9 or more": min(
            e.degree for e in pacnc.catalogue(c9, min_dimension=4)
        ),
        "C3xC3: dimensions of the minimal ideals": [len(members) for members in c3c3.classes],
        "C3xC3: dimensions": sorted({entry.dimension for entry in pacnc.catalogue(c3c3)}),
        "C3xC3: the bicyclic code": (
            bicyclic.dimension,
            bicyclic.degree,
            str(bicyclic.annihilator.linear_code()),
        ),
        "Corollary 4: C5 and C7 over GF(3)": [rate_and_degree(f"C{n}", [1], 3) for n in (5, 7)],
    }


if __name__ == "__main__":
    for name, value in figures().items():
        print(f"{name}: {value}")
    print("\nTable I: source, n, degree, rate, sinks")
    for row, code in table_one():
        print(*row, f"({code})", sep="; ")
