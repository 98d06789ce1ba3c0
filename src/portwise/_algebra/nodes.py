"""Kirchhoff's equations for ports that meet at named nodes, imposed one part at a time."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from .solver import Combination, Span, impose, reduce

GROUND = "gnd"


def solve_nodes(
    span_of: Callable[[int], Span], parts: Sequence[Sequence[str]], outer: Sequence[str]
) -> Span:
    """The span of [V; I] at the `outer` nodes.

    Port p of part k goes to node ``parts[k][p]``, and ``span_of(k)`` is that part's [V; I]. Only
    the front, the nodes between the parts taken so far and the rest, is ever held.
    """
    waiting = Counter(node for nodes in parts for node in nodes)
    spans: list[Span] = []
    front: list[str] = []
    for step, part in enumerate(_order(parts, outer), start=1):
        waiting.subtract(parts[part])
        rows = _rows([front, parts[part]])
        front = [n for n in rows if n != GROUND and (waiting[n] or n in outer)]
        if step == len(parts):
            front = list(outer)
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
        if front:
            spans = [reduce(impose([*spans, span_of(part)], equations, voltages + currents))]
        else:
            spans = []
    return spans[0]


def widest_front(parts: Sequence[Sequence[str]], outer: Sequence[str]) -> int:
    """The most ports that `solve_nodes` handles at once."""
    waiting = Counter(node for nodes in parts for node in nodes)
    front: set[str] = set()
    widest = 0
    for part in _order(parts, outer):
        widest = max(widest, len(front) + len(parts[part]))
        waiting.subtract(parts[part])
        front = {n for n in (*front, *parts[part]) if n != GROUND and (waiting[n] or n in outer)}
    return widest


def _rows(groups: Sequence[Sequence[str]]) -> dict[str, list[tuple[int, int]]]:
    """For each node, the rows of the voltage and the current of every port at it."""
    rows = defaultdict(list)
    start = 0
    for nodes in groups:
        for port, node in enumerate(nodes):
            rows[node].append((start + port, start + len(nodes) + port))
        start += 2 * len(nodes)
    return rows


def _order(parts: Sequence[Sequence[str]], outer: Sequence[str]) -> list[int]:
    """An order that keeps the front narrow: next, the neighbour that widens it least."""
    at_node: dict[str, set[int]] = defaultdict(set)
    for part, nodes in enumerate(parts):
        for node in set(nodes) - {GROUND}:
            at_node[node].add(part)
    left = dict.fromkeys(range(len(parts)))
    front: set[str] = set()

    def growth(part: int) -> tuple[int, int]:
        nodes = set(parts[part]) - {GROUND}
        closed = sum(len(at_node[node]) == 1 and node not in outer for node in nodes)
        return len(nodes - front) - closed, part

    order = []
    while left:
        neighbours = {part for node in front for part in at_node[node]}
        part = min(neighbours, key=growth) if neighbours else next(iter(left))
        order.append(part)
        del left[part]
        for node in parts[part]:
            at_node[node].discard(part)
        front = {node for node in (*front, *parts[part]) if at_node[node]}
    return order
