"""Carries a file across a backbone in SimPy, with link delays and loss, on pacnc's public coders.

Usage: python examples/backbone_simpy.py FILE
"""

import random
import sys
from collections import defaultdict
from pathlib import Path

import simpy

import pacnc

PACKET, LOSS = 1500, 0.02
INTERVAL, FEEDBACK = 0.1, 5.0  # milliseconds: between generations, and for the sinks to report back


class Backbone:
    """A packet carries its symbols and, as a header, the edges known to be lost upstream."""

    def __init__(self, code, data, seed=0):
        self.code, self.codec, self.network = code, pacnc.Codec(code), code.network
        self.env, self.random = simpy.Environment(), random.Random(seed)
        self.delay = {edge: self.random.uniform(0.5, 3.0) for edge in code.encoding}
        self.encoders = {node: self.codec.encoder(node) for node in self.network.nodes}
        self.deadline = {}  # after the source sends: by when a node has all that it will get
        for node in self.network.nodes:
            edges = [edge for edge in self.network.inputs(node) if edge in self.delay]
            self.deadline[node] = max(
                (self.deadline[self.network.edges[e][0]] + self.delay[e] for e in edges), default=0
            )
        self.size, span = len(data), PACKET * len(self.network.sources)
        self.generations = [data[i : i + span].ljust(span, b"\0") for i in range(0, len(data), span)]
        self.received = {sink: {} for sink in self.network.demands}
        self.attempts = 0

    def link(self, edge, symbols, lost, inbox):
        yield self.env.timeout(self.delay[edge] - 1e-6)
        if self.random.random() >= LOSS:
            inbox[edge] = symbols, lost

    def node(self, name, number, inbox):
        """Waits until its deadline; what has not come by then counts as zero, and is named in the header."""
        yield self.env.timeout(self.deadline[name])
        edges = [edge for edge in self.network.inputs(name) if edge in self.delay]
        lost = frozenset().union(*(inbox[edge][1] if edge in inbox else {edge} for edge in edges))
        symbols = defaultdict(lambda: None, {port: packet[0] for port, packet in inbox.items()})
        if name in self.received and (decoder := self.codec.decoder(name, lost)):
            messages = decoder([symbols[port] for port in decoder.inputs])
            self.received[name][number] = b"".join(self.codec.unpack(m, PACKET) for m in messages)
        if encoder := self.encoders[name]:
            out = [bytearray(self.codec.buffer_size(edge, PACKET)) for edge in encoder.outputs]
            encoder.apply([symbols[port] for port in encoder.inputs], out)
            for edge, packet in zip(encoder.outputs, out, strict=True):
                self.env.process(self.link(edge, packet, lost, inbox))

    def source(self):
        """Sends every generation, then again those that some sink still lacks."""
        while missing := [
            n for n in range(len(self.generations)) if any(n not in r for r in self.received.values())
        ]:
            for number in missing:
                data = self.generations[number]
                inbox = {
                    message: (self.codec.pack(data[i * PACKET : (i + 1) * PACKET]), frozenset())
                    for i, message in enumerate(self.network.sources)
                }
                for name in self.network.nodes:
                    self.env.process(self.node(name, number, inbox))
                self.attempts += 1
                yield self.env.timeout(INTERVAL)
            yield self.env.timeout(max(self.deadline.values()) + FEEDBACK)

    def carry(self):
        self.env.run(self.env.process(self.source()))
        return {
            sink: b"".join(parts[n] for n in sorted(parts))[: self.size]
            for sink, parts in self.received.items()
        }


def main(path):
    network = pacnc.read_network(
        "topohub:sndlib/germany50", "Frankfurt", ["Berlin", "Muenchen", "Hannover"], spare=1
    )
    data = Path(path).read_bytes()
    backbone = Backbone(pacnc.design_code(network, survive=1), data)
    outputs = backbone.carry()
    print(
        f"{len(backbone.generations)} generations took {backbone.attempts} sends, {backbone.env.now:.0f} ms"
    )
    for sink, output in outputs.items():
        print(f"{sink}: {'identical' if output == data else 'DIFFERENT'}")
    return int(any(output != data for output in outputs.values()))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
