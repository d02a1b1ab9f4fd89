"""Commands that send packets."""

import dataclasses
import os
import sys
from argparse import Namespace

import pacnc

from .._support.text import read_text
from .cluster import executor_at
from .code_commands import designed, network_of
from .printing import Answer, describe, labelled, progress_bar, speed, table

_DESIGN_OPTIONS = (
    "source",
    "sinks",
    "messages",
    "capacity",
    "survive",
    "group",
    "ring",
    "ideal",
    "dimension",
    "max_encoding_degree",
)
_SHOWN_SINKS = 20


def _is_code(name: str) -> bool:
    try:
        text = read_text(name) if os.path.isfile(name) else ""
    except pacnc.InputError:
        return False  # the network reader will say why
    return '"pacnc-code"' in text or ('"encoding"' in text and '"decoding"' in text)


def run(arguments: Namespace) -> Answer:
    """send a file or generated data through a network, and check every sink"""
    a = arguments
    if not _is_code(a.subject):
        code, summary = designed(a)
    elif given := [name for name in _DESIGN_OPTIONS if getattr(a, name) not in (None, 0)]:
        raise pacnc.InputError(
            f"{a.subject} is a finished code, so --{given[0].replace('_', '-')} does not apply"
        )
    else:
        code = pacnc.NetworkCode.load(a.subject)
        summary = describe(code)
    with progress_bar(counting_bytes=True) as progress:
        result = pacnc.run(
            code,
            sys.stdin.buffer if a.input == "-" else a.input,
            size=a.size,
            output_dir=a.output_dir,
            wire=a.wire,
            packet_size=a.packet_size,
            loss=a.loss if a.burst is None else pacnc.GilbertElliott.with_mean(a.loss, a.burst),
            fail_edges=a.fail_edge,
            seed=a.seed,
            taps=a.tap,
            threads=a.threads,
            protect=filter(None, [a.subject, a.group]),
            progress=progress,
        )
    record = dataclasses.asdict(result)
    record |= {
        "wire_rate": record.pop("rate"),
        "throughput": result.throughput,
        "recovered": result.recovered,
    }
    packing = f"; packing overhead {result.packing_overhead:.1%}" * bool(result.packing_overhead)
    good = sum(sink.recovered for sink in result.sinks.values())
    lines = [
        *summary.lines,
        labelled(
            "wire", f"{result.wire}, rate {result.rate:.3g}, packets of {result.packet_size:,} bytes{packing}"
        ),
        labelled(
            "work", f"{result.xors_per_byte:.2f} XORs per payload byte, on the {result.backend} kernels"
        ),
        labelled(
            "throughput",
            f"{speed(result.throughput)}: {result.payload_bytes:,} bytes in {result.seconds:.3f} s",
        ),
        labelled("sinks", f"{good} of {len(result.sinks)} recovered"),
    ]
    if a.output_dir or not result.recovered:
        ranked = sorted(result.sinks.items(), key=lambda item: item[1].recovered)
        rows = [
            [
                "",
                name,
                f"{s.delivered_fraction:.2%}",
                s.output or f"{s.lost_generations:,} of {result.generations:,} generations lost",
            ]
            for name, s in ranked
        ]
        lines += table(rows[:_SHOWN_SINKS]) + [f"  and {len(rows) - _SHOWN_SINKS} more; --json lists all"] * (
            len(rows) > _SHOWN_SINKS
        )
    lines += [labelled("tap", edge.tap) for edge in result.edges.values() if edge.tap]
    return Answer(summary.record | record, lines, int(not result.recovered))


def sweep(arguments: Namespace) -> Answer:
    """measure degree against throughput, and delivery against loss, for every ideal"""
    a, network = arguments, network_of(arguments)
    with progress_bar() as progress, executor_at(a.scheduler) as executor:
        rows = pacnc.sweep(
            network,
            a.groups,
            a.output,
            ring=a.ring,
            wire=a.wire,
            size=a.size,
            repeats=a.repeats,
            losses=a.loss,
            burst=a.burst,
            trials=a.trials,
            generations=a.generations,
            packet_size=a.packet_size,
            survive=a.survive,
            seed=a.seed,
            time_limit=a.time_limit,
            executor=executor,
            protect=[a.subject, *a.groups],
            progress=progress,
        )
    shown: list[list[object]] = [
        ["group", "ideal", "rate", "bound", "encode", "decode", "XORs/byte", "throughput", "frontier"]
    ]
    shown += [
        [
            r["group"],
            r["ideal"],
            f"{r['rate']:.3f}",
            "≤" * (not r["degree_exact"]) + str(r["degree_bound"]),
            r["encoding_degree"],
            r["decoding_degree"],
            f"{r['xors_per_byte']:.1f}",
            speed(r["throughput"]),
            "*" * r["frontier"],
        ]
        for r in rows
        if r["status"] == "ok"
    ]
    statuses = [row["status"] for row in rows]
    tally = ", ".join(f"{statuses.count(status)} {status}" for status in dict.fromkeys(statuses))
    status = 0 if "ok" in statuses else 3 if "undecided" in statuses else 1
    return Answer(
        {"rows": rows}, [*table(shown), f"{len(rows)} ideals: {tally}; results are in {a.output}"], status
    )
