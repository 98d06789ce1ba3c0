"""One network on another grid."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypeAlias, get_args

import numpy as np

from .._algebra.arrays import BoolArray, ComplexArray, FloatArray, IntArray, at, stacked
from .._support.environment import require
from .._support.errors import FrequencyMismatchError, PortwiseError
from .._values.frequency import TOLERANCE, Frequency, agree, coincide, listed
from .._values.matrices import compact
from .._values.stored import C, wrap
from .._values.units import Value, format_hertz, scalar_si
from .._values.wave import require_fit

Method: TypeAlias = Literal["linear", "polar", "cubic"]


def band(net: C, low: Value | None, high: Value | None) -> C:
    """The points from `low` to `high`."""
    hz = net._frequency._values
    start = hz[0] if low is None else scalar_si(low, "Hz", "low")
    stop = hz[-1] if high is None else scalar_si(high, "Hz", "high")
    points = np.flatnonzero(_within(hz, start, stop))
    if not len(points):
        raise FrequencyMismatchError(
            f"No point lies from {format_hertz(start)} to {format_hertz(stop)} in the grid "
            f"({net._frequency}). Widen the band, or use .interpolate(grid)."
        )
    return _on(net, Frequency(hz[points]), net._data[points], at(net.z0_ohm, points))


def interpolate(net: C, grid: Frequency, method: Method) -> C:
    """The network between its points."""
    if method not in get_args(Method):
        raise PortwiseError(f"method is {method!r}; it must be one of {get_args(Method)}.")
    if agree(net._frequency, grid):
        return wrap(type(net), grid, net._data, net._port_set)
    old, new = net._frequency._values, grid._values
    if len(outside := np.flatnonzero(~_within(new, old[0], old[-1]))):
        raise FrequencyMismatchError(
            f"The network ({net._frequency}) does not reach {listed(grid, outside)}, and portwise "
            "never extrapolates. Ask for frequencies inside its band."
        )
    above = np.minimum(np.searchsorted(old, new * (1 - TOLERANCE)), len(old) - 1)
    between = np.flatnonzero(~coincide(old[above], new))

    def resampled(values: ComplexArray, method: Method) -> ComplexArray:
        result = values[above]
        if len(between):
            result[between] = _between(values, old, new[between], above[between], method)
        return result

    z0 = (
        net.z0_ohm if len(net.z0_ohm) == 1 else resampled(net.z0_ohm[:, :, None], "linear")[:, :, 0]
    )
    require_fit(net.wave, z0)
    return _on(net, grid, resampled(net._data, method), z0)


def shared_grid(grids: Sequence[Frequency]) -> Frequency:
    """Every point of any grid, in the band that all cover."""
    if all(agree(grids[0], grid) for grid in grids):
        return grids[0]
    start, stop = max(g._values[0] for g in grids), min(g._values[-1] for g in grids)
    hz = np.unique(np.concatenate([grid._values for grid in grids]))
    hz = hz[_within(hz, start, stop)]
    if not len(hz):
        raise FrequencyMismatchError(
            f"The grids share no band: {'; '.join(map(str, grids))}. portwise never extrapolates."
        )
    return Frequency(hz[np.append(True, ~coincide(hz[1:], hz[:-1]))])


def _within(hz: FloatArray, start: float, stop: float) -> BoolArray:
    return (hz >= start * (1 - TOLERANCE)) & (hz * (1 - TOLERANCE) <= stop)


def _on(net: C, grid: Frequency, data: ComplexArray, z0: ComplexArray) -> C:
    return wrap(type(net), grid, stacked(data, len(grid)), net._port_set._replace(z0=compact(z0)))


def _between(
    values: ComplexArray, old: FloatArray, new: FloatArray, above: IntArray, method: Method
) -> ComplexArray:
    if method == "cubic":
        return _spline(values, old, new)
    share = ((new - old[above - 1]) / (old[above] - old[above - 1]))[:, None, None]
    x, y = values[above - 1], values[above]
    straight: ComplexArray = x + share * (y - x)
    if method == "linear":
        return straight
    size = np.abs(x) + share * (np.abs(y) - np.abs(x))
    angle = np.angle(x) + share * np.angle(y * x.conj())
    return np.where((x == 0) | (y == 0), straight, size * np.exp(1j * angle))  # zero has no phase


def _spline(values: ComplexArray, old: FloatArray, new: FloatArray) -> ComplexArray:
    if (old[1:] == old[:-1]).any() or np.isnan(values).any():
        raise PortwiseError(
            'A spline cannot pass through repeated frequencies or NaN; use method="linear".'
        )
    require("scipy", extra="scipy", purpose='method="cubic"')
    from scipy.interpolate import CubicSpline

    return np.asarray(CubicSpline(old, values)(new), np.complex128)
