"""Kirchhoff's equations for ports that meet at named nodes, imposed one part at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from .solver import Combination, Span, impose, reduce

GROUND = "gnd"


def solve_nodes(
    span_of: Callable[[int], Span], parts: Sequence[Sequence[str]], outer: Sequence[str]
) -> Span:
    """The span of [V; I] at the `outer` nodes.

    Port p of part k goes to node ``parts[k][p]``, and ``span_of(k)`` is that part's [V; I]. Only
    the front, the nodes between the parts taken so far and the rest, is ever held.
    """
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
        spans = [reduce(impose([*spans, span_of(part)], equations, signals))] if front else []
    return spans[0]


def widest_front(parts: Sequence[Sequence[str]], outer: Sequence[str]) -> int:
    """The most ports that `solve_nodes` handles at once."""
    return max(len(before) + len(parts[part]) for part, before, _ in _steps(parts, outer))


def _rows(groups: Sequence[Sequence[str]]) -> dict[str, list[tuple[int, int]]]:
    """For each node, the rows of the voltage and the current of every port at it."""
    rows = defaultdict(list)
    start = 0
    for nodes in groups:
        for port, node in enumerate(nodes):
            rows[node].append((start + port, start + len(nodes) + port))
        start += 2 * len(nodes)
    return rows


def _steps(
    parts: Sequence[Sequence[str]], outer: Sequence[str]
) -> Iterator[tuple[int, list[str], list[str]]]:
    """Each part, with the front before and after it: next, the neighbour that widens it least."""
    at_node: dict[str, set[int]] = defaultdict(set)
    for part, nodes in enumerate(parts):
        for node in set(nodes) - {GROUND}:
            at_node[node].add(part)
    left = dict.fromkeys(range(len(parts)))
    front: list[str] = []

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
