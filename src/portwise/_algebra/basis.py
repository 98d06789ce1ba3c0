"""Port signals in numbers: the wave definitions, and a representation's matrix M."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import attrs
import numpy as np

from .arrays import ComplexArray, IntArray, Points, at, side_by_side
from .signals import Layout


class Waves(NamedTuple):
    """a = k (V + za I) and b = k (V − zb I). Each array is (points or 1, ports)."""

    k: ComplexArray
    za: ComplexArray
    zb: ComplexArray

    def at(self, points: Points) -> Waves:
        """The waves at some points."""
        return Waves(*(at(part, points) for part in self))

    def take(self, ports: Sequence[int]) -> Waves:
        """The waves of some ports."""
        return Waves(*(part[:, ports] for part in self))

    def facing(self) -> Waves:
        """The waves across a junction: their a is this side's b, and their b this side's a."""
        return Waves(self.k, self.zb, self.za)

    def beside(self, *others: Waves) -> Waves:
        """These ports, then the others'."""
        return Waves(*map(side_by_side, self, *others))


def _k(z0: ComplexArray) -> ComplexArray:
    return np.asarray(0.5 / np.sqrt(z0.real), np.complex128)


DEFINITIONS: dict[str, Callable[[ComplexArray], Waves]] = {
    "power": lambda z0: Waves(_k(z0), z0, z0.conj()),
    # √Re z0 / (2 |z0|), in an order that gives the others' k to the last bit for a real z0.
    "pseudo": lambda z0: Waves(_k(z0) * (z0.real / np.abs(z0)), z0, z0),
    "traveling": lambda z0: Waves(np.reciprocal(2 * np.sqrt(z0)), z0, z0),
    "unconjugated": lambda z0: Waves(_k(z0), z0, z0),
}


@attrs.frozen(eq=False)
class Basis:
    """The rows of M, which takes [V; I] to [O; U].

    Row r is ``scale[r] * (v[r] * V + i[r] * I)`` at port ``port[r]``. The complex arrays are
    (points or 1, rows).
    """

    port: IntArray
    scale: ComplexArray
    v: ComplexArray
    i: ComplexArray

    @classmethod
    def of(cls, layout: Layout, waves: Waves) -> Basis:
        """A representation's signals under a wave definition."""
        kinds, ports, signs = (np.array(column) for column in zip(*layout, strict=True))
        k, za, zb = (part[:, ports] for part in waves)
        is_a, is_b, is_i = kinds == "a", kinds == "b", kinds == "i"
        return cls(
            ports,
            np.where(is_a | is_b, k, 1) * signs,
            np.where(is_i, 0j, 1)[None],
            np.where(is_a, za, np.where(is_b, -zb, is_i)),
        )

    def renumbered(self, numbers: Sequence[int] | IntArray) -> Basis:
        """The same signals, with port p now called ``numbers[p]``."""
        return attrs.evolve(self, port=np.asarray(numbers)[self.port])

    def reversed(self) -> Basis:
        """The same signals, for currents counted the other way."""
        return attrs.evolve(self, i=-self.i)
