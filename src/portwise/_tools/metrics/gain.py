"""Stability and gain of a two-port, from its own class."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ..._algebra.arrays import NAN, BoolArray, ComplexArray, FloatArray, has_nan
from ..._algebra.linalg import EPS, SINGULAR
from ..._algebra.power import Signals, TwoPort
from ..._algebra.probes import moved
from ..._algebra.signals import uses_waves
from ..._networks.classes import ZParams
from ..._networks.network import Network
from ..._operations.convert import OnSingular, require_choice
from ..._operations.doors.connection import require_operands
from ..._operations.figures import stacks_of, view_of, weighed_figure
from ..._support.errors import BAND, PortError, PortwiseError, WayOut
from ..._values.frequency import listed, per_point, singular_error
from ..._values.stored import require_network
from ..._values.units import Value, complex_si, quantity
from .ports import delivering

if TYPE_CHECKING:
    from pint import Quantity


def stability_k(net: Network) -> FloatArray:
    """Rollett's K of a two-port; infinite for a unilateral one.

    K > 1 shows unconditional stability only together with ``abs(det S) < 1``; `stability_mu`
    shows it alone.
    """
    of = _rollett(net, "stability_k")
    own = of(net.data)
    unilateral = (own.reverse < 1e-9 * own.forward) & (np.abs(own.k()) > 1e6)
    return weighed_figure([net], lambda r: of(r).k(), "K", floor=1, excused=unilateral)


def stability_mu(net: Network) -> FloatArray:
    """Edwards and Sinsky's μ of a two-port, which is unconditionally stable where μ > 1.

    It is the distance from the centre of the Smith chart to the nearest unstable load, so its
    size, but not its side of 1, depends on the reference. ``net.flip()`` gives that of the source.
    """
    of, z0 = _rollett(net, "stability_mu"), delivering(net)[:, 1]
    with np.errstate(all="ignore"):
        unilateral = of(net.data).mu(z0) > 1e6
    return weighed_figure([net], lambda r: of(r).mu(z0), "mu", floor=1, excused=unilateral)


def max_gain(net: Network) -> FloatArray:
    """A two-port's maximum available power gain, linear.

    Where it is not unconditionally stable this is the maximum stable gain, ``abs(S21 / S12)``.
    """
    of = _rollett(net, "max_gain")
    return weighed_figure([net], lambda r: of(r).max_gain(), "the maximum gain")


def conjugate_match(
    net: Network, *, singular: OnSingular = "raise"
) -> tuple[Quantity[ComplexArray], Quantity[ComplexArray]]:
    """The source and the load impedance that match both ports of a two-port at once.

    They exist only where it is unconditionally stable. Elsewhere there is a `SingularError`, or
    NaN with ``singular="nan"``.
    """
    require_choice(singular)
    of = _rollett(net, "conjugate_match")
    stable = of(net.data).stable
    if singular == "raise" and len(failed := np.flatnonzero(~stable & ~has_nan(net.data))):
        reason = "There it is not unconditionally stable (K ≤ 1 or μ ≤ 1)."
        way = WayOut("singular", 'singular="nan" gives NaN at just those points.', "nan")
        subject = "The network has no conjugate match"
        raise singular_error(net.frequency, failed, subject, reason, way)

    def impedances(r: ComplexArray) -> ComplexArray:
        own = of(r)
        return np.where(stable[:, None], np.stack([own.match(0), own.match(1)], axis=1), NAN)

    ohms = weighed_figure([net], impedances, "the conjugate match")
    return quantity(ohms[:, 0], "ohm"), quantity(ohms[:, 1], "ohm")


@np.errstate(all="ignore")
def transducer_gain(
    net: Network, source: Network | Value | None = None, load: Network | Value | None = None
) -> FloatArray:
    """The power in the load over that available from the source, linear, for a two-port.

    Each is an impedance or a one-port, and that port's reference impedance unless given. The gain
    into an open, a short or a reactance is 0.
    """
    of = _rollett(net, "transducer_gain")
    ends = _end(net, source, 0, "source"), _end(net, load, 1, "load")
    idle = _reactive(ends[0], "source") | _reactive(ends[1], "load")
    idle &= ~(has_nan(net.data) | has_nan(ends[0].data) | has_nan(ends[1].data))

    def gain(r: ComplexArray, *stacks: ComplexArray) -> tuple[FloatArray, FloatArray]:
        first, last = (Signals.of(x, view_of(end)) for x, end in zip(stacks, ends, strict=True))
        factor, amplification = of(r).between(first, last)
        powers = (first.power() * last.power())[:, 0, 0].real
        return np.where(idle, 0, factor * powers), amplification

    values, amplification = gain(net.data, *(end.data for end in ends))
    if len(failed := np.flatnonzero(~idle & ((amplification > SINGULAR) | np.isinf(values)))):
        reason = "There it oscillates between this source and this load."
        raise singular_error(net.frequency, failed, "The network has no gain", reason, BAND)
    return weighed_figure([net, *ends], lambda *stacks: gain(*stacks)[0], "the transducer gain")


def _rollett(net: Network, name: str) -> Callable[[ComplexArray], TwoPort]:
    require_network(net, "net")
    if net.nports != 2:
        raise PortError(
            f"{name} needs a two-port, not a {net.nports}-port; .select([i, j]) picks two ports."
        )
    view = view_of(net)
    return np.errstate(all="ignore")(lambda r: TwoPort(r, view))


def _end(net: Network, end: Network | Value | None, port: int, name: str) -> Network:
    if not isinstance(end, Network):
        ohms = net.z0_ohm[:, port] if end is None else complex_si(end, "ohm", name)
        ohms = per_point(net.frequency, ohms[0] if end is None and len(ohms) == 1 else ohms, name)
        if np.isinf(ohms).any():
            raise PortwiseError(f"The {name} must be finite; there is open_circuit().")
        return ZParams(net.frequency, ohms)
    require_operands([net, end])
    if end.nports != 1:
        raise PortError(f"The {name} is a {end.nports}-port; it must be a one-port.")
    return end


def _reactive(end: Network, name: str) -> BoolArray:
    """Where a one-port takes no power, but for rounding. One that gives power is an error."""
    signals = [Signals.of(r, view_of(end), balanced=False) for r in stacks_of(end)]
    powers = np.stack([each.power()[:, 0, 0].real for each in signals])
    rounding = 64 * EPS * signals[0].terms()[:, 0, 0]
    if len(negative := np.flatnonzero(powers[0] < -16 * (rounding + moved(powers[0], powers)))):
        raise PortwiseError(
            f"The {name} has a negative resistance at {listed(end.frequency, negative)}; a gain "
            "needs a passive one."
        )
    return np.asarray(powers[0] <= rounding * uses_waves(view_of(end).order))
