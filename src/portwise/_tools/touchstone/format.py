"""The facts of the format that reading and writing share."""

import re

import numpy as np

from ..._algebra.arrays import ComplexArray, FloatArray
from ..._networks.classes import GParams, HParams, SParams, YParams, ZParams
from ..._networks.network import Network
from ..._support.errors import WayOut
from ..._values.stored import order_of

MAX_PORTS = 10_000

UNITS = {"Hz": 0, "kHz": 3, "MHz": 6, "GHz": 9}
"""Each frequency unit, with its power of ten."""
CLASSES: dict[str, type[Network]] = {
    "S": SParams,
    "Y": YParams,
    "Z": ZParams,
    "H": HParams,
    "G": GParams,
}
FORMATS = ("RI", "MA", "DB")
VERSIONS = ("1.0", "1.1", "2.0", "2.1")
NOISE_WIDTH = 5
VERSION_2 = WayOut("version", 'Use version="2.0".', "2.0")

_ZERO_DB = -9999.0
_QUARTER_TURNS = np.array([1, 1j, -1, -1j])


def ports_in_name(name: str) -> int | None:
    """The port count that an extension such as .s2p states."""
    match = re.search(r"\.[syzhg](\d{1,9})p$", name, re.IGNORECASE)
    return int(match[1]) if match else None


def parameter_in_name(name: str) -> str | None:
    """The parameter that an extension such as .z2p states. .s2p is used for all of them."""
    match = re.search(r"\.([yzhg])\d{1,9}p$", name, re.IGNORECASE)
    return match[1].upper() if match else None


def normalisation(parameter: str, resistances: FloatArray) -> FloatArray:
    """The factors that take version 1 numbers of Z, Y, H or G to ohm and siemens.

    Entry ij gets √Ri √Rj, with 1 / R in place of R at a port whose voltage is the input.
    """
    n = len(resistances)
    inputs = order_of(CLASSES[parameter], n)[n:]
    powers = np.array([1.0 if row.kind == "i" else -1.0 for row in inputs])
    if (resistances == resistances[0]).all():  # no square root, so no rounding
        return np.asarray(resistances[0] ** (np.add.outer(powers, powers) / 2))
    roots = resistances ** (powers / 2)
    return np.outer(roots, roots)


def from_pairs(first: FloatArray, second: FloatArray, format: str) -> ComplexArray:
    """Complex values from the two numbers of each pair."""
    values = np.empty(first.shape, np.complex128)
    if format == "RI":
        values.real, values.imag = first, second
        return values
    with np.errstate(all="ignore"):
        size = 10 ** (first / 20) if format == "DB" else first
        # Whole quarter turns are taken out first, so that 180 degrees is exactly −1.
        turns = np.rint(second / 90)
        rest = np.radians(second - 90 * turns)
        values.real, values.imag = size * np.cos(rest), size * np.sin(rest)
        values *= _QUARTER_TURNS[turns.astype(np.intp) & 3]
    return values


def to_pairs(values: ComplexArray, format: str) -> tuple[FloatArray, FloatArray]:
    """The two numbers of each pair."""
    if format == "RI":
        return values.real, values.imag
    size = np.abs(values)
    if format == "DB":
        with np.errstate(divide="ignore"):
            size = np.maximum(20 * np.log10(size), _ZERO_DB)
    return size, np.angle(values, deg=True)
