"""Figures of merit from a network's own matrices, with their precision weighed."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from .._algebra.arrays import BoolArray, ComplexArray, FloatArray
from .._algebra.probes import FINE, moved
from .._algebra.views.view import View
from .._values.stored import Stored
from .doors.precision import flat, probe_count, probes_of
from .doors.verdict import warn_undecided

Figure = TypeVar("Figure", FloatArray, ComplexArray)


def view_of(net: Stored) -> View:
    return net._port_set.view(net.signals)


def stacks_of(net: Stored, count: int = FINE) -> list[ComplexArray]:
    """A network's matrices, then so many probes of all of them."""
    probes = probes_of(net, np.arange(len(net._data)), count)
    # Figures hinge on magnitudes just below 1, whose digits are finer than the precision says.
    probes[FINE:] += (net._data - probes[FINE:]) * (7 / 8)
    return [net._data, *(flat(probe[None]) for probe in probes)]


@np.errstate(all="ignore")
def weighed_figure(
    nets: Sequence[Stored],
    figure: Callable[..., Figure],
    subject: str,
    *,
    floor: float = 0,
    excused: BoolArray | bool = False,
) -> Figure:
    """A function of each network's matrices, with a warning where their digits do not decide it.

    An error counts beside the figure or the `floor`, whichever is larger.
    """
    stacks = zip(*(stacks_of(net, probe_count(nets)) for net in nets), strict=True)
    found = np.stack([figure(*each) for each in stacks])
    values: Figure = found[0]
    scale = np.maximum(np.abs(values), floor)
    judged = ~np.isnan(values) & np.logical_not(excused)
    if values.ndim > 1:
        judged = np.asarray(judged.all(axis=1))

    def beyond(probes: Figure, share: float) -> BoolArray:
        distance = moved(values, probes)
        lost = (distance > share * scale) | np.isinf(distance)
        return np.asarray(lost.reshape(len(lost), -1).any(axis=1) & judged)

    fine = beyond(found[1 : 1 + FINE], 0.01)
    lost = fine | beyond(found[1 + FINE :], 0.3) if len(found) > 1 + FINE else fine
    if lost.any():
        worst = max(nets, key=lambda net: net.precision)
        warn_undecided(worst, np.flatnonzero(lost), subject, coarse=not fine.any())
    return values
