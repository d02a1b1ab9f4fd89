"""GML, with the repeated labels and undeclared parallel links that real files have."""

import html
import re
from collections.abc import Iterator

from ..._support import limits
from ..._support.errors import InputError, brief
from .builder import Attributes, Builder, number_or_text

START = re.compile(r"(?i)(?:^|[ \t])graph\s*+\[", re.MULTILINE)
_TOKEN = re.compile(r'\n|(?:#|//).*|"[^"]*+"?|[\[\]]|[^\s\[\]",;]+')


def _tokens(text: str, start: int) -> Iterator[tuple[int, str]]:
    line = text.count("\n", 0, start) + 1
    for match in _TOKEN.finditer(text, start):
        token = match[0]
        if token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
            raise InputError(f"line {line}: a string is never closed")
        if not token.startswith(("\n", "#", "//")):
            yield line, token
        line += token.count("\n")


def parse(text: str) -> Builder:
    start = START.search(re.sub(r'"[^"\n]*+"|#.*', lambda match: " " * len(match[0]), text[: 1 << 16]))
    if not start:
        raise InputError('this is not GML: there is no "graph ["')
    builder, tokens = Builder(), _tokens(text, start.end())
    stack: list[tuple[str, int, Attributes]] = [("graph", 1, {})]
    for line, key in tokens:
        if key == "]":
            kind, opened, record = stack.pop()
            if not stack:
                builder.directed = record.get("directed") == 1
                for line, extra in tokens:
                    if extra == "]" or extra.lower() in ("graph", "node", "edge"):
                        raise InputError(f"line {line}: {brief(extra)} comes after the end of the graph")
                return builder
            if len(stack) == 1 and kind == "node":
                builder.declare(record.pop("id", None), record, f"line {opened}")
            elif len(stack) == 1 and kind == "edge":
                builder.link(record.pop("source", None), record.pop("target", None), record, f"line {opened}")
            continue
        _, value = next(tokens, (line, "]"))
        if value == "]" or not re.fullmatch(r"[^\W\d][\w.-]*", key):
            raise InputError(f"line {line}: expected a key and its value, not {brief(key)}")
        if value == "[":
            if len(stack) > 1 and stack[-1][0] in ("node", "edge") and key.lower() in ("node", "edge"):
                raise InputError(f"line {stack[-1][1]}: this {stack[-1][0]} is never closed")
            stack.append((key.lower(), line, {}))
            limits.enforce(len(stack), limits.NESTING, f"line {line}: the depth of nesting")
        else:
            known = key.lower() if key.lower() in ("id", "label", "source", "target", "directed") else key
            stack[-1][2][known] = _unescaped(value[1:-1]) if value[0] == '"' else number_or_text(value)
            limits.enforce(len(stack[-1][2]), limits.NODES, f"line {line}: the number of attributes")
    raise InputError(f"line {stack[-1][1]}: the file ends before this {stack[-1][0]} is closed")


def _unescaped(text: str) -> str:
    return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), text)
