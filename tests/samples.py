"""One topology in each format: Zürich twice to Bern, and Bern to St Gallen."""

NAMES = ["Zürich", "Bern", "St Gallen"]
LINKS = [(0, 1), (0, 1), (1, 2)]

TOPOLOGIES = {
    "gml": "graph [\n"
    + "".join(f'  node [\n    id {i}\n    label "{name}"\n  ]\n' for i, name in enumerate(NAMES))
    + "".join(f"  edge [ source {a} target {b} capacity 2 ]\n" for a, b in LINKS)
    + "]\n",
    "graphml": '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    '<key id="l" for="node" attr.name="label"/>\n'
    '<key id="c" for="edge" attr.name="capacity" attr.type="int"><default>2</default></key>\n'
    '<graph edgedefault="undirected">\n'
    + "".join(f'<node id="n{i}"><data key="l">{name}</data></node>\n' for i, name in enumerate(NAMES))
    + "".join(f'<edge source="n{a}" target="n{b}"/>\n' for a, b in LINKS)
    + "</graph></graphml>\n",
    "json": '{"multigraph": false,\n"nodes": ['
    + ",\n".join(f'{{"id": {i}, "name": "{name}"}}' for i, name in enumerate(NAMES))
    + '],\n"links": ['
    + ",\n".join(f'{{"source": {a}, "target": {b}, "capacity": 2}}' for a, b in LINKS)
    + "]}\n",
    "dot": 'graph swiss {\n  edge [capacity=2];\n  z [label="Zürich"];\n  z -- Bern;\n'
    '  {z} -- Bern:n -- "St Gallen" [color=red]\n}\n',
    "csv": "source,target,capacity\n" + "".join(f"{NAMES[a]},{NAMES[b]},2\n" for a, b in LINKS),
    "txt": "".join(f'{NAMES[a]} "{NAMES[b]}" 2\n' for a, b in LINKS),
}
