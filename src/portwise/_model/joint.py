"""What all connections share: the result's ports, and the call to the general solver."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from .._algebra import signals
from .._algebra.arrays import ComplexArray, IntArray, side_by_side
from .._algebra.natural import End
from .._algebra.wiring import Part, Wiring
from .._errors import PortError
from .core import Core, Interface, require_network
from .frequency import Frequency, require_agreement, singular_error
from .inputs import compact
from .ports import from_several
from .registry import existing, holds
from .wave import Wave, require_fit, waves_of

C = TypeVar("C", bound=Core)


def require_operands(nets: Sequence[Core]) -> None:
    """Raise unless all are networks on one grid."""
    for net in nets:
        require_network(net, "Each operand")
        require_agreement(nets[0]._frequency, net._frequency)


def part(net: Core, *, reversed: bool = False) -> Part:
    """A network as the solver takes it."""
    view = net._view
    return Part(net._data, view.layout, view.waves, reversed)


def gather(interfaces: Sequence[Interface], ends: Sequence[End]) -> Interface:
    """The interface made of some ports of some operands, in the first one's wave definition."""
    if not ends:
        raise PortError("The connection leaves no port; a network needs at least one.")
    starts = np.cumsum([0, *(len(interface.ports) for interface in interfaces)])
    columns = [starts[owner] + port for owner, port in ends]
    z0 = compact(side_by_side(*(interface.z0 for interface in interfaces))[:, columns])
    wave = interfaces[0].wave
    if isinstance(alpha := wave.alpha, tuple):
        # A port of another operand takes the α of the port whose place it takes, if there is one.
        places = alpha if len(alpha) == len(ends) else [1] * len(ends)
        wave = Wave.pseudo([places[n] if k else alpha[port] for n, (k, port) in enumerate(ends)])
    require_fit(wave, z0)
    return Interface(z0, wave, from_several([(k, interfaces[k].ports[port]) for k, port in ends]))


def solved(
    cls: type[C],
    grid: Frequency,
    interface: Interface,
    wiring: Wiring,
    attempt: tuple[ComplexArray, IntArray] | None = None,
) -> C:
    """The result of a connection, by the general solver.

    `attempt` is the result of a natural path, with the points where that failed and so remain.
    """
    nports = len(interface.ports)
    if not holds(cls, nports):
        raise PortError(
            f"The result is a {nports}-port, which {cls.__name__} cannot hold. "
            "Convert the first operand first, for example with .to(SParams)."
        )
    waves = waves_of(interface.wave, interface.z0)
    if attempt is None and wiring.star and cls.signals is signals.s:
        attempt = wiring.star(waves)
        if not len(attempt[1]):
            return cls._wrap(grid, attempt[0], interface)
    points = np.arange(len(grid)) if attempt is None else attempt[1]
    data, failed = wiring.solve(cls._layout(nports), waves, points)
    if len(failed):
        others = existing(
            nports, lambda c: not len(wiring.solve(c._layout(nports), waves, failed)[1])
        )
        advice = (
            f"There it exists as {others}: convert the first operand to one of these first."
            if others
            else "There the circuit oscillates, or leaves a signal at its ports undetermined."
        )
        subject = f"The connected network has no {cls.__name__}"
        raise singular_error(grid, failed, subject, f"{advice} .band() leaves frequencies out.")
    if attempt is not None:
        attempt[0][points] = data
        data = attempt[0]
    return cls._wrap(grid, data, interface)
