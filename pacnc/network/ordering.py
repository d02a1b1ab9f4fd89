"""Orders the nodes of an undirected graph so that, with links pointing forwards, the sinks' cuts are large.

The search starts from orders by hop distance. Then it lets a sink that is short of paths take one more,
against the grain if need be, and sorts the nodes again around that path and the other sinks' paths.
"""

import heapq
import random
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from .flow import Flow, arcs_into, hops

Position = Mapping[str, int]

_WORK = 150_000  # links times rounds without progress before the search gives up
_ROUNDS = 400


class Ordering:
    def __init__(
        self, links: Sequence[tuple[str, str]], nodes: Sequence[str], source: str, sinks: Sequence[str]
    ) -> None:
        self.links, self.nodes, self.source, self.sinks = links, nodes, source, sinks
        self.arcs, self.distance = arcs_into(links, directed=False), hops(links, [source], directed=False)
        self.random = random.Random(0)
        self.bound = len(links)
        for sink in sinks:
            self.bound = self._empty(sink).grow(self.bound).value

    def _empty(self, sink: str) -> Flow:
        return Flow(self.arcs, self.distance, {self.source: len(self.links)}, sink)

    def _flow(self, position: Position, sink: str, target: int) -> Flow:
        return self._empty(sink).grow(
            target, lambda _, tail, head: 0 if position[tail] < position[head] else None
        )

    def _cut(self, position: Position) -> int:
        least = self.bound
        for sink in self.sinks:
            least = self._flow(position, sink, least).value
        return least

    def best(self) -> Position:
        sinks = set(self.sinks)
        by_number = sorted(self.nodes, key=lambda name: (len(name), name))
        ties = [
            sorted(self.distance, key=sinks.__contains__),
            self.distance,
            self.nodes,
            sorted(self.nodes),
            by_number,
        ]
        cut, position = -1, {}
        for order in (*ties, self.nodes[::-1]):
            start = {node: i for i, node in enumerate(sorted(order, key=self.distance.__getitem__))}
            if cut < self.bound and (found := self._cut(start)) > cut:
                cut, position = found, start
        while cut < self.bound and (better := self._reach(position, cut + 1)):
            cut, position = cut + 1, better
        return position

    def _reach(self, position: Position, target: int) -> dict[str, int] | None:
        flows = {sink: self._flow(position, sink, target) for sink in self.sinks}
        fewest, stale = len(flows) * target + 1, 0
        while stale < min(_ROUNDS, max(_WORK // len(self.links), 20)):
            missing = sum(target - flow.value for flow in flows.values())
            if not missing:
                return dict(position)
            fewest, stale = (missing, 0) if missing < fewest else (fewest, stale + 1)
            needy = self.random.choice([sink for sink, flow in flows.items() if flow.value < target])
            moved = self._make_way(position, flows, needy, target)
            after = {
                sink: flow
                if flow.value == target
                and all(moved[tail] < moved[head] for tail, head in flow.edges.values())
                else self._flow(moved, sink, target)
                for sink, flow in flows.items()
            }
            # Now and then a step back leads out of a dead end.
            if sum(target - flow.value for flow in after.values()) <= missing + (self.random.random() < 0.1):
                position, flows = moved, after
        return None

    def _make_way(self, position: Position, flows: Mapping[str, Flow], needy: str, target: int) -> Position:
        users = Counter(arc for sink, flow in flows.items() if sink != needy for arc in flow.edges.values())

        def penalty(_: int, tail: str, head: str) -> float:
            return self.random.random() * (
                2 if position[tail] < position[head] else 6 + 6 * users[head, tail]
            )

        wanted = self._empty(needy).grow(target, penalty).edges.values()
        return self._sorted(position, {**users, **dict.fromkeys(wanted, len(self.links) * len(flows))})

    def _sorted(self, position: Position, weights: Mapping[tuple[str, str], int]) -> Position:
        """A topological order near the present one. At a cycle, the lightest arcs give way."""
        waiting, onward = Counter[str](), defaultdict(list)
        for (tail, head), weight in weights.items():
            waiting[head] += weight
            onward[tail].append((head, weight))
        placed: dict[str, int] = {}
        heap = [(0, 0, self.source)]
        while heap:
            node = heapq.heappop(heap)[2]
            if node in placed:
                continue
            placed[node] = len(placed)
            for head, weight in onward[node]:
                waiting[head] -= weight
            for _, neighbour in self.arcs[node]:
                if neighbour not in placed:
                    heapq.heappush(heap, (waiting[neighbour], position[neighbour], neighbour))
        return placed
