"""The operations on several networks that are functions rather than methods."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeVar, overload

from . import chains, regrid, wires
from .classes import SParams
from .core import require_network
from .network import Network
from .regrid import Method
from .units import Value
from .wave import Wave

A = TypeVar("A", bound=Network)
B = TypeVar("B", bound=Network)
C = TypeVar("C", bound=Network)


def cascade(first: A, /, *rest: Network) -> A:
    """The networks in a chain, each one's right side into the next one's left side."""
    return chains.cascade(first, rest)


def deembed(net: A, left: Network | None = None, right: Network | None = None) -> A:
    """The network `x` for which ``left @ x @ right`` is `net`.

    Both fixtures are given as they stand in that cascade. A port that a fixture is removed from
    takes the reference impedance of the fixture's inner port.
    """
    return chains.deembed(net, left, right)


def connect(a: A, a_port: int, b: Network, b_port: int) -> A:
    """Wire a port of `a` to a port of `b`. The other ports keep their order, those of `a` first."""
    return wires.connect(a, a_port, b, b_port)


def join(net: A, first: int, second: int) -> A:
    """Wire two ports of a network together. The other ports keep their order."""
    return wires.join(net, first, second)


def circuit(
    parts: Iterable[tuple[Network, Sequence[str]]],
    ports: Sequence[str],
    z0: Value = 50,
    wave: Wave | str = "power",
) -> SParams:
    """Any topology: each port of each part goes to a named node, and "gnd" is ground.

    `ports` lists the nodes that are the result's ports. A node that only one port goes to is
    left open.

    >>> half = pw.ZParams("1 GHz", "100 ohm")
    >>> load = pw.circuit([(half, ["in"]), (half, ["in"])], ports=["in"])
    >>> load.isclose(pw.ZParams("1 GHz", "50 ohm"))
    True
    """
    return wires.circuit(SParams, parts, ports, z0, wave)


@overload
def align(a: A, b: B, /, *, method: Method = ...) -> tuple[A, B]: ...
@overload
def align(a: A, b: B, c: C, /, *, method: Method = ...) -> tuple[A, B, C]: ...
@overload
def align(*nets: A, method: Method = ...) -> tuple[A, ...]: ...
def align(*nets: Network, method: Method = "linear") -> tuple[Network, ...]:
    """The networks on one grid: every point that any of them has, in the band that all cover."""
    for net in nets:
        require_network(net, "Each argument")
    if not nets:
        return ()
    grid = regrid.shared_grid([net.frequency for net in nets])
    return tuple(net.interpolate(grid, method) for net in nets)
