"""Tables, progress bars and the summaries that several commands share."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import pacnc


class Answer(NamedTuple):
    record: dict[str, Any]  # for --json
    lines: list[str]
    status: int = 0


def printable(text: str) -> str:
    """A name from a file must not steer the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def table(rows: Sequence[Sequence[object]]) -> list[str]:
    cells = [["-" if cell is None else str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in cells
    ]


def labelled(label: str, text: object) -> str:
    return f"{label:<12}{text}"


def speed(bytes_per_second: float) -> str:
    return (
        f"{bytes_per_second / 1e9:.2f} GB/s"
        if bytes_per_second >= 1e9
        else f"{bytes_per_second / 1e6:.1f} MB/s"
    )


@contextmanager
def progress_bar(*, counting_bytes: bool = False) -> Iterator[Callable[[float, float], None] | None]:
    """On a terminal, and only once the work has gone on for a moment."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    plain = None if counting_bytes else "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(delay=0.5, leave=False, unit="B", unit_scale=True, bar_format=plain) as bar:

        def show(done: float, total: float) -> None:
            bar.total = float(total) or None
            bar.update(done - bar.n)

        yield show


def describe(code: pacnc.NetworkCode, *, undirected: bool = False) -> Answer:
    ideal, network, bound = code.ideal, code.network, code.ideal.degree_bounds(0.2)
    record: dict[str, Any] = {
        "group": ideal.group.name,
        "ring": ideal.ring,
        "classes": ideal.classes,
        "dimension": ideal.dimension,
        "rate": ideal.rate,
        "messages": len(network.sources),
        "encoding_degree": code.encoding_degree,
        "decoding_degree": code.decoding_degree,
        "degree_bound": bound.upper,
        "degree_exact": bound.exact,
    }
    lines = [labelled("network", str(network).removeprefix("network of "))]
    if undirected:
        record |= {"min_cut": network.min_cut(), "undirected_min_cut": network.min_cut(directed=False)}
        lines.append(
            labelled(
                "min-cut",
                f"{record['min_cut']} as oriented; the undirected bound is {record['undirected_min_cut']}",
            )
        )
    fields = ", ".join(dict.fromkeys(ideal.fields))
    classes = "" if ideal.classes is None else f", classes {','.join(map(str, ideal.classes))}"
    lines += [
        labelled(
            "ideal",
            f"dimension {ideal.dimension} in {ideal.ring}[{ideal.group}]{classes}, over {fields}",
        ),
        labelled("rate", f"{ideal.dimension}/{ideal.group.order} on the full wire"),
        labelled(
            "degree",
            f"{code.encoding_degree} to encode, {code.decoding_degree} to decode; the ideal's is {bound}",
        ),
    ]
    return Answer(record, lines)
