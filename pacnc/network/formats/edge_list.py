"""Edge lists as text or CSV: a link per line, and perhaps further columns."""

import csv
import re
import warnings
from collections import Counter

from ..._support import limits
from ..._support.errors import InputError, brief
from .builder import Attributes, Builder, number_or_text

Row = tuple[int, list[str]]

_DELIMITERS = ["\t", ";", ",", "|", " "]
_ENDS = [
    ("source", "target"), ("source", "destination"), ("source", "dest"), ("src", "dst"), ("src", "dest"),
    ("src", "tgt"), ("from", "to"), ("tail", "head"), ("origin", "destination"), ("start", "end"),
]  # fmt: skip
# These are also names that people give to nodes, so they head columns only if no link uses them.
_WEAK_ENDS = [("u", "v"), ("1", "2"), ("a", "b"), ("i", "j")]
_HEADING = 5  # lines of titles and header, at most
_LONGEST_LINE = 1 << 16
_QUOTED = re.compile(r'"[^"]*+"')


def _lines(text: str) -> list[tuple[int, str]]:
    limits.enforce(text.count("\n"), 4 * limits.EDGES, "the number of lines")
    limits.enforce(sum(map(text.count, _DELIMITERS)), limits.FILE_VALUES, "the number of values")
    lines: list[tuple[int, str]] = []
    for number, line in enumerate(text.replace("\xa0", " ").split("\n"), 1):
        limits.enforce(len(line), _LONGEST_LINE, "the length of a line")
        limits.enforce(len(lines) - _HEADING, limits.EDGES, "the number of links")
        if re.search("[#%/]", line):
            line = re.sub(
                r'("[^"]*+")|(?:^\s*+"?(?:#|%|//)|\s(?:#|//)(?=\s|$)|(?<=\s)#).*', lambda m: m[1] or "", line
            )
        if not re.match(r'\s*"?(?:#|sep=)', line) and line.strip(' \t,;|"'):
            lines.append((number, line))
    return lines


def _split(number: int, line: str, delimiter: str) -> list[str]:
    # What networkx writes after a link: a dict of attributes.
    ends, brace, data = line.partition(" {") if line.rstrip().endswith("}") else (line, "", "")
    try:
        text = ends.replace("\t", " ").strip() if delimiter == " " else ends
        cells = [
            cell.strip() for cell in next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
        ]
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    while cells and not cells[-1]:
        cells.pop()
    return [*cells, "{" + data] if brace else cells


def _rows(lines: list[tuple[int, str]]) -> list[Row]:
    sample = [_QUOTED.sub("x", re.sub(r" \{.*\}\s*$", "", line)).strip(" \t") for _, line in lines[-200:]]
    shares = {d: sum(d in line for line in sample) for d in _DELIMITERS}
    if not all("\t" in line for line in sample[-max(len(sample) - 2, 1) :]):
        shares["\t"] = 0  # tabs here and spaces there: any white space separates
    if all(re.search(r"[,;]", line) and not re.search(r"[^\s,;]\t+[^\s,;]", line) for line in sample[-3:]):
        shares["\t"] = 0  # tabs beside commas are only padding
    delimiter = next((d for d in _DELIMITERS if 2 * shares[d] >= len(sample)), " ")
    return [(number, _split(number, line, delimiter)) for number, line in lines]


def _header(row: list[str], used: set[str]) -> tuple[int, int] | None:
    """The columns of a link's two ends, if the row names them."""
    words = [re.sub(r"[\W_]|node|vertex|router|column|col|id$|name$", "", cell.lower()) for cell in row]
    for first, second in _ENDS + _WEAK_ENDS:
        if first in words and second in words:
            columns = words.index(first), words.index(second)
            bare = any(row[c].lower() == words[c] for c in columns) and first != "u"
            weak = (first, second) in _WEAK_ENDS
            if not (any(row[c] in used for c in columns) and (weak or len(row) == 2)) and not (weak and bare):
                return columns
    return None


def parse(text: str) -> Builder:
    rows = _rows(_lines(text))
    if not rows:
        raise InputError("the file holds no links")
    columns, names = (0, 1), []
    for i, (_, row) in enumerate(rows[:_HEADING]):
        if found := _header(row, {cell for _, later in rows[i + 1 :] for cell in later}):
            columns, names = found, [name.lower() for name in row]
            _skip(rows[:i])
            rows = rows[i + 1 :]
            break
    else:
        rows = _without_title(rows)
    builder = Builder()
    for number, row in rows:
        if len(row) == 3 and row[1] in ("--", "->", "-"):
            builder.directed |= row[1] == "->"
            row = row[::2]
        if len(row) <= max(columns) or not all(row[c] for c in columns):
            raise InputError(f"line {number}: a link needs two nodes, not {brief(' '.join(row))}")
        builder.link(
            row[columns[0]], row[columns[1]], _attributes(number, row, columns, names), f"line {number}"
        )
        for column in columns:
            builder.touch(row[column], {})
    return builder


def _without_title(rows: list[Row]) -> list[Row]:
    """Leading rows go if they share no node with the links below and are not shaped like them."""

    def shape(row: list[str]) -> tuple[bool, ...]:
        return tuple(isinstance(number_or_text(cell), str) for cell in row)

    for _ in range(min(len(rows) - 1, _HEADING)):
        first, shapes = rows[0][1], Counter(shape(row) for _, row in rows[1:])
        usual, count = shapes.most_common(1)[0]
        if {cell for _, row in rows[1:] for cell in row[:2]} & set(
            first[:1] if len(first) < 2 else first[:2]
        ):
            break
        if len(first) > 1 and (
            shape(first) == usual or not any(shape(first)) or (len(first) == len(usual) and count < 2)
        ):
            break
        _skip(rows[:1])
        rows = rows[1:]
    return rows


def _skip(titles: list[Row]) -> None:
    for number, row in titles:
        if len(row) > 1:
            warnings.warn(f"line {number}, {brief(' '.join(row))}, is taken as a title", stacklevel=2)


def _attributes(number: int, row: list[str], columns: tuple[int, int], names: list[str]) -> Attributes:
    if row[-1].startswith("{") and len(row) > 2:
        pairs = re.findall(r"""["'](\w+)["']:\s*["']?([^,"'}]*)""", row[-1])
        return {key: number_or_text(value.strip()) for key, value in pairs}
    if names:
        if len(row) > len(names):
            raise InputError(f"line {number}: {len(row)} columns, but the header has {len(names)}")
        return {names[i]: number_or_text(cell) for i, cell in enumerate(row) if cell and i not in columns}
    values = [number_or_text(cell.replace(",", ".")) for cell in row[2:]]
    if values and isinstance(values[0], str) and values[0]:
        raise InputError(
            f"line {number}: {brief(row[2])} is neither a node nor a capacity; quote names that hold spaces, "
            "or add a header such as source,target"
        )
    return {"capacity": values[0]} if values and values[0] != "" else {}
