"""Figures of merit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._algebra.arrays import NAN, ComplexArray, FloatArray, has_nan, side_by_side
from .._networks.classes import SParams, ZParams
from .._networks.network import Network
from .._operations.connect import terminate
from .._operations.connection_door import require_operands
from .._operations.convert import OnSingular, require_choice
from .._support.errors import BAND, PortError, PortwiseError, WayOut, advised
from .._values.frequency import listed, per_point, singular_error
from .._values.ports import index_of
from .._values.stored import entry_of, require_network
from .._values.units import Value, complex_si, quantity

if TYPE_CHECKING:
    from pint import Quantity

__all__ = [
    "conjugate_match", "group_delay", "input_impedance", "insertion_loss", "is_lossless",
    "is_passive", "is_reciprocal", "max_gain", "passivity", "reciprocity", "return_loss",
    "stability_k", "stability_mu", "transducer_gain", "vswr",
]  # fmt: skip

_ROUNDING = 16 * float(np.finfo(np.float64).eps)


def stability_k(net: Network) -> FloatArray:
    """Rollett's K of a two-port; infinite for a unilateral one.

    K > 1 shows unconditional stability only together with ``abs(det S) < 1``; `stability_mu`
    shows it alone.
    """
    b, loop, _ = _rollett(_two_port(net, "stability_k"))
    return _ratio(b, 2 * loop, if_both_zero=1)


def stability_mu(net: Network) -> FloatArray:
    """Edwards and Sinsky's μ of a two-port, which is unconditionally stable where μ > 1.

    It is the distance from the centre of the Smith chart to the nearest unstable load, so its
    size, but not its side of 1, depends on the reference. ``net.flip()`` gives that of the source.
    """
    s11, s12, s21, s22 = _entries(_two_port(net, "stability_mu"))
    distance = np.abs(s22 - (s11 * s22 - s12 * s21) * s11.conj()) + np.abs(s12 * s21)
    return _ratio(1 - np.abs(s11) ** 2, distance, if_both_zero=1)


def max_gain(net: Network) -> FloatArray:
    """A two-port's maximum available power gain, linear.

    Where it is not unconditionally stable this is the maximum stable gain, ``abs(S21 / S12)``.
    """
    s = _two_port(net, "max_gain")
    _, s12, s21, _ = map(np.abs, _entries(s))
    b, loop, root = _rollett(s)
    # |S21 / S12| (K − √(K² − 1)), in a form that holds for S12 = 0 and cancels nothing.
    available = _ratio(2 * s21**2, b + root, if_both_zero=0)
    stable = (b > 2 * loop) & (np.abs(s.data[:, 0, 0]) < 1)
    return np.where(stable, available, _ratio(s21, s12, if_both_zero=0))


def conjugate_match(
    net: Network, *, singular: OnSingular = "raise"
) -> tuple[Quantity[ComplexArray], Quantity[ComplexArray]]:
    """The source and the load impedance that match both ports of a two-port at once.

    They exist only where it is unconditionally stable. Elsewhere there is a `SingularError`, or
    NaN with ``singular="nan"``.
    """
    require_choice(singular)
    s = _two_port(net, "conjugate_match")
    s = s.renormalize(np.abs(s.z0_ohm))
    s11, s12, s21, s22 = _entries(s)
    b, loop, root = _rollett(s)
    stable = (b > 2 * loop + _ROUNDING) & (np.abs(s11) < 1)
    if singular == "raise" and len(failed := np.flatnonzero(~stable & ~has_nan(s.data))):
        reason = "There it is not unconditionally stable (K ≤ 1 or μ ≤ 1)."
        way = WayOut("singular", 'singular="nan" gives NaN at just those points.', "nan")
        raise singular_error(s.frequency, failed, "The network has no conjugate match", reason, way)
    determinant = s11 * s22 - s12 * s21

    def impedance(own: ComplexArray, other: ComplexArray, port: int) -> Quantity[ComplexArray]:
        b1 = 1 + np.abs(own) ** 2 - np.abs(other) ** 2 - np.abs(determinant) ** 2
        with np.errstate(all="ignore"):
            gamma = 2 * (own - determinant * other.conj()).conj() / (b1 + root)
            ohms: ComplexArray = np.where(
                stable, s.z0_ohm[:, port] * (1 + gamma) / (1 - gamma), NAN
            )
        return quantity(ohms, "ohm")

    return impedance(s11, s22, 0), impedance(s22, s11, 1)


def transducer_gain(
    net: Network, source: Network | Value | None = None, load: Network | Value | None = None
) -> FloatArray:
    """The power in the load over that available from the source, linear, for a two-port.

    Each is an impedance or a one-port, and that port's reference impedance unless given.
    """
    _require_two_port(net, "transducer_gain")
    ends = _impedance(net, source, 0, "source"), _impedance(net, load, 1, "load")
    z0 = side_by_side(*(end[:, None] for end in ends))
    for name, end in zip(("source", "load"), ends, strict=True):
        if (end.real < 0).any():
            raise PortwiseError(
                f"The {name} has a negative resistance; a gain needs a passive one."
            )
    # No power goes into a reactance, and power waves cannot refer to one.
    reactive, unknown = (z0.real == 0).any(axis=1), np.isnan(z0).any(axis=1)
    s = net.to(SParams, z0=np.where((reactive | unknown)[:, None], 50, z0), wave="power")
    return np.select([unknown, reactive], [np.nan, 0], np.abs(s.data[:, 1, 0]) ** 2)


def input_impedance(
    net: Network, load: Network | Value | None = None, *, port: int = 1
) -> Quantity[ComplexArray]:
    """The impedance into a port, with each other port ended in `load`.

    That is an impedance, a one-port, "open" or "short", and the port's reference unless given.
    """
    require_network(net, "net")
    index = index_of(port, net.nports)
    if load is not None and net.nports == 1:
        raise PortError("A one-port has no other port for a load; leave load out.")
    others = (other for other in range(net.nports) if other != index)
    references = np.broadcast_to(net.z0_ohm, net.data.shape[:2])
    loads = {other + 1: references[:, other] if load is None else load for other in others}
    return terminate(ZParams, net, loads).z11


def vswr(net: Network, port: int = 1) -> FloatArray:
    """The voltage standing wave ratio at a port; infinite for a total reflection."""
    size = np.abs(entry_of(_power_waves(net), port, port))
    return _ratio(1 + size, np.abs(1 - size), if_both_zero=1)


def return_loss(net: Network, port: int = 1) -> FloatArray:
    """A port's return loss in dB: positive for a passive port, infinite for a matched one."""
    return 0 - _power_waves(net).db(port, port)


