"""What elements need beyond a conversion: a one-port's place in a two-port, and two ways in one."""

from collections.abc import Callable, Sequence

import numpy as np

from .._algebra.arrays import BoolArray, ComplexArray, IntArray, empty, has_nan
from .._algebra.views import one_entry
from .._algebra.views.one_entry import OneEntry
from .._algebra.views.pmatrix import remembered
from .._values.frequency import Frequency, singular_error
from .._values.port_set import PortSet
from .._values.ports import UNNAMED
from .._values.stored import C, Stored, wrap
from .._values.wave import as_wave
from .doors.precision import carried
from .doors.verdict import judge, quietly
from .doors.view import Recipe, change_view

IN_SERIES = remembered(lambda a, b: OneEntry.placed(a.m, b.m, one_entry.SERIES))
IN_SHUNT = remembered(lambda a, b: OneEntry.placed(a.m, b.m, one_entry.SHUNT))


def placed(one_port: Stored, cls: type[C], place: Recipe) -> C:
    """The two-port that has a one-port as its only element, at that one's reference."""
    z0, wave, _ = one_port._port_set
    ports = PortSet(z0.repeat(2, axis=1), as_wave(wave.name), (UNNAMED, UNNAMED))
    return change_view(one_port, cls, ports, place)


def either(
    cls: type[C],
    grid: Frequency,
    ports: PortSet,
    first_at: BoolArray,
    makers: Sequence[Callable[[Frequency, IntArray], Stored]],
) -> C:
    """A network as `cls`, from the first maker at some points and from the second at the rest.

    A maker gets those points, and a stand-in grid of as many.
    """
    shares = np.flatnonzero(first_at), np.flatnonzero(~first_at)
    chosen = [(make, points) for make, points in zip(makers, shares, strict=True) if len(points)]
    with quietly():
        given = [make(Frequency(np.zeros(len(points))), points) for make, points in chosen]
        parts = [
            change_view(net, cls, ports.at(points), nan=True)
            for net, (_, points) in zip(given, chosen, strict=True)
        ]

    def merged(*stacks: ComplexArray) -> ComplexArray:
        if len(stacks) == 1:
            return stacks[0]
        data = empty(len(first_at), *stacks[0].shape[1:])
        data[shares[0]], data[shares[1]] = stacks
        return data

    data = merged(*(part._data for part in parts))
    if len(failed := np.flatnonzero(has_nan(data))):
        raise singular_error(grid, failed, f"The network has no {cls.__name__}", "")
    result = wrap(cls, grid, data, ports, carried(parts, data, merged))
    judge(result)
    return result
