"""A circuit's nodes as a user names them: checked, and numbered."""

from __future__ import annotations

import reprlib
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from typing import TypeAlias

from .._algebra.connections.netlist import GROUND, Branch
from .._support.errors import PortError, PortwiseWarning, WayOut, warn

Terminal: TypeAlias = str | None
Place: TypeAlias = Terminal | tuple[Terminal, Terminal] | Sequence[Terminal]
"""A port's node, its two nodes, or None for a port that is left open."""

_LIKE_GROUND = "0", "gnd", "ground"


class Nodes:
    """Numbers for names, in the order in which they come."""

    def __init__(self, ground: str) -> None:
        if not isinstance(ground, str):
            raise PortError(f'ground is {ground!r}; it must be a name, such as "gnd" or "0".')
        self.names = [ground]
        self._numbers = {ground: GROUND}
        self._uses: Counter[int] = Counter()

    def of_part(self, places: object, nports: int, number: int) -> list[Branch]:
        """The branch of each port of a part."""
        name = f"The nodes of part {number}"
        given = self._list(places, name)
        if len(given) not in (nports, nports + 1):
            raise PortError(
                f"Part {number} is a {nports}-port but has the nodes {reprlib.repr(given)}; give "
                "one node per port, and perhaps one more as their common terminal."
            )
        for place in given[:nports] if len(given) > nports else ():  # numbered as they are read
            if isinstance(place, str):
                self._number(place, name)
        common = self._number(given[-1], name) if len(given) > nports else GROUND
        branches = [self._branch(place, common, name) for place in given[:nports]]
        self._uses.update({node for branch in branches for node in branch if node == common})
        self._uses.update(node for branch in branches for node in branch if node != common)
        return branches

    def of_ports(self, places: object) -> list[Branch]:
        """The branches of the outer ports, once all parts are in."""
        known, branches = len(self.names), []
        for place in self._list(places, "ports"):
            branch = self._branch(place, GROUND, "ports")
            if max(branch) >= known or branch[0] == branch[1]:
                problem = "ground, or between a node and itself"
                if max(branch) >= known:
                    problem = "an unknown node" if isinstance(place, str) else "at an unknown node"
                names = reprlib.Repr()
                names.maxlist = 20
                listed = names.repr(sorted(filter(None, self.names[1:known])))
                raise PortError(f"Port {place!r} is {problem}; the nodes are {listed}.")
            if branch in branches:
                raise PortError(f"Node {place!r} is used twice in ports; it can be only one port.")
            branches.append(branch)
            self._uses.update(branch)
        return branches

    def label(self, branch: Branch) -> str:
        """The name of an outer port."""
        return "-".join(self.names[node] for node in branch[: 1 + (branch[1] != GROUND)])

    def warn_of_slips(self) -> None:
        """Warn of names that are likely to be mistakes."""
        named = {name: node for name, node in self._numbers.items() if node != GROUND}
        if likes := [name for name in named if name.lower() in _LIKE_GROUND]:
            cause = f"Node {likes[0]!r} is an ordinary node here; ground is {self.names[0]!r}."
            warn(
                PortwiseWarning(cause),
                WayOut("ground", f'Pass ground="{likes[0]}" if it is ground.'),
            )
        if loose := [
            name for name, node in named.items() if self._uses[node] == 1 and name not in likes
        ]:
            texts = [self._loose(name) for name in loose[:3]]
            more = f" So do {len(loose) - 3} more." if len(loose) > 3 else ""
            way = WayOut("open", "None in place of a node leaves a port open on purpose.")
            warn(PortwiseWarning(" ".join(texts) + more), way)

    def _loose(self, name: str) -> str:
        others = {other.lower(): other for other in self._numbers if other != name}
        (nearest,) = get_close_matches(name.lower(), others, 1, 0)
        return f"Node {name!r} leads nowhere; the nearest other name is {others[nearest]!r}."

    def _list(self, places: object, name: str) -> Sequence[object]:
        if not isinstance(places, tuple | list) or not places:
            raise PortError(f'{name} must be a list of names, like ["in", "out"], not {places!r}.')
        return places

    def _branch(self, place: object, common: int, name: str) -> Branch:
        if isinstance(place, tuple | list) and len(place) == 2:
            return self._number(place[0], name), self._number(place[1], name)
        return self._number(place, name), common

    def _number(self, node: object, name: str) -> int:
        if node is not None and not isinstance(node, str):
            raise PortError(
                f'{name} must be a list of names, like ["in", "out"], of pairs of names or of '
                f"None, but hold {node!r}."
            )
        if node is not None and node in self._numbers:
            return self._numbers[node]
        if node is not None and node != "gnd" and node.lower() == "gnd":
            raise PortError(f'{name} hold {node!r}, but ground is spelled "{self.names[0]}".')
        if node is not None:
            self._numbers[node] = len(self.names)
        self.names.append(node or "")
        return len(self.names) - 1
