"""What elements need beyond a conversion: a one-port's place in a two-port, and two ways in one."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from .._algebra.arrays import BoolArray, ComplexArray, IntArray, empty, has_nan
from .._algebra.blocks import BLOCK
from .._algebra.views import one_entry
from .._algebra.views.one_entry import OneEntry
from .._algebra.views.pmatrix import remembered
from .._values.batch import Extent
from .._values.digits import EXACT
from .._values.frequency import Frequency
from .._values.port_set import PortSet, copies
from .._values.stored import C, Stored, wrap
from .doors.members import joined
from .doors.precision import carried
from .doors.verdict import judge, quietly
from .doors.view import Recipe, change_view

IN_SERIES = remembered(lambda a, b: OneEntry.placed(a.m, b.m, one_entry.SERIES))
IN_SHUNT = remembered(lambda a, b: OneEntry.placed(a.m, b.m, one_entry.SHUNT))


def placed(element: Stored, cls: type[C], place: Recipe) -> C:
    """The two-port that has a one-port as its only element, at that one's reference."""
    return change_view(element, cls, copies(element._port_set, 0, 2), place)


def one_port(cls: type[C], grid: Frequency, values: ComplexArray, ports: PortSet) -> C:
    """A one-port from a value that is a scalar, (*batch, 1) or (*batch, F). It is copied."""
    data = np.empty((*values.shape[:-1], len(grid)), np.complex128)
    data[...] = values
    return wrap(cls, grid, data.reshape(-1, 1, 1), ports, EXACT, values.shape[:-1])


def either(
    cls: type[C],
    extent: Extent,
    ports: PortSet,
    first_at: BoolArray,
    makers: Sequence[Callable[[Frequency, IntArray], Stored]],
) -> C:
    """A network as `cls`, from the first maker at some points and from the second at the rest.

    A maker gets those points, and a stand-in grid of as many.
    """
    n, size = len(ports.ports), BLOCK // 8
    data, digits = empty(len(first_at), n, n), []
    for start in range(0, len(data), size):
        run = slice(start, start + size)
        shares = np.flatnonzero(first_at[run]), np.flatnonzero(~first_at[run])
        chosen = [(make, own) for make, own in zip(makers, shares, strict=True) if len(own)]
        with quietly():
            parts = [
                change_view(
                    make(Frequency(np.zeros(len(own))), own + start),
                    cls,
                    ports.at(own + start),
                    nan=True,
                )
                for make, own in chosen
            ]
        merged = partial(_merged, shares)
        data[run] = merged(*(part._data for part in parts))
        digits.append((run, carried(parts, data[run], merged)))
    if len(failed := np.flatnonzero(has_nan(data))):
        raise extent.error(failed, f"The network has no {cls.__name__}", "")
    result = wrap(cls, extent.grid, data, ports, joined(digits, EXACT), extent.batch)
    judge(result)
    return result


def _merged(shares: Sequence[IntArray], *stacks: ComplexArray) -> ComplexArray:
    if len(stacks) == 1:
        return stacks[0]
    data = empty(sum(map(len, shares)), *stacks[0].shape[1:])
    data[shares[0]], data[shares[1]] = stacks
    return data
