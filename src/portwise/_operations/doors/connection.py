"""The door for a connection: every wiring is applied to networks here."""

from collections.abc import Container, Sequence

import numpy as np

from ..._algebra.arrays import NAN, ComplexArray, IntArray, Outcome, is_finite, union
from ..._algebra.connections.wiring import Operand, Wiring
from ..._algebra.linalg import Limits
from ..._algebra.views.view import View
from ..._support.errors import BAND, PortError, SingularError, WayOut, advised
from ..._values.digits import EXACT
from ..._values.frequency import require_agreement, singular_error
from ..._values.port_set import PortSet
from ..._values.stored import C, Stored, existing, holds, require_network, wrap
from . import precision
from .apply import FOR_PROBES, UNWATCHED
from .verdict import judge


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
    target = port_set.view(cls.signals)
    data, failed, suspect = _solved(wiring, operands, target, precision.limits_for(*nets))
    if not (len(failed) or len(suspect)) and all(net._digits is EXACT for net in nets):
        return wrap(cls, grid, data, port_set)
    if len(blurred := precision.blurred(nets, failed)):
        data[blurred[~is_finite(data[blurred])]] = NAN
        failed = np.setdiff1d(failed, blurred)
    if len(failed):
        raise _missing(nets[0], cls, port_set, wiring, operands, failed)

    def step(probes: Sequence[ComplexArray], at: IntArray) -> ComplexArray:
        parts = [
            Operand(r, part.view.at(at), part.reversed)
            for r, part in zip(probes, operands, strict=True)
        ]
        result, missing, _ = _solved(wiring, parts, target.at(at), FOR_PROBES)
        result[missing] = NAN
        return result

    digits = precision.weighed(nets, data, union(suspect, blurred), step)
    result = wrap(cls, grid, data, port_set, digits)
    judge(result, f"the connected network's {cls.__name__}", blurred=blurred)
    return result


def _solved(wiring: Wiring, operands: Sequence[Operand], target: View, limits: Limits) -> Outcome:
    """By the wiring's shortcut, and by the general solver wherever that has none or fails."""
    if (attempt := wiring.shortcut(operands, target, limits)) is None:
        return wiring.solve(operands, target, np.arange(len(operands[0].r)), limits)
    data, spoiled, suspect = attempt
    if not len(spoiled):
        return attempt
    data[spoiled], failed, more = wiring.solve(operands, target, spoiled, limits)
    return Outcome(data, failed, union(suspect, more))


def _missing(
    first: Stored,
    cls: type[Stored],
    port_set: PortSet,
    wiring: Wiring,
    operands: Sequence[Operand],
    at: IntArray,
) -> SingularError:
    def exists(other: type[Stored]) -> bool:
        return not len(wiring.solve(operands, port_set.view(other.signals), at, UNWATCHED).failed)

    grid, subject = first._frequency, f"The connected network has no {cls.__name__}"
    if others := existing(cls, len(port_set.ports), exists):
        way = WayOut("to", "Convert the first operand to one of these first.")
        return singular_error(grid, at, subject, f"There it exists as {others}.", way, BAND)
    reason = "There the circuit oscillates, or leaves a signal at its ports undetermined."
    return singular_error(grid, at, subject, reason, BAND)
