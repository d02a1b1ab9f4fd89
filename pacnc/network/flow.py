"""Edge-disjoint paths, found backwards from the sink so that the search stays near them."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

Arcs = Mapping[str, Sequence[tuple[int, str]]]  # per node: (edge, tail) for each way in
Penalty = Callable[[int, str, str], float | None]  # of (edge, tail, head); None forbids the edge


def arcs_into(edges: Iterable[tuple[str, str]], *, directed: bool = True) -> Arcs:
    arcs = defaultdict(list)
    for edge, (tail, head) in enumerate(edges):
        arcs[head].append((edge, tail))
        if not directed:
            arcs[tail].append((edge, head))
    return arcs


def hops(edges: Iterable[tuple[str, str]], starts: Iterable[str], *, directed: bool = True) -> dict[str, int]:
    """The distance of each node that can be reached, in the order of a breadth-first search."""
    onward = arcs_into(((head, tail) for tail, head in edges), directed=directed)
    distance = dict.fromkeys(starts, 0)
    queue = list(distance)
    for node in queue:
        for _, following in onward[node]:
            if following not in distance:
                distance[following] = distance[node] + 1
                queue.append(following)
    return distance


class Flow:
    """Paths into `sink`, at most `supply[node]` of them from each node. `distance` steers the search."""

    def __init__(self, arcs: Arcs, distance: Mapping[str, int], supply: Mapping[str, int], sink: str) -> None:
        self.arcs, self.distance, self.sink = arcs, distance, sink
        self.supply, self.value = Counter(supply), 0
        self.edges: dict[int, tuple[str, str]] = {}
        self._leaving: dict[str, dict[int, str]] = defaultdict(dict)
        self._reached: dict[str, tuple[int, str]] = {}

    def grow(self, limit: float, penalty: Penalty | None = None) -> "Flow":
        while self.value < limit and (node := self._search(penalty)) is not None:
            self.supply[node] -= 1
            self.value += 1
            while node != self.sink:
                edge, following = self._reached[node]
                if self.edges.pop(edge, None):
                    del self._leaving[following][edge]
                else:
                    self.edges[edge], self._leaving[node][edge] = (node, following), following
                node = following
        return self

    def _search(self, penalty: Penalty | None) -> str | None:
        reached = self._reached = {}
        heap = [(0.0, 0, 0.0, self.sink, -1, self.sink)]
        pushed = 0
        while heap:
            _, _, paid, node, via, following = heapq.heappop(heap)
            if node in reached:
                continue
            reached[node] = via, following
            if self.supply[node] > 0:
                return node
            for edge, other in (*self._leaving[node].items(), *self.arcs[node]):
                if other in reached or other not in self.distance:
                    continue
                if edge in self.edges:
                    extra = 0.0 if self.edges[edge][0] == node else None
                else:
                    extra = penalty(edge, other, node) if penalty else 0.0
                if extra is not None:
                    pushed += 1
                    heapq.heappush(
                        heap, (paid + extra + self.distance[other], pushed, paid + extra, other, edge, node)
                    )
        return None

    def cut(self) -> list[int]:
        """After growth has stopped short: the edges of the paths that cross a least cut."""
        inside = self._reached
        return sorted(
            edge for edge, (tail, head) in self.edges.items() if head in inside and tail not in inside
        )
