"""GraphML, read as a stream. Entities are never expanded."""

import re
from typing import Any

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from ..._support import limits
from ..._support.errors import InputError
from .builder import Attributes, Builder, number_or_text


class _Reader:
    def __init__(self) -> None:
        self.builder, self.parser = Builder(), DefusedXMLParser(target=self)
        self.keys: dict[str, dict[str, Any]] = {}
        self.open: list[tuple[str, dict[str, Any], Attributes]] = []
        self.text: list[str] = []
        self.graphs = 0

    @property
    def where(self) -> str:
        return f"line {self.parser.parser.CurrentLineNumber}"

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition("}")[2]
        if tag == "graph" and not any(t == "graph" for t, *_ in self.open):
            self.graphs += 1
            self.builder.directed = attributes.get("edgedefault", "").strip() == "directed"
        if tag == "hyperedge" or self.graphs > 1:
            raise InputError(f"{self.where}: hyperedges and further graphs are not supported")
        if tag == "edge" and attributes.get("directed") == ("false" if self.builder.directed else "true"):
            raise InputError(f"{self.where}: directed and undirected links are mixed")
        self.open.append((tag, {key: value.strip() for key, value in attributes.items()}, {}))
        limits.enforce(len(self.open), limits.NESTING, f"{self.where}: the depth of nesting")
        if tag in ("data", "default", "NodeLabel"):
            self.text = []

    def data(self, text: str) -> None:
        if self.open and self.open[-1][0] in ("data", "default", "NodeLabel"):
            self.text.append(text)

    def end(self, _: str) -> None:
        tag, attributes, values = self.open.pop()
        if tag == "key":
            self.keys[attributes.get("id", "")] = attributes
            limits.enforce(len(self.keys), 1000, "the number of keys")
        elif tag == "default" and self.open:
            self.open[-1][1]["default"] = "".join(self.text)
        elif tag == "NodeLabel":  # where yEd keeps it
            for owner in [entry[2] for entry in self.open if entry[0] == "node"][-1:]:
                owner.setdefault("label", "".join(self.text))
        elif tag == "data" and self.open:
            key = self.keys.get(attributes.get("key", ""), {"id": attributes.get("key", "")})
            self.open[-1][2].update(_entry(key, "".join(self.text)))
        elif tag in ("node", "edge"):
            defaults = [
                _entry(k, k["default"])
                for k in self.keys.values()
                if "default" in k and k.get("for", "all") in (tag, "all")
            ]
            values = {**dict(pair for entry in defaults for pair in entry.items()), **values}
            if tag == "node":
                self.builder.declare(attributes.get("id"), values, self.where)
            else:
                self.builder.link(attributes.get("source"), attributes.get("target"), values, self.where)


def _entry(key: dict[str, Any], text: str) -> Attributes:
    numeric = key.get("attr.type") in ("int", "long", "float", "double")
    return {
        key.get("attr.name", key.get("id", "")): number_or_text(text.strip()) if numeric else text.strip()
    }


def parse(text: str) -> Builder:
    reader = _Reader()
    # The text is decoded already, so the declaration goes, and with it any title above.
    start = re.match(r"[^<]*(?:<\?xml[^>]*>)?", text)
    skipped = start[0] if start else ""
    try:
        reader.parser.feed("\n" * skipped.count("\n") + text[len(skipped) :].rstrip())
        reader.parser.close()
    except DefusedXmlException:
        raise InputError("the file declares XML entities, which are never expanded") from None
    except ParseError as error:
        raise InputError(f"line {error.position[0]}: not valid XML: {str(error).partition(':')[0]}") from None
    return reader.builder
