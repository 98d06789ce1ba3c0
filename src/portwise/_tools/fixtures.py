"""Removing what a device was measured in."""

from typing import TypeVar

import numpy as np

from .._algebra.arrays import ComplexArray, FloatArray
from .._networks.classes import SParams
from .._networks.network import Network
from .._operations.connect import add
from .._operations.doors.connection import require_operands
from .._operations.doors.thermal import with_default_noise
from .._operations.doors.verdict import judge, quietly
from .._support.errors import PortError, PortwiseWarning, warn
from .._values import builders
from .._values.builders import Builder
from .._values.ports import require_joinable
from .._values.stored import extent_of, require_network
from .noise.exchange import warn_of_dropped_noise

__all__ = ["halves", "open_short", "short_open"]

N = TypeVar("N", bound=Network)


def open_short(dut: N, open: Network, short: Network) -> N:
    """The device behind pads in parallel, which `open` shows, and then leads in series.

    The open's Y is taken off the device and the short, then the short's Z off the device. No Y or Z
    has to exist. If one has noise, the others are passive at 290 K.
    """
    return _two_steps(dut, open, builders.y, short, builders.z)


def short_open(dut: N, short: Network, open: Network) -> N:
    """The same for leads in series on the outside, and pads in parallel within."""
    return _two_steps(dut, short, builders.z, open, builders.y)


def _two_steps(dut: N, outer: Network, first: Builder, inner: Network, second: Builder) -> N:
    nets: list[Network] = [dut, outer, inner]
    require_operands(nets)
    if any(net.noise is not None for net in nets):
        nets = with_default_noise(nets)
    with quietly():
        device, standard = (add(x.to(SParams), nets[1], first, undo=True) for x in nets[::2])
        result = add(device, standard, second, undo=True).to(type(dut))
    judge(result)
    return result


@np.errstate(all="ignore")
def halves(thru: N) -> tuple[N, N]:
    """Two equal symmetric halves, (left, right), whose cascade is a symmetric two-port.

    Their S21 has the sign whose phase, followed back, is zero at 0 Hz. A lopsided thru, or a point
    that does not decide the half, gives a warning.
    """
    require_network(thru, "thru")
    if thru.nports != 2:
        raise PortError(
            f"halves needs a two-port, not a {thru.nports}-port; .select() takes one line or mode."
        )
    require_joinable(thru.ports[0], thru.ports[1], "Putting the halves together")
    warn_of_dropped_noise(thru, "A half")
    ohms, extent = np.abs(thru.z0_ohm[:, :1]), extent_of(thru)
    s = thru.with_noise(None).to(SParams, z0=ohms, wave="power")
    mean = (s.data + s.data[..., ::-1, ::-1]) / 2
    reflection, transmission = mean[..., 0, 0], mean[..., 1, 0]
    rounding, lopsided = 30 * max(thru.precision, 1e-13), np.abs(s.data - mean).max(axis=(-2, -1))
    if len(points := np.flatnonzero(lopsided > max(1e-3, rounding))):
        cause = (
            f"The thru is lopsided at {extent.listed(points)}, by up to {np.nanmax(lopsided):.2g} "
            "in S. These are the halves of its mean with its mirror image."
        )
        warn(PortwiseWarning(cause))
    divisor = 1 + transmission
    own = np.where(np.abs(divisor) < 1e-13, 0, reflection / divisor)
    if len(
        points := np.flatnonzero(
            np.abs(divisor) < np.maximum(rounding, 10 * lopsided.clip(max=0.01))
        )
    ):
        reason = "There it is half a wave long, and a quarter wave of any impedance is its half."
        extent.warn(points, "The thru does not decide its half", reason)
    square = transmission * (1 - own**2)
    angles, sure = _phases(thru.frequency.hz, square)
    if not sure:
        reason = "The phase cannot be followed back to 0 Hz: that takes a finer or a wider sweep."
        extent.warn(np.arange(square.size), "The thru does not decide its half's sign", reason)
    through = np.sqrt(np.abs(square)) * np.exp(0.5j * angles)
    own_s = s.with_data(
        own[..., None, None] * np.eye(2) + through[..., None, None] * np.eye(2)[::-1]
    )
    half = own_s.to(type(thru), z0=thru.z0_ohm, wave=thru.wave)
    return half.with_ports([thru.ports[0], ""]), half.with_ports(["", thru.ports[1]])


def _phases(hz: FloatArray, values: ComplexArray) -> tuple[FloatArray, bool]:
    """Unwrapped phases that start from 0 at 0 Hz, and whether that is beyond doubt."""
    angles, sure = np.angle(values), True
    for row in angles.reshape(-1, len(hz)):
        if not len(known := np.flatnonzero(~np.isnan(row))):
            continue
        f, own = hz[known], np.unwrap(row[known])
        # The points up to twice the lowest frequency tell the slope that leads back.
        count = max(2, int(np.searchsorted(f, 2 * f[0])))
        start = own[0]
        if f[0] > 0 and f[:count][-1] > f[0]:
            start = np.polyfit(f[:count] / f[0], own[:count], 1)[1]
        turns = np.rint(start / (2 * np.pi))
        row[known] = own - 2 * np.pi * turns
        sure &= abs(start - 2 * np.pi * turns) < 0.9 * np.pi and not (np.diff(own) > 2).any()
        sure &= f[-1] > f[0] or -np.pi / 2 < own[0] < 0.1
    return angles, bool(sure)
