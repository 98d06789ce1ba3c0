"""What gives a matrix its meaning: a representation and a reference."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from .._algebra.arrays import ComplexArray, Points, at
from .._algebra.basis import Basis, Waves
from .._algebra.pmatrix import PMatrix
from .._algebra.signals import Builder, Layout, layout_of
from .wave import Wave, waves_of


class View(NamedTuple):
    """One view of a network. `z0` is (points or 1, ports)."""

    builder: Builder
    z0: ComplexArray
    wave: Wave

    @property
    def layout(self) -> Layout:
        return layout_of(self.builder, self.z0.shape[1])

    @property
    def waves(self) -> Waves:
        return waves_of(self.wave, self.z0)

    @property
    def basis(self) -> Basis:
        return Basis.of(self.layout, self.waves)

    def at(self, points: Points) -> View:
        return self._replace(z0=at(self.z0, points))


_Recipe: TypeAlias = Callable[[View, View], PMatrix]
_Key: TypeAlias = tuple[Builder, bytes, str, complex | tuple[complex, ...]]


def remembered(recipe: _Recipe) -> _Recipe:
    """Keep the P matrices of constant references: building one takes longer than using it."""

    @lru_cache(maxsize=256)
    def from_keys(*keys: _Key) -> PMatrix:
        a, b = (
            View(builder, np.frombuffer(z0, np.complex128)[None], Wave(name, alpha))
            for builder, z0, name, alpha in keys
        )
        return recipe(a, b)

    def lookup(a: View, b: View) -> PMatrix:
        if len(a.z0) > 1 or len(b.z0) > 1:
            return recipe(a, b)
        return from_keys(
            (a.builder, a.z0.tobytes(), a.wave.name, a.wave.alpha),
            (b.builder, b.z0.tobytes(), b.wave.name, b.wave.alpha),
        )

    return lookup


@remembered
def p_between(source: View, target: View) -> PMatrix:
    """The P matrix from one view to another."""
    return PMatrix.between(source.basis, target.basis)
