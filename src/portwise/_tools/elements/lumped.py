"""Resistors, inductors and capacitors, and the two-ports that a one-port makes."""

from __future__ import annotations

from typing import overload

import numpy as np

from ..._algebra.arrays import ComplexArray
from ..._networks.classes import SParams, YParams, ZParams
from ..._networks.network import Network
from ..._networks.registry import require_representation
from ..._operations.doors.view import Recipe
from ..._operations.elements import IN_SERIES, IN_SHUNT, placed
from ..._support.errors import PortError, SingularError
from ..._values.frequency import Frequency, as_frequency
from ..._values.stored import require_network
from ..._values.units import Value
from .values import Grid, N, complex_value, converted, jw, missing


@overload
def resistor(f: Grid, resistance: Value, *, z0: Value = ...) -> ZParams: ...
@overload
def resistor(f: Grid, resistance: Value, *, z0: Value = ..., to: type[N]) -> N: ...
def resistor(f: Grid, resistance: Value, *, z0: Value = 50, to: type[Network] = ZParams) -> Network:
    """A resistor, or any complex impedance, as a one-port."""
    grid = as_frequency(f)
    impedance = complex_value(grid, resistance, "ohm", "resistance")
    return converted(ZParams(grid, impedance, z0), to, "resistor")


@overload
def inductor(f: Grid, inductance: Value, *, z0: Value = ...) -> ZParams: ...
@overload
def inductor(f: Grid, inductance: Value, *, z0: Value = ..., to: type[N]) -> N: ...
def inductor(f: Grid, inductance: Value, *, z0: Value = 50, to: type[Network] = ZParams) -> Network:
    """An inductor as a one-port."""
    grid = as_frequency(f)
    impedance = _times_jw(grid, inductance, "H", "inductance")
    return converted(ZParams(grid, impedance, z0), to, "inductor")


@overload
def capacitor(f: Grid, capacitance: Value, *, z0: Value = ...) -> ZParams: ...
@overload
def capacitor(f: Grid, capacitance: Value, *, z0: Value = ..., to: type[N]) -> N: ...
def capacitor(
    f: Grid, capacitance: Value, *, z0: Value = 50, to: type[Network] = ZParams
) -> Network:
    """A capacitor as a one-port. On a grid that includes 0 Hz, pass ``to=YParams``."""
    grid = as_frequency(f)
    admittance = _times_jw(grid, capacitance, "F", "capacitance")
    return converted(YParams(grid, admittance, z0), to, "capacitor")


@overload
def series(one_port: Network) -> SParams: ...
@overload
def series(one_port: Network, *, to: type[N]) -> N: ...
def series(one_port: Network, *, to: type[Network] = SParams) -> Network:
    """The two-port with a one-port between its ports, at the one-port's reference."""
    return _placed(one_port, to, IN_SERIES, "series")


@overload
def shunt(one_port: Network) -> SParams: ...
@overload
def shunt(one_port: Network, *, to: type[N]) -> N: ...
def shunt(one_port: Network, *, to: type[Network] = SParams) -> Network:
    """The two-port with a one-port across both its ports, at the one-port's reference."""
    return _placed(one_port, to, IN_SHUNT, "shunt")


@np.errstate(all="ignore")  # the constructor refuses what overflows
def _times_jw(grid: Frequency, value: Value, unit: str, name: str) -> ComplexArray:
    return jw(grid) * complex_value(grid, value, unit, name)


def _placed(one_port: Network, to: type[N], place: Recipe, name: str) -> N:
    require_network(one_port, f"The argument of {name}()")
    require_representation(to)
    if one_port.nports != 1:
        raise PortError(
            f"{name}() takes a one-port, not a {one_port.nports}-port; .terminate() makes one."
        )
    try:
        return placed(one_port, to, place)
    except SingularError as error:
        raise missing(error, f"{name} element") from None
