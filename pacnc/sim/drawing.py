"""Draws a network with its coefficients."""

import statistics
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from .._support import limits
from .._support.text import PathLike
from ..code.network_code import NetworkCode
from ..code.transfer import Rule
from ..network.network import Network
from .figure import figure

_MOST_EDGES = 1000


def draw(code: NetworkCode, path: PathLike) -> None:
    """Writes a .png, .svg or .pdf. Each used edge shows its number, and its rule unless it only forwards."""
    network = code.network
    limits.enforce(len(network.edges), _MOST_EDGES, "the number of edges to draw")
    places = _places(network)
    widest = max(Counter(x for x, _ in places.values()).values())
    depth = max(x for x, _ in places.values()) + 1
    with figure(Path(path), min(max(2.3 * depth + 1, 7), 50), min(max(0.75 * widest + 1, 4), 50)) as drawing:
        axes = drawing.subplots()
        copies = Counter[tuple[str, str]]()
        for edge, ends in enumerate(network.edges):
            (x0, y0), (x1, y1) = places[ends[0]], places[ends[1]]
            # Parallel edges fan out, and long ones bend round the nodes between.
            bend = 0.12 * ((copies[ends] + 1) // 2) * (-1) ** copies[ends] + 0.04 * (x1 - x0 > 1) * (
                1 if y0 + y1 >= 0 else -1
            )
            copies[ends] += 1
            _edge(axes, (x0, y0), (x1, y1), bend, edge, code.encoding.get(edge))
        for node, (x, y) in places.items():
            held = [message for message, at in network.sources.items() if at == node]
            note = f"\nhas {_listed(held)}" if held else ""
            note += f"\nwants {_listed(list(network.demands[node]))}" if node in network.demands else ""
            colour = "#cde8c9" if held else "#fbdcb4" if note else "#e8eef7"
            box = {"boxstyle": "round,pad=0.35", "facecolor": colour, "edgecolor": "#555555"}
            axes.text(x, y, _plain(node) + note, ha="center", va="center", fontsize=8, bbox=box, zorder=5)
        axes.set(xlim=(-0.4, depth - 0.6), ylim=(-0.55, 0.55), title=f"Code on the {code.ideal}")
        axes.set_axis_off()


def _edge(
    axes: Any, start: tuple[float, float], end: tuple[float, float], bend: float, edge: int, rule: Rule | None
) -> None:
    def at(t: float) -> tuple[float, float]:
        return start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1]) + 4 * bend * t * (1 - t)

    coded = rule is not None and list(rule.values()) != [1]
    colour = "#c0392b" if coded else "#555555" if rule else "#d5d5d5"
    axes.plot(
        *zip(*(at(i / 16) for i in range(17)), strict=True),
        color=colour,
        linewidth=1.5 if coded else 0.8,
        zorder=1 + bool(rule),
    )
    if rule:
        axes.annotate(
            "", at(0.8), at(0.78), arrowprops={"arrowstyle": "-|>", "color": colour, "linewidth": 0.8}
        )
        terms = [
            ("" if c == 1 else f"({c})·" if c.weight > 1 else f"{c}·")
            + (f"e{p}" if isinstance(p, int) else _plain(p))
            for p, c in rule.items()
        ]
        shown = coded or isinstance(next(iter(rule)), str)
        lines = [" + ".join(terms[i : i + 2]) for i in range(0, len(terms), 2)]
        label = (
            f"e{edge}" + (" = " + "\n+ ".join(line[:70] + "…" * (len(line) > 70) for line in lines)) * shown
        )
        box = {"boxstyle": "square,pad=0.1", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
        axes.text(
            *at(0.5 if shown else 0.62),
            label,
            ha="center",
            va="center",
            fontsize=8 if shown else 6,
            color=colour,
            bbox=box,
            zorder=3 + shown,
        )


def _plain(name: str) -> str:
    return "".join(c if c.isprintable() else "?" for c in name[:24]) + "…" * (len(name) > 24)


def _listed(messages: list[str]) -> str:
    return ", ".join(map(_plain, messages)) if len(messages) <= 4 else f"{len(messages)} messages"


def _places(network: Network) -> dict[str, tuple[int, float]]:
    """Columns by longest path, and within one, by the mean height of each node's parents."""
    parents: dict[str, list[str]] = defaultdict(list)
    for tail, head in network.edges:
        parents[head].append(tail)
    column: dict[str, int] = {}
    columns = defaultdict(list)
    for node in network.nodes:
        column[node] = max((column[parent] + 1 for parent in parents[node]), default=0)
        columns[column[node]].append(node)
    places: dict[str, tuple[int, float]] = {}
    for x, nodes in sorted(columns.items()):
        nodes.sort(key=lambda node: -statistics.fmean([places[parent][1] for parent in parents[node]] or [0]))
        places |= {node: (x, 0.5 - (i + 0.5) / len(nodes)) for i, node in enumerate(nodes)}
    return places
