"""The Graphviz DOT language."""

import itertools
import re
from collections.abc import Iterator

from ..._support import limits
from ..._support.errors import InputError, brief
from ..._support.text import BLOCK_COMMENT
from .builder import Attributes, Builder, number_or_text

START = re.compile(r'(?i)^[ \t]*+(strict\s++)?(di)?graph\b\s*+(?:"[^"\n]*+"|[\w.-]++)?\s*+\{', re.MULTILINE)
_TOKEN = re.compile(rf'\n|(?:#|//).*|{BLOCK_COMMENT}|"(?:[^"\\]|\\(?s:.))*+"?|--|->|-?[\w.]+|\S')
_END = ""


def _tokens(text: str, position: int) -> Iterator[tuple[int, str]]:
    line = text.count("\n", 0, position) + 1
    while match := _TOKEN.search(text, position):
        token, position = match[0], match.end()
        if token == "<":  # an HTML string, which nests
            depth = 1
            for bracket in re.compile("[<>]").finditer(text, position):
                depth += 1 if bracket[0] == "<" else -1
                if not depth:
                    token, position = f'"{text[position : bracket.start()]}"', bracket.end()
                    break
        if token == "<" or (token[0] == '"' and (len(token) == 1 or token[-1] != '"')):
            raise InputError(f"line {line}: a string is never closed")
        if not token.startswith(("\n", "#", "//", "/*")):
            yield line, token
        line += token.count("\n")
    while True:
        yield line, _END


class _Parser:
    def __init__(self, text: str, start: re.Match[str]) -> None:
        self.builder, self.strict = Builder(), bool(start[1])
        self.builder.directed = bool(start[2])
        self.seen: set[object] = set()
        self.tokens = _tokens(text, start.end())
        self.line, self.token = next(self.tokens)

    def take(self, *options: str) -> bool:
        found = self.token.lower() in options
        if found:
            self.line, self.token = next(self.tokens)
        return found

    def name(self) -> str:
        token = self.token
        if not re.match(r'"|-?[\w.]', token):
            raise InputError(
                f"line {self.line}: expected a name, not {brief(token) if token else 'the end of the file'}"
            )
        self.take(token.lower())
        if token[0] != '"':
            return token
        parts = [token]
        while self.take("+"):
            parts.append(self.token)
            self.take(self.token.lower())
        return "".join(part[1:-1] for part in parts).replace("\\\n", "").replace('\\"', '"').strip()

    def attributes(self) -> Attributes:
        found: Attributes = {}
        while self.take("["):
            while not self.take("]"):
                key = self.name()
                value = self.name() if self.take("=") else "true"
                found[key] = value if key == "label" else number_or_text(value)
                limits.enforce(len(found), 1000, f"line {self.line}: the number of attributes")
                self.take(",", ";")
        return {key: value for key, value in found.items() if value != "\\N"}

    def block(self, defaults: Attributes, depth: int) -> list[str]:
        """The statements up to a closing brace; returns the nodes they name."""
        limits.enforce(depth, limits.NESTING, f"line {self.line}: the depth of nesting")
        named: dict[str, None] = {}
        while not self.take("}"):
            if self.take("edge"):
                defaults = {**defaults, **self.attributes()}
            elif self.take("node", "graph"):
                self.attributes()
            elif not self.take(";", ","):
                named.update(dict.fromkeys(self.statement(defaults, depth)))
        return list(named)

    def operand(self, defaults: Attributes, depth: int) -> list[str]:
        if self.take("subgraph") and self.token != "{":
            self.name()
        if self.take("{"):
            return self.block(defaults, depth + 1)
        nodes: list[str] = []
        while not nodes or (self.take(",") and self.token != "}"):
            nodes.append(self.name())
            if self.take("="):
                self.name()
                return []
            while self.take(":"):
                self.name()
            self.builder.touch(nodes[-1], {})
            limits.enforce(len(nodes), limits.NODES, "the number of nodes")
        return nodes

    def statement(self, defaults: Attributes, depth: int) -> list[str]:
        where, chain = f"line {self.line}", [self.operand(defaults, depth)]
        while self.take("--", "->"):
            chain.append(self.operand(defaults, depth))
            limits.enforce(len(chain), limits.EDGES, "the number of links")
        attributes = self.attributes()
        for node in chain[0] if len(chain) == 1 else ():
            self.builder.touch(node, attributes)
        for tails, heads in itertools.pairwise(chain):
            limits.enforce(len(tails) * len(heads), limits.EDGES, "the number of links")
            for pair in ((tail, head) for tail in tails for head in heads):
                key = pair if self.builder.directed else frozenset(pair)
                if not (self.strict and key in self.seen):
                    self.seen.add(key)
                    self.builder.link(*pair, {**defaults, **attributes}, where)
        return [node for nodes in chain for node in nodes]


def find_start(text: str) -> re.Match[str] | None:
    head = re.sub(
        rf'"[^"\n]*+"|(?:#|//).*|{BLOCK_COMMENT}',
        lambda m: m[0] if m[0][0] == '"' else " " * len(m[0]),
        text[: 1 << 16],
    )
    return START.search(head)


def parse(text: str) -> Builder:
    start = find_start(text)
    if not start:
        raise InputError('this is not DOT: there is no "graph {" or "digraph {"')
    parser = _Parser(text, start)
    parser.block({}, 1)
    parser.take(";")
    if parser.token != _END:
        raise InputError(f"line {parser.line}: {brief(parser.token)} comes after the end of the graph")
    return parser.builder
