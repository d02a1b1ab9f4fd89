"""Commands about ideals and covering radii."""

from argparse import Namespace

import pacnc

from .._support.output import refuse_overwrite
from .cluster import executor_at
from .printing import Answer, labelled, progress_bar, table

_FIELDS = (
    "dimension",
    "degree",
    "exact",
    "lower",
    "rate",
    "classes",
    "fields",
    "guaranteed_sinks",
    "frontier",
)


def ideals(arguments: Namespace) -> Answer:
    """list a group algebra's two-sided ideals, with rate and degree"""
    a, algebra = arguments, pacnc.GroupAlgebra(arguments.subject, arguments.ring)
    with progress_bar() as progress:
        entries = pacnc.catalogue(
            algebra,
            min_dimension=a.min_dimension,
            max_dimension=a.max_dimension,
            max_degree=a.max_degree,
            sinks=a.sinks,
            time_limit=a.time_limit,
            progress=progress,
        )
    entries = [entry for entry in entries if entry.frontier or not a.frontier]
    rows: list[list[object]] = [["classes", "rate", "degree", "sinks", "frontier", "components"]]
    for e in entries:
        parts = " ".join(
            f"{name}^{e.fields.count(name)}".removesuffix("^1") for name in dict.fromkeys(e.fields)
        )
        sinks = (
            e.guaranteed_sinks if e.guaranteed_sinks < 10**6 else f"≥2^{e.guaranteed_sinks.bit_length() - 1}"
        )
        degree = e.degree if e.exact else f"{e.lower}..{e.degree}"
        rows.append(
            [
                e.classes and ",".join(map(str, e.classes)),
                f"{e.dimension}/{algebra.group.order}",
                degree,
                sinks,
                "*" * e.frontier,
                parts,
            ]
        )
    open_count = sum(not entry.exact for entry in entries)
    footer = (
        f"{len(entries):,} ideals of {algebra}"
        + f"; {open_count:,} degrees are bounds, which --time-limit may settle" * bool(open_count)
    )
    record = {
        "group": algebra.group.name,
        "ring": algebra.ring,
        "ideals": [{key: getattr(e, key) for key in _FIELDS} for e in entries],
    }
    return Answer(record, [*table(rows), footer], 3 if open_count and a.time_limit is not None else 0)


def radius(arguments: Namespace) -> Answer:
    """find the covering radius of a linear code"""
    a = arguments
    refuse_overwrite(filter(None, [a.checkpoint]), [a.subject])
    code = pacnc.LinearCode(pacnc.read_matrix(a.subject, a.ring), a.ring, parity_check=a.parity_check)
    with progress_bar() as progress, executor_at(a.scheduler) as executor:
        found = code.covering_radius(
            method=a.method,
            time_limit=a.time_limit,
            memory_limit=a.memory_limit,
            threads=a.threads,
            executor=executor,
            checkpoint=a.checkpoint,
            progress=progress,
        )
    record = {
        key: getattr(found, key)
        for key in ("radius", "lower", "upper", "exact", "witness", "distribution", "method")
    }
    verdict = (
        f"{found} (exact, by {found.method})"
        if found.exact
        else f"{found}: bounds only, as the search is past its time or memory limit"
    )
    lines = [labelled("code", code), labelled("radius", verdict)]
    lines += [
        labelled(key, " ".join(map(str, values)))
        for key, values in (("witness", found.witness), ("cosets", found.distribution))
        if values
    ]
    return Answer(
        record | {"length": code.length, "dimension": code.dimension}, lines, 0 if found.exact else 3
    )