def insertion_loss(net: Network, i: int = 2, j: int = 1) -> FloatArray:
    """The loss from port j to port i in dB: positive for a passive network."""
    return 0 - _power_waves(net).db(i, j)


def group_delay(net: Network, i: int = 2, j: int = 1) -> Quantity[FloatArray]:
    """−dφ/dω of Sij, from the neighbouring points; NaN next to a zero, which has no phase.

    It is exact for a phase quadratic in frequency, except at the ends of the grid. The phase must
    turn by less than 180 degrees from one point to the next.
    """
    values = entry_of(_power_waves(net), i, j)
    hz, first, own = np.unique(net.frequency.hz, return_index=True, return_inverse=True)
    if len(hz) < 2:
        raise PortwiseError(
            f"A group delay needs two different frequencies, but the grid is {net.frequency}."
        )
    # Each step runs from the last of a repeated point to the first of the next: within a segment.
    before, after = values[first[1:] - 1], values[first[1:]]
    turns = (np.angle(before) - np.angle(after) + np.pi) % (2 * np.pi) - np.pi
    steps = np.diff(hz)
    slopes = np.where((before == 0) | (after == 0), np.nan, turns / (2 * np.pi * steps))
    inner = (slopes[:-1] * steps[1:] + slopes[1:] * steps[:-1]) / (steps[1:] + steps[:-1])
    return quantity(np.concatenate([slopes[:1], inner, slopes[-1:]])[own], "s")


def passivity(net: Network) -> FloatArray:
    """The largest singular value of S: the network is passive where it is at most 1."""
    return _singular_values(net)[:, 0]


