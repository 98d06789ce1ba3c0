"""Changes of view that a user asks for by name: class, reference and port order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np

from .._algebra.arrays import has_nan
from .._algebra.views.pmatrix import PMatrix
from .._algebra.views.view import View
from .._support.errors import PortError, PortwiseError
from .._values import builders
from .._values.frequency import agree
from .._values.port_set import PortSet, gather
from .._values.stored import C, Stored
from .._values.units import Value
from .._values.wave import Wave
from .view_door import change_view, transformed

OnSingular: TypeAlias = Literal["raise", "nan"]


def convert(
    net: Stored, cls: type[C], z0: Value | None, wave: Wave | str | None, singular: OnSingular
) -> C:
    """The network as `cls`, at another reference if one is given."""
    require_choice(singular)
    port_set = net._port_set
    if z0 is not None or wave is not None:
        port_set = port_set.referred(len(net._frequency), z0, wave)
    return change_view(net, cls, port_set, nan=singular == "nan")


def require_choice(singular: object) -> None:
    """Raise unless `singular` is one of its two choices."""
    if singular not in ("raise", "nan"):
        raise PortwiseError(f'singular is {singular!r}; it must be "raise" or "nan".')


def reorder(net: C, order: Sequence[int], *, reversed: bool = False) -> C:
    """The network with its port ``order[k]`` as port k, and perhaps with its currents reversed."""
    if len(order) != net.nports:
        raise PortError(
            f"The new order has {len(order)} ports, but must list all {net.nports}; "
            ".select() keeps just some."
        )

    def recipe(source: View, target: View) -> PMatrix:
        m = source.m.renumbered(np.argsort(order))
        return PMatrix.between(m.reversed() if reversed else m, target.m)

    port_set = gather([net._port_set], [(0, port) for port in order])
    return change_view(net, type(net), port_set, recipe)


def isclose(a: Stored, b: Stored, rtol: float, atol: float) -> bool:
    """Whether two networks behave alike at their ports."""
    if a.nports != b.nports or not agree(a._frequency, b._frequency):
        return False
    unknown = has_nan(a._data)
    if (unknown != has_nan(b._data)).any():
        return False
    # Real references, the same whichever network comes first.
    z0 = np.sqrt(np.abs(a.z0_ohm) * np.abs(b.z0_ohm)) + 0j
    undecided = np.flatnonzero(~unknown)
    # An active network may have no S at one reference; then it has one at another.
    for factor in (1, 1.37, 0.61):
        if not len(undecided):
            break
        common = PortSet(z0 * factor, Wave.power(), a.ports)
        x, y = (transformed(net, builders.s, common, at=undecided)[0] for net in (a, b))
        size = np.maximum(np.abs(x), np.abs(y))
        # A reflection near ±1 is judged by its distance from there: 1 TΩ is not 2 TΩ.
        ends = np.minimum(np.abs(x + y - 2), np.abs(x + y + 2)) / 2
        size = np.where(np.eye(a.nports, dtype=bool), np.minimum(size, ends), size)
        if (np.abs(x - y) > atol + rtol * size).any():
            return False
        undecided = undecided[has_nan(x) | has_nan(y)]
    return not len(undecided) or a == b
