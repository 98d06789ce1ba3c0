"""Kirchhoff's equations for ports that meet at nodes, imposed one part at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..arrays import ComplexArray
from .netlist import GROUND, Branch, Netlist
from .solver import Combination, Sources, Span, impose, reduce


def solve_nodes(span_of: Callable[[int], Span], netlist: Netlist) -> Span:
    """The span of [V; I] at the outer ports, where ``span_of(k)`` is that of part k.

    Only the front, the nodes between the parts taken so far and the rest, is ever held.
    """
    branches, parts, outer = _on_ground(netlist)
    first = span_of(0)

    def terminals(part: int) -> Span:
        if part >= len(netlist.parts):
            return _floated(_wire(first), branches[part])
        return _floated(span_of(part) if part else first, branches[part])

    spans: list[Span] = []
    for part, before, front in _steps(parts, outer):
        rows = _rows([before, parts[part]])
        equations: list[Combination] = []
        for node, ports in rows.items():
            if node == GROUND:
                equations += [[(v, 1)] for v, _ in ports]
                continue
            equations += [[(ports[0][0], 1), (v, -1)] for v, _ in ports[1:]]
            if node not in front:
                equations.append([(i, 1) for _, i in ports])
        voltages = [[(rows[node][0][0], 1)] for node in front]
        currents = [[(i, 1) for _, i in rows[node]] for node in front]
        # An empty front means a piece of the circuit that no outer port can see.
        signals = voltages + currents
        spans = [reduce(impose([*spans, terminals(part)], equations, signals))] if front else []
    return spans[0]


def _on_ground(netlist: Netlist) -> tuple[list[Sequence[Branch]], list[list[int]], list[int]]:
    """The branches of each part, the nodes of its terminals, and a node for each outer port.

    An outer port that is not simply a node of its own gets one, behind a wire that floats.
    """
    branches, outer = list(netlist.parts), []
    spare = max(max(branch) for part in (*branches, netlist.outer) for branch in part)
    known = {node for part in branches for branch in part for node in branch}
    for plus, minus in netlist.outer:
        if minus != GROUND or plus == GROUND or plus in outer or plus not in known:
            spare += 1
            branches.append([(plus, minus), (spare, GROUND)])
            plus = spare
        outer.append(plus)
    nodes = [[a for a, _ in part] + [b for _, b in part if b != GROUND] for part in branches]
    return branches, nodes, outer


def _wire(like: Span) -> Span:
    points = like.values.shape[2]
    values = np.array([[1, 0], [1, 0], [0, 1], [0, -1]], np.complex128)[:, :, None].repeat(
        points, 2
    )
    none = Sources(np.zeros((4, 1, points), np.complex128), np.zeros((points, 1, 1), np.complex128))
    return Span(values, np.abs(values), 1.0, like.noise and none)


def _floated(span: Span, branches: Sequence[Branch]) -> Span:
    """A part's span with a further terminal, and a free potential, for each port off ground."""
    lifted = [port for port, (_, minus) in enumerate(branches) if minus != GROUND]
    if not lifted:
        return span
    n, (_, columns, points) = len(branches), span.values.shape
    count = n + len(lifted)

    def widened(rows: ComplexArray, more: int) -> ComplexArray:
        new = np.zeros((2 * count, rows.shape[1] + more, points), np.complex128)
        own = new[:, : rows.shape[1]]
        own[:n], own[count : count + n], own[count + n :] = rows[:n], rows[n:], -rows[n:][lifted]
        for number, port in enumerate(lifted if more else ()):
            new[[port, n + number], columns + number] = 1
        return new

    noise = span.noise and Sources(widened(span.noise.offsets, 0), span.noise.correlation)
    sizes = np.abs(widened(span.sizes.astype(np.complex128), len(lifted)))
    return Span(widened(span.values, len(lifted)), sizes, span.loss, noise)


def widest_front(netlist: Netlist) -> int:
    """The most ports that `solve_nodes` handles at once."""
    _, parts, outer = _on_ground(netlist)
    return max(len(before) + len(parts[part]) for part, before, _ in _steps(parts, outer))


def _rows(groups: Sequence[Sequence[int]]) -> dict[int, list[tuple[int, int]]]:
    """For each node, the rows of the voltage and the current of every port at it."""
    rows = defaultdict(list)
    start = 0
    for nodes in groups:
        for port, node in enumerate(nodes):
            rows[node].append((start + port, start + len(nodes) + port))
        start += 2 * len(nodes)
    return rows


def _steps(
    parts: Sequence[Sequence[int]], outer: Sequence[int]
) -> Iterator[tuple[int, list[int], list[int]]]:
    """Each part, with the front before and after it: next, the neighbour that widens it least."""
    at_node: dict[int, set[int]] = defaultdict(set)
    for part, nodes in enumerate(parts):
        for node in set(nodes) - {GROUND}:
            at_node[node].add(part)
    left = dict.fromkeys(range(len(parts)))
    front: list[int] = []

    def growth(part: int) -> tuple[int, int]:
        nodes = set(parts[part]) - {GROUND}
        closed = sum(len(at_node[node]) == 1 and node not in outer for node in nodes)
        return len(nodes.difference(front)) - closed, part

    while left:
        neighbours = {part for node in front for part in at_node[node]}
        part = min(neighbours, key=growth) if neighbours else next(iter(left))
        del left[part]
        for node in parts[part]:
            at_node[node].discard(part)
        after = [n for n in dict.fromkeys([*front, *parts[part]]) if at_node[n] or n in outer]
        yield part, front, after if left else list(outer)
        front = after
