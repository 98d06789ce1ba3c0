"""Making a batch of networks, and taking it apart."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from types import EllipsisType
from typing import SupportsIndex, TypeAlias

import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple
from numpy.typing import NDArray

from .._algebra.arrays import ComplexArray, empty, stacked
from .._support.errors import PortwiseError, SingularError, WayOut, advised
from .._values.port_set import PortSet
from .._values.ports import require_alike
from .._values.stored import C, Stored, extent_of, wrap
from .doors.connection import require_operands
from .doors.members import numbered, taken
from .doors.precision import carried
from .doors.thermal import with_default_noise
from .doors.view import change_view

_OneAxis: TypeAlias = (
    SupportsIndex | slice | EllipsisType | Sequence[int] | NDArray[np.integer | np.bool_] | None
)
Index: TypeAlias = _OneAxis | np.bool_ | tuple[_OneAxis, ...]


def stack(nets: Iterable[C]) -> C:
    """The networks along a new first axis, in the first one's class and reference."""
    if isinstance(nets, Stored) or not (given := list(nets)):
        raise PortwiseError("stack takes a list of networks, with at least one in it.")
    require_operands(given)
    first, extent = given[0], extent_of(*given)
    n, parts = first.nports, []
    for number, net in enumerate(given):
        require_alike(first.ports, net.ports, "A batch")
        parts.append(_like(first, net, number))
    if any(part._noise is not None for part in parts):
        parts = with_default_noise(parts, "Network")

    def together(*stacks: ComplexArray) -> ComplexArray:
        data = empty(len(parts) * math.prod(extent.shape), n, n)
        rows = data.reshape(len(parts), *extent.shape, n, n)
        for row, part, own in zip(rows, parts, stacks, strict=True):
            row[...] = own.reshape(*extent_of(part).shape, n, n)
        return data

    data = together(*(part._data for part in parts))
    digits, noises = (
        carried(parts, data, together),
        [x._noise for x in parts if x._noise is not None],
    )
    noise = together(*noises) if noises else None
    return wrap(
        type(first), extent.grid, data, first._port_set, digits, (len(parts), *extent.batch), noise
    )


def _like(first: C, net: Stored, number: int) -> C:
    ports = PortSet(first._port_set.z0, first.wave, net.ports)
    try:
        return change_view(net, type(first), ports)
    except SingularError as error:
        cause = error.cause.replace("The network", f"Network {number} of the stack", 1)
        renamed = SingularError(cause, error.indices, error.frequencies)
        rows = error.members.tolist() or [[]]
        renamed.members = np.array([[number, *row] for row in rows])
        raise advised(renamed, WayOut("to", "Convert the first network to one of these.")) from None


def unstack(net: C) -> tuple[C, ...]:
    """The members along the first axis."""
    if not net._batch:
        raise PortwiseError("unstack needs a batch, but this is one network; pw.stack makes one.")
    return tuple(taken(net, np.asarray(members)) for members in numbered(net._batch))


def pick(net: C, index: Index) -> C:
    """The members that numpy's index picks."""
    try:
        members = np.asarray(numbered(net._batch)[index])
    except (IndexError, TypeError, ValueError) as error:
        raise PortwiseError(
            f"That is no index into the batch {net._batch}: {error}. It counts from 0, and has no "
            "axis for frequency; .band() picks frequencies."
        ) from None
    return taken(net, members)


def mean(net: C, axis: int | tuple[int, ...] | None) -> C:
    """The mean of the matrices over some axes of the batch, or over all."""
    batch, n = net._batch, net.nports
    try:
        axes = normalize_axis_tuple(range(len(batch)) if axis is None else axis, len(batch))
    except (TypeError, ValueError):
        raise PortwiseError(f"axis is {axis!r}, which is no axis of the batch {batch}.") from None
    if not (count := math.prod(batch[k] for k in axes)):
        raise PortwiseError(f"The batch {batch} has no members, so it has no mean.")

    def averaged(data: ComplexArray) -> ComplexArray:
        with np.errstate(all="ignore"):
            values = data.reshape(*extent_of(net).shape, n, n)
            total = values.sum(axis=axes) / count
            if not np.isfinite(total).all():  # the sum may have overflowed
                total = (values / count).sum(axis=axes)
        return stacked(total.reshape(-1, n, n), total.size // n**2)

    noise = None if net._noise is None else averaged(net._noise)
    data, rest = averaged(net._data), tuple(x for k, x in enumerate(batch) if k not in axes)
    return wrap(
        type(net), net._frequency, data, net._port_set, carried([net], data, averaged), rest, noise
    )
