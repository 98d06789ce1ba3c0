"""A network's ports together with their references."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from .._algebra.arrays import ComplexArray, Points, at, side_by_side
from .._algebra.connections.products import End
from .._algebra.views.view import View
from .._support.errors import PortError
from .builders import Builder, run_builder
from .matrices import as_z0, compact
from .ports import Port, from_several
from .units import Value
from .wave import Wave, as_wave, require_fit, waves_of


class PortSet(NamedTuple):
    """`z0` is (points, N), or (1, N) if it is the same at all points."""

    z0: ComplexArray
    wave: Wave
    ports: tuple[Port, ...]

    def checked(self) -> Self:
        """Itself, if its waves are defined for its references."""
        require_fit(self.wave, self.z0)
        return self

    def referred(self, points: int, z0: Value | None, wave: Wave | str | None) -> PortSet:
        """The same ports with the reference that a user asked for."""
        values = self.z0 if z0 is None else as_z0(z0, points, len(self.ports))
        return PortSet(values, self.wave if wave is None else as_wave(wave), self.ports).checked()

    def at(self, points: Points) -> PortSet:
        """The ports at some points."""
        return PortSet(at(self.z0, points), self.wave, self.ports)

    def view(self, builder: Builder) -> View:
        """A representation at these ports."""
        z0, wave, ports = self
        if len(z0) == 1:
            return _constant_view(builder, z0.tobytes(), wave.name, wave.alpha)
        return View(run_builder(builder, len(ports)), waves_of(wave, z0))


@lru_cache(maxsize=512)
def _constant_view(builder: Builder, z0: bytes, name: str, alpha: Value) -> View:
    ohms = np.frombuffer(z0, np.complex128)[None]
    return View(run_builder(builder, ohms.shape[1]), waves_of(Wave(name, alpha), ohms))


def gather(port_sets: Sequence[PortSet], ends: Sequence[End]) -> PortSet:
    """Some ports of some operands, in the first one's wave definition."""
    if not ends:
        raise PortError("The connection leaves no port; a network needs at least one.")
    starts = np.cumsum([0, *(len(each.ports) for each in port_sets)])
    columns = [starts[owner] + port for owner, port in ends]
    z0 = compact(side_by_side(*(each.z0 for each in port_sets))[:, columns])
    wave = port_sets[0].wave
    if isinstance(alpha := wave.alpha, tuple):
        # A port of another operand takes the α of the port whose place it takes, if there is one.
        places = alpha if len(alpha) == len(ends) else [1] * len(ends)
        wave = Wave.pseudo([places[n] if k else alpha[port] for n, (k, port) in enumerate(ends)])
    require_fit(wave, z0)
    return PortSet(z0, wave, from_several([(k, port_sets[k].ports[port]) for k, port in ends]))
