"""Finds a code for one network on a given ideal, by the cheapest means that settles it."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from .._support.budget import Deadline
from .._support.errors import NoSolutionError
from ..algebra.component import Component, residue
from ..algebra.ideal import Ideal
from ..algebra.section import Section
from ..code.network_code import NetworkCode
from ..network.network import Network
from .alphabet import Alphabet, largest_field, light_elements
from .direct import DirectSearch
from .effort import Effort, OutOfStepsError
from .mds import longest_mds, mds_edges, reed_solomon
from .multicast import Solution, solve_multicast
from .paths import Router
from .routing import route
from .subspaces import SubspaceSearch

_POLISH = 2000  # steps spent looking for a code of degree 1 once a heavier one is in hand


class Solver:
    """`deadline` binds everything; each call's `Effort` binds the exponential searches as well."""

    def __init__(self, network: Network, most: int | None, survive: int, deadline: Deadline) -> None:
        self.network, self.most, self.survive, self.deadline = network, most, survive, deadline
        self.paths = Router(network, survive, deadline).multicast()
        self.routing = None if self.paths or survive else route(network)
        self.mds = len(mds_edges(network))
        self._refuted: dict[tuple[int, int], str] = {}
        self._solved: dict[Component, Solution] = {}
        self._greedy_failed: set[Component | Ideal] = set()
        self._field_failed: set[Component] = set()

    def could_solve(self, component: Component, effort: Effort) -> bool:
        """False only when it is proved that no code exists over the component."""
        if self.routing is not None or (self.paths and component.alphabet >= len(self.network.demands)):
            return True
        try:
            with suppress(OutOfStepsError):
                self._over(component, effort)
        except NoSolutionError:
            return False
        return True

    def _greedy(self, component: Component) -> Solution | None:
        if not self.paths or component in self._greedy_failed:
            return None
        self._greedy_failed.add(component)
        arguments = self.network, self.paths, component.ring, largest_field(component), self.deadline
        found = None if component in self._field_failed else solve_multicast(*arguments)
        if found is None:
            used = {edge for receiver in self.paths.receivers for edge in receiver.edges}
            preset = reed_solomon(self.network, used, component)
            found = solve_multicast(*arguments, preset) if preset else None
        return found

    def _over(self, component: Component, effort: Effort) -> Solution:
        """A solution over one component. Only one from the greedy algorithm is sure to survive failures."""
        kind = component.field_size, component.rank
        if self.mds > (longest := longest_mds(component.alphabet, len(self.network.sources))):
            self._refuted[kind] = f"it needs an MDS code of length {self.mds}, and Bush's bound is {longest}"
        if kind not in self._refuted and component not in self._solved:
            found = self._greedy(component)
            if found is None and effort.steps <= 0:
                effort.step()
            if found is None and (found := SubspaceSearch(self.network, component).solve(effort)) is None:
                self._refuted[kind] = "an exhaustive search finds none"
            else:
                self._solved[component] = found
        if kind in self._refuted:
            raise NoSolutionError(f"the network has no solution over {component}: {self._refuted[kind]}")
        return self._solved[component]

    def solve(self, ideal: Ideal, effort: Effort) -> NetworkCode:
        """A verified code, or `NoSolutionError`, or `UndecidedError`."""
        for solution in self._attempts(ideal, effort):
            code = self._finished(ideal, solution)
            if code is None:
                continue
            if not self.paths and code.encoding_degree > 1:
                with suppress(OutOfStepsError):
                    lighter = DirectSearch(self.network, ideal, 1, self.survive).solve(
                        Effort(Deadline(), _POLISH)
                    )
                    return (lighter and self._finished(ideal, lighter)) or code
            return code
        wishes = [f"of encoding degree at most {self.most}"] * bool(self.most) + [
            "that survives the failures"
        ] * bool(self.survive)
        raise NoSolutionError(f"an exhaustive search finds no code {' '.join(wishes) or 'at all'}")

    def _attempts(self, ideal: Ideal, effort: Effort) -> Iterator[Solution]:
        if self.routing is not None:
            yield {edge: {port: ideal._regular.unit()} for edge, port in self.routing.items()}
        # Over Z256, what is invertible modulo 2 is invertible, so the search starts there.
        regular = residue(ideal._regular)
        plain = ideal if regular is ideal._regular else Ideal(regular, regular.ring.span(ideal.basis % 2))
        components = sorted(ideal._components, key=lambda c: c.alphabet)
        hopeless = self.mds > longest_mds(components[0].alphabet, len(self.network.sources))
        if self.paths and not hopeless and ideal not in self._greedy_failed:
            self._greedy_failed.add(ideal)
            alphabet = Alphabet(light_elements(plain, [c.action for c in components], self.most))
            if (
                found := solve_multicast(self.network, self.paths, regular.ring, alphabet, self.deadline)
            ) is not None:
                yield found
            elif (
                len(components) == 1
                and components[0].alphabet == len(alphabet.first(257))
                and components[0].rank == 1
            ):
                self._field_failed.add(components[0])  # that alphabet was the whole field already
        yield _joined(plain, components, [self._over(component, effort) for component in components])
        if (found := DirectSearch(self.network, ideal, self.most, self.survive).solve(effort)) is not None:
            yield found

    def _finished(self, ideal: Ideal, solution: Solution) -> NetworkCode | None:
        """The code, if it decodes and meets the wishes."""
        try:
            code = NetworkCode(self.network, ideal, solution)
        except NoSolutionError:
            return None
        if self.most and code.encoding_degree > self.most:
            return None
        code = code if self.survive else _pruned(code)
        return None if code.problems(self.survive) else code


def _joined(ideal: Ideal, components: list[Component], solutions: list[Solution]) -> Solution:
    section = Section(components)
    zeros = [np.zeros((c.dimension, c.dimension), np.uint16) for c in components]
    joined: Solution = {}
    for edge, port in dict.fromkeys(
        (e, port) for solution in solutions for e, rule in solution.items() for port in rule
    ):
        matrices = [
            solution.get(edge, {}).get(port, zero) for solution, zero in zip(solutions, zeros, strict=True)
        ]
        joined.setdefault(edge, {})[port] = ideal.lightest(section(matrices))[0].vector
    return joined


def _pruned(code: NetworkCode) -> NetworkCode:
    """Without the edges that no decoder depends on."""
    needed = {port for rule in code.decoding.values() for port in rule}
    for edge in reversed(code.network._edge_order):
        if edge in needed:
            needed.update(code.encoding.get(edge, ()))
    if needed.issuperset(code.encoding):
        return code
    return NetworkCode(
        code.network, code.ideal, {e: rule for e, rule in code.encoding.items() if e in needed}, code.decoding
    )
