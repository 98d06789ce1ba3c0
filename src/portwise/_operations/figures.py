"""Figures of merit from a network's own matrices, with their precision weighed."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from .._algebra.arrays import NO_POINTS, BoolArray, ComplexArray, FloatArray, IntArray, union
from .._algebra.power import Signals
from .._algebra.probes import FINE, moved
from .._values.batch import Extent
from .._values.stored import Stored, extent_of
from .doors.members import runs, taken
from .doors.precision import flat, limits_for, probe_count, probes_of
from .doors.verdict import warn_undecided

Figure = TypeVar("Figure", FloatArray, ComplexArray)


def signals_of(net: Stored, *, balanced: bool = True) -> Signals:
    """The voltages and the currents at all points."""
    view = net._port_set.at(slice(len(net._data))).view(net.signals)
    return Signals.of(net._data, view, balanced=balanced)


def probed(net: Stored, points: IntArray, count: int = FINE, *, balanced: bool = True) -> Signals:
    """The same for twice so many probes of some points: each, and then its mirror image.

    A figure may see only on which side of a limit a probe lies.
    """
    probes = probes_of(net, points, count)
    # Figures hinge on magnitudes just below 1, whose digits are finer than the precision says.
    probes[FINE:] += (net._data[points] - probes[FINE:]) * (7 / 8)
    probes = np.stack([probes, 2 * net._data[points] - probes], axis=1)
    probes = probes.reshape(2 * count, *probes.shape[2:])
    view = net._port_set.at(np.tile(points, 2 * count)).view(net.signals)
    return Signals.of(flat(probes), view, balanced=balanced)


class Doubt(NamedTuple):
    """The points where the digits of some networks do not decide a figure."""

    worst: Stored
    extent: Extent
    points: IntArray
    coarse: bool

    def warn(self, subject: str) -> None:
        """Say so, if there are any."""
        if len(self.points):
            warn_undecided(self.worst, self.extent, self.points, subject, coarse=self.coarse)


def weighed_figure(
    nets: Sequence[Stored],
    figure: Callable[..., tuple[Figure, FloatArray]],
    subject: str,
    *,
    floor: float = 0,
) -> Figure:
    """A function of each network's `Signals`, with a warning where their digits do not decide it.

    It returns its values, and how much each may amplify errors, or NaN for one that is not to be
    judged. An error counts beside the value or the `floor`, whichever is larger.
    """
    values, doubt = doubted_figure(nets, figure, floor)
    doubt.warn(subject)
    return values


@np.errstate(all="ignore")
def doubted_figure(
    nets: Sequence[Stored], figure: Callable[..., tuple[Figure, FloatArray]], floor: float = 0
) -> tuple[Figure, Doubt]:
    """`weighed_figure`, with the warning left to the caller."""
    extent, count, watch = extent_of(*nets), probe_count(nets), limits_for(*nets).watch / 10
    found: list[Figure] = []
    fine, coarse = [NO_POINTS], [NO_POINTS]
    for run, parts in runs(nets, extent.batch):
        values, loss = figure(*map(signals_of, parts))
        found.append(values)
        points = union(np.flatnonzero(loss > watch), *(part._digits.points for part in parts))
        known = ~np.isnan(values.reshape(len(loss), -1)[points]).any(axis=1)
        if len(points := points[known & ~np.isnan(loss[points])]):
            probes = figure(*(probed(part, points, count) for part in parts))[0]
            own, probes = values[points], probes.reshape(2 * count, len(points), *values.shape[1:])
            start = run.start or 0
            fine.append(start + points[_beyond(own, probes[: 2 * FINE], 0.01, floor)])
            if count > FINE:
                coarse.append(start + points[_beyond(own, probes[2 * FINE :], 0.3, floor)])
    worst = max(nets, key=lambda net: net.precision)
    doubt = Doubt(worst, extent, union(*fine, *coarse), not len(union(*fine)))
    found = found or [figure(*(signals_of(taken(net, NO_POINTS)) for net in nets))[0]]
    return np.concatenate(found).reshape(*extent.shape, *found[0].shape[1:]), doubt


def _beyond(values: Figure, probes: Figure, share: float, floor: float) -> BoolArray:
    distance = moved(values, probes)
    lost = (distance > share * np.maximum(np.abs(values), floor)) | np.isinf(distance)
    return np.asarray(lost.reshape(len(lost), -1).any(axis=1))
