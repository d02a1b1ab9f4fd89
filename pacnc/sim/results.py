"""What a run reports."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class SinkResult:
    recovered: bool  # every byte that the sink demands arrived, and equals the input
    delivered_fraction: float  # of those bytes
    lost_generations: int
    output: Path | None  # written only for a sink that recovered


@dataclass(frozen=True)
class EdgeResult:
    packets: int
    lost: int
    tap: Path | None


@dataclass(frozen=True)
class RunResult:
    backend: str
    wire: str
    rate: float  # message strips per edge strip
    packet_size: int
    generations: int
    payload_bytes: int
    seconds: float  # reading, coding, checking and writing; not designing or compiling
    xors_per_byte: float  # bytes added in the whole network, per byte of payload
    packing_overhead: float
    sinks: Mapping[str, SinkResult]
    edges: Mapping[int, EdgeResult]  # those that the code uses

    @property
    def recovered(self) -> bool:
        return all(sink.recovered for sink in self.sinks.values())

    @property
    def throughput(self) -> float:
        """Payload bytes per second, from the source to all sinks."""
        return self.payload_bytes / self.seconds