def reciprocity(net: Network) -> FloatArray:
    """The largest ``abs(Sij - Sji)``: the network is reciprocal where it is 0."""
    s = _well_referred(net).data
    return np.asarray(np.abs(s - s.transpose(0, 2, 1)).max(axis=(1, 2)))


def is_passive(net: Network, tol: float = 1e-9) -> bool:
    """Whether `passivity` is at most 1 + `tol` at all frequencies."""
    return _all_within(net, passivity(net) - 1, tol)


def is_reciprocal(net: Network, tol: float = 1e-9) -> bool:
    """Whether `reciprocity` is at most `tol` at all frequencies."""
    return _all_within(net, reciprocity(net), tol)


def is_lossless(net: Network, tol: float = 1e-9) -> bool:
    """Whether all singular values of S are within `tol` of 1 at all frequencies."""
    return _all_within(net, np.abs(_singular_values(net) - 1).max(axis=1), tol)


def _power_waves(net: Network) -> SParams:
    require_network(net, "net")
    if (net.z0_ohm.real <= 0).any():
        cause = "A source of this network's reference impedance delivers no power, as Re z0 ≤ 0."
        way = WayOut("z0", "Choose one that does, with .renormalize(50).", "50")
        raise advised(PortwiseError(cause), way)
    return net.to(SParams, wave="power")


def _well_referred(net: Network) -> SParams:
    """S in power waves, for a property that holds at any reference if it does at one."""
    require_network(net, "net")
    return net.to(
        SParams, z0=np.where(net.z0_ohm.real > 0, net.z0_ohm, np.abs(net.z0_ohm)), wave="power"
    )


def _require_two_port(net: Network, name: str) -> None:
    require_network(net, "net")
    if net.nports != 2:
        raise PortError(
            f"{name} needs a two-port, not a {net.nports}-port; .select([i, j]) picks two ports."
        )


def _two_port(net: Network, name: str) -> SParams:
    _require_two_port(net, name)
    return _well_referred(net)


def _entries(s: SParams) -> tuple[ComplexArray, ComplexArray, ComplexArray, ComplexArray]:
    return s.data[:, 0, 0], s.data[:, 0, 1], s.data[:, 1, 0], s.data[:, 1, 1]


def _rollett(s: SParams) -> tuple[FloatArray, FloatArray, FloatArray]:
    """B = 2 K |S12 S21|, then |S12 S21|, and √(B² − 4 |S12 S21|²) where that is real."""
    s11, s12, s21, s22 = _entries(s)
    b = 1 - np.abs(s11) ** 2 - np.abs(s22) ** 2 + np.abs(s11 * s22 - s12 * s21) ** 2
    loop = np.abs(s12 * s21)
    # A lossless network has K = 1, where the root would turn a rounding error into 1e-8.
    b = np.where(np.abs(b - 2 * loop) <= _ROUNDING, 2 * loop, b)
    return b, loop, np.sqrt(np.maximum((b - 2 * loop) * (b + 2 * loop), 0))


def _ratio(x: FloatArray, y: FloatArray, *, if_both_zero: float) -> FloatArray:
    with np.errstate(all="ignore"):
        return np.where((x == 0) & (y == 0), if_both_zero, x / y)


def _impedance(net: Network, end: Network | Value | None, port: int, name: str) -> ComplexArray:
    if end is None:
        return net.z0_ohm[:, port]
    if not isinstance(end, Network):
        return per_point(net.frequency, complex_si(end, "ohm", name), name)
    require_operands([net, end])
    if end.nports != 1:
        raise PortError(f"The {name} is a {end.nports}-port; it must be a one-port.")
    return end.to(ZParams).data[:, 0, 0]


def _singular_values(net: Network) -> FloatArray:
    s = _well_referred(net).data
    known = ~has_nan(s)
    values = np.full(s.shape[:2], np.nan)
    values[known] = np.linalg.svd(s[known], compute_uv=False)
    return values


def _all_within(net: Network, excess: FloatArray, tol: float) -> bool:
    if (excess > tol).any():
        return False
    if len(unknown := np.flatnonzero(np.isnan(excess))):
        cause = f"The data is NaN at {listed(net.frequency, unknown)}, so there is no one answer."
        raise advised(PortwiseError(cause), BAND)
    return True
