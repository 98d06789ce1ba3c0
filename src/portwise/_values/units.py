"""Physical values on their way in and out. pint is imported only when a unit is met."""

from __future__ import annotations

import math
import re
import reprlib
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Protocol, TypeAlias, TypeGuard, TypeVar, cast

import numpy as np

from .._algebra.arrays import ComplexArray, FloatArray
from .._support.errors import PortwiseError, UnitError

if TYPE_CHECKING:
    from pint import Quantity, Unit, UnitRegistry


class _QuantityLike(Protocol):
    @property
    def magnitude(self) -> object: ...
    @property
    def units(self) -> object: ...


class _ArrayLike(Protocol):
    def __array__(self) -> object: ...


Value: TypeAlias = "complex | str | _QuantityLike | _ArrayLike | Sequence[Value]"
"""A physical value: a number in SI, a string such as "2.4 GHz", a quantity, or an array of them."""

_Array = TypeVar("_Array", FloatArray, ComplexArray)

# Not pint's parser: it reads "2,4 GHz" as 24 GHz, and "50+10j ohm" as 50 plus 10j ohm.
_REAL = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d{1,4})?"
_TEXT = re.compile(
    rf"\(?(?P<number>[-+]?{_REAL}(?:\s*[-+]\s*{_REAL}j|j)?)\)?\s*(?P<unit>(?:[^\d\s.,+-].*)?)"
)
_SPELLINGS = ((r"O(?:hm|HM)", "ohm"), (r"\bmils?\b", "thou"))  # pint's mil is an angle
_NEPERS = {"decibel": math.log(10) / 20, "neper": 1.0}
_EXAMPLES = {
    "Hz": "2.4 GHz",
    "ohm": "50 ohm",
    "H": "3.3 nH",
    "F": "1.2 pF",
    "m": "12 mm",
    "dB": "3 dB",
    "Np/m": "0.5 dB/m",
    "": "0.5",
}
_PREFIXES = ("", "k", "M", "G", "T")


def unit_registry() -> UnitRegistry[ComplexArray]:
    """pint's application registry."""
    import pint

    return cast("UnitRegistry[ComplexArray]", pint.application_registry)


def quantity(values: _Array, unit: str | Unit) -> Quantity[_Array]:
    """A quantity over a copy of the values, which its owner may change in place."""
    return cast("Quantity[_Array]", unit_registry().Quantity(np.array(values, order="C"), unit))


def carries_units(value: object) -> bool:
    """Whether there is a quantity or a string in a value or in the lists that it nests."""
    if isinstance(value, list | tuple):
        return any(carries_units(item) for item in value)
    return isinstance(value, str) or _is_quantity(value)


def names_a_unit(value: object) -> bool:
    """Whether a value says what it is in, as a number or a string of digits does not."""
    if isinstance(value, str):
        match = _TEXT.fullmatch(value.strip())
        return bool(match and match["unit"])
    return carries_units(value)


def complex_si(value: object, unit: str, name: str) -> ComplexArray:
    """A value's numbers in `unit`, perhaps sharing its memory. `name` is for the error."""
    return np.asarray(_numbers(value, unit, name), np.complex128)


def real_si(value: object, unit: str, name: str) -> FloatArray:
    """As `complex_si`, for a value that must be real and finite."""
    numbers = _numbers(value, unit, name)
    if np.iscomplexobj(numbers) and numbers.imag.any():
        raise PortwiseError(f"{name} must be real, not {numbers[numbers.imag != 0].flat[0]:g}.")
    real = np.asarray(numbers.real, np.float64)
    if not np.isfinite(real).all():
        raise PortwiseError(f"{name} must be finite, not {real[~np.isfinite(real)].flat[0]}.")
    return real


def scalar_si(value: object, unit: str, name: str) -> float:
    """As `real_si`, for a single number."""
    numbers = real_si(value, unit, name)
    if numbers.size != 1:
        raise PortwiseError(f"{name} must be a single value, not {numbers.size} of them.")
    return float(numbers.item())


