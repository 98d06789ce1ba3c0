"""The errors and warnings that portwise raises."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from ._algebra.arrays import FloatArray, IntArray


class PortwiseError(ValueError):
    """Base of every error that portwise raises for a value it cannot use."""


class SingularError(PortwiseError):
    """The result does not exist at some frequencies.

    :ivar indices: the points of the grid, counted from 0, where there is no result.
    :ivar frequencies: the same points in hertz.
    """

    indices: IntArray
    frequencies: FloatArray

    def __init__(
        self,
        message: str,
        indices: Sequence[int] | IntArray = (),
        frequencies: Sequence[float] | FloatArray = (),
    ) -> None:
        super().__init__(message)
        self.indices = np.array(indices, dtype=np.intp)
        self.frequencies = np.array(frequencies, dtype=np.float64)


class FrequencyMismatchError(PortwiseError):
    """Grids that must agree do not, or a frequency lies outside a network's band."""


class PortError(PortwiseError):
    """A port number, a port count or a port's mode does not fit."""


class UnitError(PortwiseError):
    """A value has the wrong dimension, or is not a number with a unit."""


class TouchstoneError(PortwiseError):
    """A Touchstone file cannot be read, or a network cannot be written as one.

    :ivar line: the line at fault, counted from 1, or None where no line is.
    """

    line: int | None

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


class PortwiseWarning(UserWarning):
    """Something was doubtful, but had only one meaning."""
