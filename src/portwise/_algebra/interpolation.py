"""Values between the points of a stack, and whether the points are close enough to say.

A stack is (points, members, N, N) here.
"""

from typing import NamedTuple, TypeVar

import numpy as np

from .arrays import BoolArray, ComplexArray, FloatArray, IntArray

_Values = TypeVar("_Values", FloatArray, ComplexArray)

_SHARE = 0.02
"""The error that is worth a warning. A straight line has it where the phase turns by 23 degrees."""


class Gaps(NamedTuple):
    """New abscissas, each between ``old[above - 1]`` and ``old[above]``."""

    old: FloatArray
    new: FloatArray
    above: IntArray

    @property
    def share(self) -> FloatArray:
        """How far into its gap each lies."""
        low, high = self.old[self.above - 1], self.old[self.above]
        return ((self.new - low) / (high - low))[:, None, None, None]

    def some(self, points: IntArray) -> "Gaps":
        return Gaps(self.old, self.new[points], self.above[points])


def linear(values: ComplexArray, gaps: Gaps) -> ComplexArray:
    x, y = values[gaps.above - 1], values[gaps.above]
    return np.asarray(x + gaps.share * (y - x), np.complex128)


def polar(values: ComplexArray, gaps: Gaps) -> ComplexArray:
    x, y, share = values[gaps.above - 1], values[gaps.above], gaps.share
    size = np.abs(x) + share * (np.abs(y) - np.abs(x))
    angle = np.angle(x) + share * _turn(x, y)
    straight = (x == 0) | (y == 0)  # zero has no phase
    return np.where(straight, linear(values, gaps), size * np.exp(1j * angle))


@np.errstate(all="ignore")
def too_coarse(
    values: ComplexArray, gaps: Gaps, found: ComplexArray, method: str, *, in_waves: bool
) -> BoolArray:
    """The new points where what was `found` is far from every smooth curve through the neighbours.

    Those are the parabolas through a third point on either side, in real and imaginary parts and
    in magnitude and phase. Noise is far from all of them too, so the error counts only if the phase
    turns steadily or the error is large beside the whole trace. `in_waves` is for an S matrix.
    """
    verdict = np.zeros(found.shape[:2], bool)
    sizes, by_phase = np.abs(values), method == "polar"
    transfer = ~np.eye(values.shape[2], dtype=bool)
    if in_waves:
        largest = np.fmax.reduce(sizes * transfer, axis=(2, 3), keepdims=True)
        sizes = np.where(transfer, largest, np.maximum(sizes, 1))
    scale = np.maximum(sizes[gaps.above - 1], sizes[gaps.above])
    error = np.fmin(*(np.abs(_parabola(values, gaps, side) - found) for side in (-2, 1)))
    points = np.flatnonzero((by_phase | ~(error <= _SHARE * scale)).any(axis=(1, 2, 3)))
    gaps, found, scale, error = gaps.some(points), found[points], scale[points], error[points]

    x, y = values[gaps.above - 1], values[gaps.above]
    turn, local = _turn(x, y), np.maximum(np.abs(x), np.abs(y))
    alone = np.isnan(error)
    steady = (np.abs(turn) > np.radians(10)) & (2 * np.minimum(np.abs(x), np.abs(y)) > local)
    for side in -2, 1:
        third, weight = _third(gaps, side)
        near = x if side < 0 else y
        further = _turn(near, values[third]) + (side > 0) * turn
        size = _bent(np.abs(x), np.abs(y), np.abs(values[third]), gaps, weight, third)
        angle = np.angle(x) + _bent(0 * turn, turn, further, gaps, weight, third)
        error = np.fmin(error, np.abs(size * np.exp(1j * angle) - found))
        # Were the turn steady, the third point would be where a straight line in phase puts it.
        expected = np.exp(1j * turn * _reach(gaps, third)) * x
        steady &= np.isnan(weight) | (np.abs(_turn(expected, values[third])) < 0.4 * np.abs(turn))
    steady &= ~alone | (np.abs(np.abs(turn) - np.pi / 2) < np.pi / 3)
    error = np.where(alone, np.abs(polar(values, gaps) - found), error)

    if method == "cubic" and len(values) > 3:  # a spline may know better than a parabola
        error = np.fmin(error, np.abs(_cubic(values, gaps) - found))

    overall = np.fmax.reduce(sizes, axis=0)
    rough = (len(values) > 4) & ~alone & (error > 0.1 * local) & (error > _SHARE * overall)
    coarse = (error > _SHARE * scale) & (rough | (steady & (error > 1e-3 * overall)))
    if in_waves and by_phase:  # a delay that turns by more than half a turn seems an advance
        coarse |= transfer & steady & (turn > np.pi / 2) & (local > 0.1 * overall)
    verdict[points] = coarse.any(axis=(2, 3))
    return verdict


def _turn(x: ComplexArray, y: ComplexArray) -> FloatArray:
    return np.asarray((np.angle(y) - np.angle(x) + np.pi) % (2 * np.pi) - np.pi)


def _third(gaps: Gaps, side: int) -> tuple[IntArray, FloatArray]:
    """The next point on one side, and its weight in a parabola: NaN at an end or at a repeat."""
    old, new, above = gaps
    third = (above + side).clip(0, len(old) - 1)
    low, high, far = old[above - 1], old[above], old[third]
    weight = (new - low) * (new - high) / ((far - low) * (far - high))
    return third, np.where(np.isfinite(weight), weight, np.nan)[:, None, None, None]


def _reach(gaps: Gaps, third: IntArray) -> FloatArray:
    return Gaps(gaps.old, gaps.old[third], gaps.above).share


def _bent(
    x: _Values, y: _Values, z: _Values, gaps: Gaps, weight: FloatArray, third: IntArray
) -> _Values:
    """The parabola through x and y at the ends of each gap, and z at the third point."""
    bend = weight * (z - x - _reach(gaps, third) * (y - x))
    return np.asarray(x + gaps.share * (y - x) + bend, x.dtype)


def _parabola(values: ComplexArray, gaps: Gaps, side: int) -> ComplexArray:
    third, weight = _third(gaps, side)
    return _bent(values[gaps.above - 1], values[gaps.above], values[third], gaps, weight, third)


def _cubic(values: ComplexArray, gaps: Gaps) -> ComplexArray:
    """Lagrange's polynomial through the four nearest points."""
    four = (gaps.above - 2).clip(0, len(values) - 4)[:, None] + np.arange(4)
    knots = gaps.old[four]
    factors = (gaps.new[:, None, None] - knots[:, None]) / (knots[:, :, None] - knots[:, None])
    weights = factors.prod(axis=2, where=~np.eye(4, dtype=bool))
    return np.asarray(np.einsum("fk,fk...->f...", weights, values[four]))
