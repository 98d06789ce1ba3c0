"""Ideal circuit elements."""

from __future__ import annotations

from typing import TypeAlias, TypeVar, overload

import numpy as np

from .._algebra.arrays import BoolArray, ComplexArray, FloatArray, empty
from .._networks.classes import AParams, HParams, SParams, YParams, ZParams
from .._networks.display import symbol
from .._networks.network import Network
from .._support.errors import PortError, PortwiseError, WayOut
from .._values.frequency import Frequency, as_frequency, per_point, singular_error
from .._values.matrices import as_z0
from .._values.stored import require_network
from .._values.units import Value, complex_si, real_si

__all__ = [
    "attenuator", "capacitor", "gyrator", "inductor", "line", "matched_load", "open_circuit",
    "resistor", "rlgc_line", "series", "short_circuit", "shunt", "thru", "transformer",
]  # fmt: skip

_N = TypeVar("_N", bound=Network)
_Grid: TypeAlias = "Frequency | Value"
_Entry: TypeAlias = complex | FloatArray | ComplexArray
_SPEED_OF_LIGHT = 299_792_458.0


@overload
def resistor(f: _Grid, resistance: Value, *, z0: Value = ...) -> ZParams: ...
@overload
def resistor(f: _Grid, resistance: Value, *, z0: Value = ..., to: type[_N]) -> _N: ...
def resistor(
    f: _Grid, resistance: Value, *, z0: Value = 50, to: type[Network] = ZParams
) -> Network:
    """A resistor, or any complex impedance, as a one-port."""
    grid = as_frequency(f)
    return _lumped(
        ZParams(grid, _complex(grid, resistance, "ohm", "resistance"), z0), to, "resistor"
    )


@overload
def inductor(f: _Grid, inductance: Value, *, z0: Value = ...) -> ZParams: ...
@overload
def inductor(f: _Grid, inductance: Value, *, z0: Value = ..., to: type[_N]) -> _N: ...
def inductor(
    f: _Grid, inductance: Value, *, z0: Value = 50, to: type[Network] = ZParams
) -> Network:
    """An inductor as a one-port."""
    grid = as_frequency(f)
    impedance = _jw(grid) * _complex(grid, inductance, "H", "inductance")
    return _lumped(ZParams(grid, impedance, z0), to, "inductor")


@overload
def capacitor(f: _Grid, capacitance: Value, *, z0: Value = ...) -> ZParams: ...
@overload
def capacitor(f: _Grid, capacitance: Value, *, z0: Value = ..., to: type[_N]) -> _N: ...
def capacitor(
    f: _Grid, capacitance: Value, *, z0: Value = 50, to: type[Network] = ZParams
) -> Network:
    """A capacitor as a one-port. On a grid that includes 0 Hz, pass ``to=YParams``."""
    grid = as_frequency(f)
    admittance = _jw(grid) * _complex(grid, capacitance, "F", "capacitance")
    return _lumped(YParams(grid, admittance, z0), to, "capacitor")


def open_circuit(f: _Grid, *, z0: Value = 50) -> SParams:
    """A one-port that takes no current."""
    return SParams(f, 1, z0)


def short_circuit(f: _Grid, *, z0: Value = 50) -> SParams:
    """A one-port with no voltage across it."""
    return SParams(f, -1, z0, "pseudo").to(SParams, wave="power")


def matched_load(f: _Grid, *, z0: Value = 50) -> SParams:
    """A one-port that reflects no power: its impedance is the conjugate of `z0`."""
    return SParams(f, 0, z0)


def thru(f: _Grid, *, z0: Value = 50) -> SParams:
    """A wire from port 1 to port 2."""
    return attenuator(f, 0, z0=z0)


def attenuator(f: _Grid, db: Value, *, z0: Value = 50) -> SParams:
    """A symmetric pad of `db` decibels, whose impedance is that of port 1's reference."""
    grid = as_frequency(f)
    transmission = 10 ** (-_real(grid, db, "dB", "db") / 20)
    return _matched(grid, transmission, as_z0(z0, len(grid), 2)[:, 0], z0)


def line(
    f: _Grid,
    z: Value,
    *,
    length: Value | None = None,
    velocity: Value | None = None,
    loss: Value | None = None,
    degrees: Value | None = None,
    at: Value | None = None,
    z0: Value = 50,
) -> SParams:
    """A transmission line of characteristic impedance `z`.

    Give its `length`, with the phase `velocity` (that of light unless given) and the `loss` per
    length (``"0.5 dB/m"``; a bare number is in nepers per metre). Or give its electrical length
    in `degrees` `at` some frequency.
    """
    grid = as_frequency(f)
    if length is not None and degrees is None and at is None:
        speed = _positive(
            grid, _SPEED_OF_LIGHT if velocity is None else velocity, "m/s", "velocity"
        )
        nepers = _real(grid, 0 if loss is None else loss, "Np/m", "loss")
        exponent = (nepers + _jw(grid) / speed) * _real(grid, length, "m", "length")
    elif degrees is not None and at is not None and length is velocity is loss is None:
        angle = np.radians(_real(grid, degrees, "degree", "degrees"))
        exponent = 1j * angle * (grid.hz / _positive(grid, at, "Hz", "at"))
    else:
        raise PortwiseError(
            "A line takes either length= (with velocity= and loss= if you like), "
            "or both degrees= and at=."
        )
    impedance = _complex(grid, z, "ohm", "z")
    if not (np.isfinite(impedance) & (impedance != 0)).all():
        raise PortwiseError(f"z is {z!r}; a line's impedance must be finite and not zero.")
    return _matched(grid, np.exp(-exponent), impedance, z0)


