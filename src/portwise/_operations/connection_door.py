"""The door for a connection: every wiring is applied to networks here."""

from collections.abc import Container, Sequence

import numpy as np

from .._algebra.arrays import Outcome
from .._algebra.connections.wiring import Operand, Wiring
from .._algebra.views.view import View
from .._support.errors import BAND, PortError, WayOut, advised
from .._values.frequency import require_agreement, singular_error
from .._values.port_set import PortSet
from .._values.stored import C, Stored, existing, holds, require_network, wrap


def require_operands(nets: Sequence[Stored]) -> None:
    """Raise unless all are networks on one grid."""
    for net in nets:
        require_network(net, "Each operand")
        require_agreement(nets[0]._frequency, net._frequency)


def connected(
    nets: Sequence[Stored],
    cls: type[C],
    port_set: PortSet,
    wiring: Wiring,
    undone: Container[int] = (),
) -> C:
    """The wired networks as `cls` at `port_set`. Those numbered in `undone` are taken off."""
    grid, nports = nets[0]._frequency, len(port_set.ports)
    if not holds(cls, nports):
        raise advised(
            PortError(f"The result is a {nports}-port, which {cls.__name__} cannot hold."),
            WayOut("to", "Convert the first operand first, for example with .to(SParams).", "S"),
        )
    operands = [
        Operand(net._data, net._port_set.view(net.signals), number in undone)
        for number, net in enumerate(nets)
    ]
    data, failed = _solved(wiring, operands, port_set.view(cls.signals))
    if not len(failed):
        return wrap(cls, grid, data, port_set)

    def exists(other: type[Stored]) -> bool:
        return not len(wiring.solve(operands, port_set.view(other.signals), failed)[1])

    subject = f"The connected network has no {cls.__name__}"
    if others := existing(cls, nports, exists):
        way = WayOut("to", "Convert the first operand to one of these first.")
        raise singular_error(grid, failed, subject, f"There it exists as {others}.", way, BAND)
    reason = "There the circuit oscillates, or leaves a signal at its ports undetermined."
    raise singular_error(grid, failed, subject, reason, BAND)


def _solved(wiring: Wiring, operands: Sequence[Operand], target: View) -> Outcome:
    """By the wiring's shortcut, and by the general solver wherever that has none or fails."""
    if (attempt := wiring.shortcut(operands, target)) is None:
        return wiring.solve(operands, target, np.arange(len(operands[0].r)))
    data, failed = attempt
    if len(failed):
        data[attempt[1]], failed = wiring.solve(operands, target, failed)
    return data, failed
