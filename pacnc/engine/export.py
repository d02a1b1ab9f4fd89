"""Writes a binary code's nodes as straight-line C99."""

import re
from collections.abc import Iterable
from pathlib import Path
from string import Template

from .._support.errors import InputError, brief
from .._support.output import refuse_overwrite, write_files
from .._support.text import PathLike
from ..code.network_code import NetworkCode
from ..network.network import Port
from .nodes import Nodes, Work
from .optimise import rewrites

_HEADER = Template("""\
/* A permute-and-add network code on the $wire wire, written by pacnc. */
#ifndef ${NAME}_H
#define ${NAME}_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* With strips of s bytes, a message is MESSAGE_STRIPS * s bytes and an edge EDGE_STRIPS * s. */
enum {
    ${NAME}_MESSAGE_STRIPS = $message_strips,
    ${NAME}_EDGE_STRIPS = $edge_strips,
    ${NAME}_MESSAGES = $messages,
    ${NAME}_EDGES = $edges,
    ${NAME}_CODERS = $coders
};

/* A port is an edge's number, or -1 - m for message m. Buffers may not overlap or be NULL. */
typedef struct {
    const char *node; /* UTF-8 */
    size_t inputs, outputs;
    const int32_t *ports; /* the inputs, then the outputs: edges, or at a sink, messages */
    void (*apply)(const uint8_t *const *in, uint8_t *const *out, size_t strip_bytes);
} ${name}_coder;

/* In an order in which each coder's inputs are ready. */
extern const ${name}_coder ${name}_coders[${NAME}_CODERS];
extern const char *const ${name}_messages[${NAME}_MESSAGES];

#ifdef __cplusplus
}
#endif

#endif
""")

_PRELUDE = Template("""\
#include "$name.h"

#include <string.h>

/* Buffers are blocks of adjacent 64-byte strips; only the last block's strips may be shorter. */
#define EACH_WORD \\
    for (size_t done = 0, s = 0; (s = strip_bytes - done < 64 ? strip_bytes - done : 64) != 0; done += s) \\
        for (size_t at = 0, n = 0; (n = s - at < 8 ? s - at : 8) != 0; at += n)
#define PLACE(width, strip) (done * (width) + s * (strip) + at)

static uint64_t get(const uint8_t *from, size_t n)
{
    uint64_t word = 0;
    if (n == 8) memcpy(&word, from, 8);
    else memcpy(&word, from, n);
    return word;
}

static void put(uint8_t *to, size_t n, uint64_t word)
{
    if (n == 8) memcpy(to, &word, 8);
    else memcpy(to, &word, n);
}
""")


def export_c(
    code: NetworkCode,
    directory: PathLike,
    *,
    wire: str = "compact",
    name: str = "network_code",
    protect: Iterable[PathLike] = (),
) -> list[Path]:
    """Writes NAME.h and NAME.c, which need only the C library, and returns their paths.

    `name` also begins every identifier. No file in `protect`, such as the code's own, is replaced.
    """
    nodes, network = Nodes(code, wire), code.network
    if nodes.packing.modulus != 2:
        raise InputError(
            f"only codes of characteristic 2 can be exported, and this one is over {code.ideal.ring}"
        )
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,40}", name):
        raise InputError(f"the name must be a C identifier, not {brief(name)}")
    works = [(node, nodes.decoding(node)) for node in network.demands]
    works = [(node, work) for node in network.nodes if (work := nodes.encoding(node)).outputs] + works
    messages = {message: -1 - i for i, message in enumerate(network.sources)}

    def number(port: Port) -> str:
        return str(messages[port] if isinstance(port, str) else port)

    bodies: dict[str, str] = {}
    lists, table = [], []
    for i, (node, work) in enumerate(works):
        function = bodies.setdefault(_body(nodes, work), f"apply_{len(bodies)}")
        lists.append(
            f"static const int32_t ports_{i}[] = {{{', '.join(map(number, work.inputs + work.outputs))}}};"
        )
        table.append(
            f"    {{{_literal(node)}, {len(work.inputs)}, {len(work.outputs)}, ports_{i}, {function}}},"
        )
    source = [
        _PRELUDE.substitute(name=name),
        *(
            f"static void {f}(const uint8_t *const *in, uint8_t *const *out, size_t strip_bytes)\n{body}"
            for body, f in bodies.items()
        ),
        *lists,
        f"\nconst {name}_coder {name}_coders[{name.upper()}_CODERS] = {{",
        *table,
        "};\n",
        f"const char *const {name}_messages[{name.upper()}_MESSAGES] = {{",
        *(f"    {_literal(message)}," for message in messages),
        "};\n",
    ]
    header = _HEADER.substitute(
        name=name,
        NAME=name.upper(),
        wire=wire,
        message_strips=nodes.message.width,
        edge_strips=nodes.edge.width,
        messages=len(messages),
        edges=len(network.edges),
        coders=len(works),
    )
    files = {
        Path(directory, f"{name}.h"): header.encode(),
        Path(directory, f"{name}.c"): "\n".join(source).encode(),
    }
    refuse_overwrite(files, protect)
    write_files(files, directory)
    return list(files)


def _body(nodes: Nodes, work: Work) -> str:
    shape = nodes.shape(work)
    sums = min(
        rewrites(nodes.map(work), 2, 0), key=lambda s: sum(max(len(terms) - 1, 0) for terms in s.terms)
    )
    ins, outs = (
        [
            f"{side}[{b}] + PLACE({width}, {strip}), n"
            for b, width in enumerate(widths)
            for strip in range(width)
        ]
        for side, widths in (("in", shape.in_widths), ("out", shape.out_widths))
    )
    lines: list[str] = []
    loaded: set[int] = set()
    for i, (terms, target) in enumerate(zip(sums.terms, sums.targets, strict=True), sums.inputs):
        lines += [
            f"const uint64_t v{v} = get({ins[v]});" for v in terms if v < sums.inputs and v not in loaded
        ]
        loaded.update(terms)
        lines.append(f"const uint64_t v{i} = {' ^ '.join(f'v{v}' for v in terms) or 0};")
        lines += [f"put({outs[target]}, v{i});"] if target >= 0 else []
    return (
        "{\n"
        + "    (void)in;\n" * (not loaded)
        + "    EACH_WORD {\n"
        + "".join(f"        {x}\n" for x in lines)
        + "    }\n}\n"
    )


def _literal(text: str) -> str:
    """Octal escapes leave nothing that could end the string, open a comment or form a trigraph."""
    data = text.encode("utf-8", "replace")[:1000]
    return (
        '"' + "".join(chr(b) if re.fullmatch(rb"[\w .,#-]", bytes([b])) else f"\\{b:03o}" for b in data) + '"'
    )
