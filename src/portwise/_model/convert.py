"""One network in another view."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, TypeAlias, TypeVar

import numpy as np

from .._algebra import signals
from .._algebra.arrays import ComplexArray, IntArray, has_nan
from .._algebra.pmatrix import PMatrix
from .._algebra.signals import uses_waves
from .._algebra.transform import transform, transform_varying
from .._errors import PortwiseError
from .core import Core, Interface
from .frequency import agree, singular_error
from .inputs import as_z0
from .registry import existing, require_representation
from .units import Value
from .view import View, p_between
from .wave import Wave, as_wave

C = TypeVar("C", bound=Core)
OnSingular: TypeAlias = Literal["raise", "nan"]


def convert(
    net: Core, cls: type[C], z0: Value | None, wave: Wave | str | None, singular: OnSingular
) -> C:
    """The network as `cls`, at another reference if one is given."""
    require_representation(cls)
    require_choice(singular)
    interface = net._interface
    if z0 is not None or wave is not None:
        interface = referred(net, interface, z0, wave)
    cls._layout(net.nports)
    data, failed = in_view(net._data, net._view, View(cls.signals, interface.z0, interface.wave))
    if len(failed) and singular == "raise":
        source = net._view.at(failed)
        raise _missing(net, cls, interface, failed, lambda target: p_between(source, target))
    return cls._wrap(net._frequency, data, interface)


def require_choice(singular: object) -> None:
    """Raise unless `singular` is one of its two choices."""
    if singular not in ("raise", "nan"):
        raise PortwiseError(f'singular is {singular!r}; it must be "raise" or "nan".')


def referred(
    net: Core, interface: Interface, z0: Value | None, wave: Wave | str | None
) -> Interface:
    """An interface with the reference that a user asked for."""
    values = interface.z0 if z0 is None else as_z0(z0, len(net._frequency), net.nports)
    definition = interface.wave if wave is None else as_wave(wave)
    return Interface(values, definition, interface.ports).checked()


def in_view(data: ComplexArray, source: View, target: View) -> tuple[ComplexArray, IntArray]:
    """Matrices in another view, and the points where they do not exist."""
    if len(source.z0) > 1 or len(target.z0) > 1:
        same = source.z0 is target.z0 and source.wave == target.wave
        in_waves = {row.kind in "ab" for row in source.layout + target.layout}
        if True in in_waves and not (same and False not in in_waves):
            return transform_varying(lambda at: p_between(source.at(at), target.at(at)), data)
        source, target = source.at(slice(1)), target.at(slice(1))  # P does not depend on z0
    return transform(p_between(source, target), data)


def rearranged(net: C, interface: Interface, p_to: Callable[[View, View], PMatrix]) -> C:
    """The network in its own class with other ports, by the P that `p_to` builds from two views."""
    cls = type(net)
    data, failed = transform(p_to(net._view, View(cls.signals, *interface[:2])), net._data)
    if len(failed):
        source = net._view.at(failed)
        raise _missing(net, cls, interface, failed, lambda target: p_to(source, target))
    return cls._wrap(net._frequency, data, interface)


def isclose(a: Core, b: Core, rtol: float, atol: float) -> bool:
    """Whether two networks behave alike at their ports."""
    if a.nports != b.nports or not agree(a._frequency, b._frequency):
        return False
    unknown = has_nan(a._data)
    if (unknown != has_nan(b._data)).any():
        return False
    # Real references, the same whichever network comes first.
    z0 = np.sqrt(np.abs(a._z0) * np.abs(b._z0)) + 0j
    undecided = np.flatnonzero(~unknown)
    # An active network may have no S at one reference; then it has one at another.
    for factor in (1, 1.37, 0.61):
        if not len(undecided):
            break
        view = View(signals.s, z0 * factor, Wave.power()).at(undecided)
        x, y = (in_view(n._data[undecided], n._view.at(undecided), view)[0] for n in (a, b))
        size = np.maximum(np.abs(x), np.abs(y))
        # A reflection near ±1 is judged by its distance from there: 1 TΩ is not 2 TΩ.
        ends = np.minimum(np.abs(x + y - 2), np.abs(x + y + 2)) / 2
        size = np.where(np.eye(a.nports, dtype=bool), np.minimum(size, ends), size)
        if (np.abs(x - y) > atol + rtol * size).any():
            return False
        undecided = undecided[has_nan(x) | has_nan(y)]
    return not len(undecided) or a == b


def _missing(
    net: Core, cls: type[Core], interface: Interface, at: IntArray, p_to: Callable[[View], PMatrix]
) -> PortwiseError:
    def exists(other: type[Core]) -> bool:
        return not len(
            transform(p_to(View(other.signals, *interface[:2]).at(at)), net._data[at])[1]
        )

    others = existing(net.nports, exists)
    advice = f"There it exists as {others}" if others else "Try another z0"
    if uses_waves(cls._layout(net.nports)) and others:
        advice += " at this reference"
    advice += '; .to(..., singular="nan") gives NaN at just those points.'
    return singular_error(net._frequency, at, f"The network has no {cls.__name__}", advice)
