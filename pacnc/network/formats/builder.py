"""Collects a file's nodes and links, within the limits."""

import re
from typing import Any

from ..._support import limits
from ..._support.errors import InputError, brief

Node = int | str
Attributes = dict[str, Any]


class Builder:
    def __init__(self) -> None:
        self.directed = False
        self.nodes: dict[Node, Attributes] = {}
        self.links: list[tuple[Node, Node, Attributes]] = []
        self._places: list[str] = []
        self._values = 0

    def _count(self, attributes: Attributes) -> None:
        self._values += len(attributes)
        limits.enforce(self._values, limits.FILE_CONTAINERS, "the number of attributes")

    def touch(self, node: Node, attributes: Attributes) -> None:
        """Adds a node if it is new, and gives it these attributes."""
        self._count(attributes)
        self.nodes.setdefault(node, {}).update(attributes)
        limits.enforce(len(self.nodes), limits.NODES, "the number of nodes")

    def declare(self, node: Any, attributes: Attributes, where: str) -> None:
        node = _identifier(node, f"{where}: a node's id")
        if node in self.nodes:
            raise InputError(f"{where}: two nodes have the id {brief(node)}")
        label = attributes.get("label", attributes.get("name"))
        self.touch(node, attributes if label is None else {**attributes, "label": str(label).strip()})

    def link(self, a: Any, b: Any, attributes: Attributes, where: str) -> None:
        self._count(attributes)
        self.links.append(
            (
                _identifier(a, f"{where}: a link's source"),
                _identifier(b, f"{where}: a link's target"),
                attributes,
            )
        )
        self._places.append(where)
        limits.enforce(len(self.links), limits.EDGES, "the number of links")

    def checked(self) -> "Builder":
        if not self.nodes:
            raise InputError("the file holds no nodes")
        for (a, b, _), where in zip(self.links, self._places, strict=True):
            if a not in self.nodes or b not in self.nodes:
                raise InputError(
                    f"{where}: a link joins the unknown node {brief(b if a in self.nodes else a)}"
                )
        return self


def _identifier(value: Any, what: str) -> Node:
    if isinstance(value, list) and all(isinstance(x, int | str) for x in value):
        return str(tuple(value))
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise InputError(f"{what} is missing, or is neither a number nor a string")
    return value.strip() if isinstance(value, str) else value


def number_or_text(text: str) -> int | float | str:
    if re.fullmatch(r"[+-]?[0-9]{1,30}", text):
        return int(text)
    return float(text) if re.fullmatch(r"[+-]?([0-9]++\.?[0-9]*+|\.[0-9]+)([eE][+-]?[0-9]+)?", text) else text
