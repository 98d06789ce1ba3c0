"""Ports between numbered nodes, of which 0 is ground."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

GROUND = 0
Branch: TypeAlias = tuple[int, int]
"""A port's two nodes. Its voltage is from the first to the second, and so is its current."""


class Netlist(NamedTuple):
    """The branch of each port of each part, and of each outer port."""

    parts: Sequence[Sequence[Branch]]
    outer: Sequence[Branch]

    def grounded(self) -> Netlist:
        """With one node of each island on ground, and the nodes numbered without gaps.

        No current can flow there, so that changes nothing but a potential that was undetermined.
        """
        branches = [*self.outer, *(branch for part in self.parts for branch in part)]
        leader = list(range(max(map(max, branches)) + 1))

        def found(node: int) -> int:
            while leader[node] != node:
                leader[node] = leader[leader[node]]
                node = leader[node]
            return node

        for plus, minus in branches:
            low, high = sorted((found(plus), found(minus)))
            leader[high] = low
        numbers, count = [], 0
        for node in range(len(leader)):
            count += (inner := found(node) != node)
            numbers.append(count * inner)
        parts = [[(numbers[a], numbers[b]) for a, b in part] for part in self.parts]
        return Netlist(parts, [(numbers[a], numbers[b]) for a, b in self.outer])

    def loops(self) -> int:
        """About how many loops it has that do not go through ground."""
        touched = [{node for branch in part for node in branch} - {GROUND} for part in self.parts]
        links = {frozenset(nodes) for nodes in touched if len(nodes) > 1}
        return sum(len(nodes) - 1 for nodes in links) - len(set().union(*links))
