"""Time and peak memory as the payload and the network grow tenfold, each case in a process of its own."""

import json
import sys
from pathlib import Path

from harness import peak_memory, require, show

SCRIPT = """
import json, sys, time
sys.path.insert(0, {folder!r})
import pacnc
from network_cases import layered
network = layered(*{shape})
start = time.perf_counter()
code = pacnc.design_code(network, group="C11", dimension=10)
designed = time.perf_counter()
result = pacnc.run(code, size={size})
compiling = time.perf_counter() - designed - result.seconds
print(json.dumps([result.recovered, len(code.encoding), designed - start, compiling, result.seconds]))
"""
CASES = {
    "200 nodes, 320 MiB": ((200, 20, 4, 4, 18), 320 << 20),
    "200 nodes, 3,200 MiB": ((200, 20, 4, 4, 18), 3200 << 20),
    "2,000 nodes and 200 sinks, 320 MiB": ((2000, 200, 4, 4, 180), 320 << 20),
    "1,000 nodes, 32 MiB": ((1000, 100, 8, 10, 50), 32 << 20),
    "10,000 nodes and 1,000 sinks, 32 MiB": ((10_000, 1000, 8, 10, 500), 32 << 20),
}


def measure(shape, size):
    output, peak = peak_memory(SCRIPT.format(folder=str(Path(__file__).parent), shape=shape, size=size))
    recovered, *figures = json.loads(output)
    require(recovered, "a large run")
    return dict(
        zip(["used_edges", "design_s", "compile_s", "run_s", "peak_mib"], [*figures, peak >> 20], strict=True)
    )


if __name__ == "__main__":
    show({name: measure(*case) for name, case in CASES.items()}, "--json" in sys.argv)