def prefixed_hertz(hz: float) -> tuple[float, str]:
    """The size and the name of the unit that suits a frequency."""
    steps = min(int(math.log10(abs(hz))) // 3, len(_PREFIXES) - 1) if abs(hz) >= 1 else 0
    return 1000.0**steps, f"{_PREFIXES[steps]}Hz"


def format_hertz(hz: float, digits: int = 10) -> str:
    """A frequency as people write it."""
    size, unit = prefixed_hertz(hz)
    return f"{hz / size:.{digits}g} {unit}"


def format_number(value: complex, digits: int = 6) -> str:
    """A number without its imaginary part if that is zero."""
    return f"{value if value.imag else value.real:.{digits}g}"


def _is_quantity(value: object) -> TypeGuard[Quantity[FloatArray]]:
    pint = sys.modules.get("pint")
    return pint is not None and isinstance(value, pint.Quantity)


def _numbers(value: object, unit: str, name: str) -> FloatArray | ComplexArray:
    if isinstance(value, str):
        return np.array(_parse(value, unit, name))
    if _is_quantity(value):
        factor = _factor(value, unit, f"{name} is in {value.units}")
        numbers = _numbers(value.magnitude, unit, name)
        return numbers if factor == 1 else numbers * np.float64(factor)
    if hasattr(value, "unit") or hasattr(value, "units"):
        raise UnitError(
            f"{name} is a {type(value).__module__}.{type(value).__name__}, whose units portwise "
            "cannot read; give a pint quantity, or plain numbers in SI."
        )
    if isinstance(value, np.ndarray) and value.dtype.kind in "OU":
        return _numbers(value.tolist(), unit, name)
    if isinstance(value, list | tuple) and carries_units(value):
        value = [_numbers(item, unit, name) for item in value]
    try:
        array = np.asarray(value)
    except ValueError:
        raise PortwiseError(f"{name} has rows of different lengths; make them equal.") from None
    if array.dtype.kind == "O" and all(hasattr(item, "__float__") for item in array.flat):
        array = array.astype(np.complex128)
    if array.dtype.kind not in "iufc":
        raise PortwiseError(f"{name} must be numbers or a quantity, not {reprlib.repr(value)}.")
    mask = getattr(value, "mask", None)
    return np.where(mask, np.nan, array) if isinstance(mask, np.ndarray) else array


def _parse(text: str, unit: str, name: str) -> complex:
    match = _TEXT.fullmatch(text.strip())
    if match is None:
        raise UnitError(
            f"{name} is {text!r}, which is not a number and a unit like {_example(unit)}."
        )
    number, given = "".join(match["number"].split()), match["unit"]
    factor = 1.0
    if given:
        for spelling, meaning in _SPELLINGS:
            given = re.sub(spelling, meaning, given)
        try:
            one = unit_registry().Quantity(1.0, unit_registry().Unit(given))
        except Exception:  # pint's parser raises many unrelated kinds
            raise UnitError(
                f"{name} is {text!r}, but {match['unit']!r} is not a known unit (case matters); "
                f"write it like {_example(unit)}."
            ) from None
        factor = _factor(cast("Quantity[FloatArray]", one), unit, f"{name} is {text!r}")
    if number.endswith("j"):
        return complex(number) * factor
    return float(Decimal(number) * Decimal(repr(factor)))  # so that "1.1 GHz" is exactly 1.1e9


def _factor(value: Quantity[FloatArray], unit: str, complaint: str) -> float:
    """How many of `unit` one of the value's unit is."""
    make = cast("type[Quantity[float]]", type(value))  # in the value's own registry
    factor, rest = 1.0, make(1.0)
    wanted, nepers = {"dB": ("", _NEPERS["decibel"]), "Np/m": ("1/m", 1.0)}.get(unit, (unit, 0.0))
    levels = 0.0
    # Levels are taken apart here: pint cannot convert dB/m, and takes dB for a power ratio.
    for name, power in cast("Iterable[tuple[str, float]]", value.unit_items()):
        if level := _NEPERS.get(name.removeprefix("delta_")):
            factor, levels = factor * level / (nepers or 1), levels + power
        else:
            rest = rest * make(1.0, name) ** power
    radians = dict(rest.to_root_units().unit_items()).get("radian", 0)
    fits = rest.dimensionality == make(1.0, wanted).dimensionality
    if not fits or levels not in (0, bool(nepers)) or (unit == "degree" and radians != 1):
        needed = f"a value in {unit}" if unit else "a plain number"
        raise UnitError(f"{complaint}, but must be {needed}, like {_example(unit)}.")
    size = float(rest.m_as(wanted))
    if math.isclose(size, decade := float(f"{size:.0e}"), rel_tol=1e-14):
        size = decade
    # pint turns rad/s into Hz one to one.
    return factor * size / (2 * math.pi if unit == "Hz" and radians == 1 else 1)


def _example(unit: str) -> str:
    return repr(_EXAMPLES.get(unit, f"1 {unit}"))
