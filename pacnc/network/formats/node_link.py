"""Node-link JSON, as networkx, D3 and TopoHub write it."""

from typing import Any

from ..._support import limits
from ..._support.errors import InputError, brief
from ..._support.text import field
from .builder import Builder


def build(record: Any) -> Builder:
    builder = Builder()
    key = "links" if isinstance(record, dict) and "links" in record else "edges"
    links = field(record, key, list, "the topology")
    builder.directed = record.get("directed", "demands" in record) is True
    nodes = field(record, "nodes", list, "the topology") if "nodes" in record else None
    limits.enforce(len(nodes or []), limits.NODES, "the number of nodes")
    limits.enforce(len(links), limits.EDGES, "the number of links")
    for i, node in enumerate(nodes or []):
        attributes = dict(node) if isinstance(node, dict) else {"id": node}
        builder.declare(attributes.pop("id", i), attributes, f"node {i}")  # D3 links refer to places
    for i, link in enumerate(links):
        if isinstance(link, list) and len(link) == 2:
            link = {"source": link[0], "target": link[1]}
        if not isinstance(link, dict):
            raise InputError(f"link {i} must be an object or a pair, not {brief(link)}")
        attributes = dict(link)
        builder.link(attributes.pop("source", None), attributes.pop("target", None), attributes, f"link {i}")
        for end in builder.links[-1][:2] if nodes is None else ():
            builder.touch(end, {})
    return builder
