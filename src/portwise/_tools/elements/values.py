"""An element's arguments on their way in, and its network on the way out."""

from __future__ import annotations

from typing import TypeAlias, TypeVar

import numpy as np

from ..._algebra.arrays import ComplexArray, FloatArray, empty
from ..._networks.display import symbol
from ..._networks.network import Network
from ..._support.errors import PortwiseError, SingularError, WayOut, advised
from ..._values.frequency import Frequency, per_point
from ..._values.units import Value, complex_si, real_si

N = TypeVar("N", bound=Network)
Grid: TypeAlias = "Frequency | Value"
Entry: TypeAlias = complex | FloatArray | ComplexArray


def jw(grid: Frequency) -> ComplexArray:
    return np.asarray(2j * np.pi * grid.hz, np.complex128)


def complex_value(grid: Frequency, value: Value, unit: str, name: str) -> ComplexArray:
    values = per_point(grid, complex_si(value, unit, name), name)
    if np.isinf(values).any():
        raise PortwiseError(f"{name} must be finite; there are open_circuit() and short_circuit().")
    return values


def real_value(grid: Frequency, value: Value, unit: str, name: str) -> FloatArray:
    return per_point(grid, real_si(value, unit, name), name)


def positive_value(grid: Frequency, value: Value, unit: str, name: str) -> FloatArray:
    values = real_value(grid, value, unit, name)
    if values.min() <= 0:
        raise PortwiseError(f"{name} is {values.min():g} {unit}; it must be above zero.")
    return values


def matrix(grid: Frequency, *entries: Entry) -> ComplexArray:
    """A two-port's matrices from its four entries."""
    data = empty(len(grid), 2, 2)
    data[:, 0, 0], data[:, 0, 1], data[:, 1, 0], data[:, 1, 1] = entries
    return data


def converted(own: Network, to: type[N], name: str) -> N:
    """An element in the class that was asked for, from the one that holds it exactly."""
    try:
        return own.to(to, wave=None if own.wave == "power" else "power")
    except SingularError as error:
        raise missing(error, name, type(own)) from None


def missing(error: SingularError, name: str, holder: type[Network] | None = None) -> SingularError:
    """A conversion's error, in the words of an element."""
    way = WayOut("to", "Pass another class as to=.")
    if holder is not None:
        way = WayOut("to", f"Pass to={holder.__name__}.", symbol(holder))
    cause = error.cause.replace("The network", f"The {name}", 1)
    return advised(SingularError(cause, error.indices, error.frequencies), way)