def rlgc_line(
    f: _Grid,
    r: Value,
    l: Value,  # noqa: E741
    g: Value,
    c: Value,
    length: Value,
    *,
    z0: Value = 50,
) -> SParams:
    """A line from its resistance, inductance, conductance and capacitance per length."""
    grid = as_frequency(f)
    metres = _real(grid, length, "m", "length")
    z = (_real(grid, r, "ohm/m", "r") + _jw(grid) * _real(grid, l, "H/m", "l")) * metres
    y = (_real(grid, g, "S/m", "g") + _jw(grid) * _real(grid, c, "F/m", "c")) * metres
    exponent = np.sqrt(z * y)
    # At 0 Hz a line may have no characteristic impedance, and a long one has no accurate ABCD.
    short = np.abs(exponent) < 1
    x = np.where(short, exponent, 0)
    sinhc = np.divide(np.sinh(x), x, out=np.ones_like(x), where=x != 0)
    z_short, y_short = (np.where(short, total * sinhc, 0) for total in (z, y))
    chain = AParams(grid, _matrix(grid, np.cosh(x), z_short, y_short, np.cosh(x)), z0)
    impedance = np.divide(z, exponent, out=np.ones_like(z), where=~short)
    return _either(
        short, chain, _matched(grid, np.where(short, 0, np.exp(-exponent)), impedance, z0)
    )


def transformer(f: _Grid, ratio: Value, *, z0: Value = 50) -> SParams:
    """An ideal ratio : 1 transformer, so that V1 = ratio × V2."""
    grid = as_frequency(f)
    n = _real(grid, ratio, "", "ratio")
    return HParams(grid, _matrix(grid, 0, n, -n, 0), z0).to(SParams)


def gyrator(f: _Grid, resistance: Value, *, z0: Value = 50) -> SParams:
    """An ideal gyrator: V1 = −R I2 and V2 = R I1."""
    grid = as_frequency(f)
    r = _real(grid, resistance, "ohm", "resistance")
    return ZParams(grid, _matrix(grid, 0, -r, r, 0), z0).to(SParams)


def series(one_port: Network) -> SParams:
    """The two-port with a one-port between its ports, at the one-port's reference."""
    z, is_open = _immittance(one_port, ZParams, "series")
    wire = HParams(one_port.frequency, _matrix(one_port.frequency, z, 1, -1, 0), *_of(one_port))
    return _either(is_open, YParams(one_port.frequency, np.zeros((2, 2)), *_of(one_port)), wire)


def shunt(one_port: Network) -> SParams:
    """The two-port with a one-port across both its ports, at the one-port's reference."""
    y, is_short = _immittance(one_port, YParams, "shunt")
    wire = HParams(one_port.frequency, _matrix(one_port.frequency, 0, 1, -1, y), *_of(one_port))
    return _either(is_short, ZParams(one_port.frequency, np.zeros((2, 2)), *_of(one_port)), wire)


def _immittance(one_port: Network, cls: type[Network], name: str) -> tuple[ComplexArray, BoolArray]:
    """A one-port's Z or Y, with zero where that is infinite, and where that is."""
    require_network(one_port, f"The argument of {name}()")
    if one_port.nports != 1:
        raise PortError(
            f"{name}() takes a one-port, not a {one_port.nports}-port; .terminate() makes one."
        )
    values = one_port.to(cls, singular="nan").data[:, 0, 0]
    infinite = np.isnan(values) & ~np.isnan(one_port.data[:, 0, 0])
    return np.where(infinite, 0, values), infinite


def _of(one_port: Network) -> tuple[ComplexArray, str]:
    return one_port.z0_ohm, one_port.wave.name


def _either(first_at: BoolArray, first: Network, second: Network) -> SParams:
    """S from one network at some points, and from another at the rest."""
    s = second.to(SParams)
    if not first_at.any():
        return s
    data = np.where(first_at[:, None, None], first.to(SParams).data, s.data)
    return SParams(s.frequency, data, s.z0_ohm, s.wave)


def _lumped(own: Network, to: type[_N], name: str) -> _N:
    result = own.to(to, singular="nan")
    if len(failed := np.flatnonzero(np.isnan(result.data) & ~np.isnan(own.data))):
        way = WayOut("to", f"Pass to={type(own).__name__}.", symbol(type(own)))
        subject = f"The {name} has no {to.__name__}"
        raise singular_error(own.frequency, failed, subject, "", way)
    return result


def _matched(grid: Frequency, transmission: _Entry, impedance: ComplexArray, z0: Value) -> SParams:
    """The symmetric two-port that reflects nothing between two ends of its own impedance."""
    data = _matrix(grid, 0, transmission, transmission, 0)
    return SParams(grid, data, impedance[:, None], "traveling").renormalize(z0, "power")


def _matrix(grid: Frequency, *entries: _Entry) -> ComplexArray:
    matrix = empty(len(grid), 2, 2)
    matrix[:, 0, 0], matrix[:, 0, 1], matrix[:, 1, 0], matrix[:, 1, 1] = entries
    return matrix


def _jw(grid: Frequency) -> ComplexArray:
    return np.asarray(2j * np.pi * grid.hz, np.complex128)


def _complex(grid: Frequency, value: Value, unit: str, name: str) -> ComplexArray:
    values = per_point(grid, complex_si(value, unit, name), name)
    if np.isinf(values).any():
        raise PortwiseError(f"{name} must be finite; there are open_circuit() and short_circuit().")
    return values


def _real(grid: Frequency, value: Value, unit: str, name: str) -> FloatArray:
    return per_point(grid, real_si(value, unit, name), name)


def _positive(grid: Frequency, value: Value, unit: str, name: str) -> FloatArray:
    values = _real(grid, value, unit, name)
    if values.min() <= 0:
        raise PortwiseError(f"{name} is {values.min():g} {unit}; it must be above zero.")
    return values
