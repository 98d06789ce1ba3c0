"""The formula over a whole stack: P's structure chooses the cheapest way to evaluate it."""

from collections.abc import Callable

import numpy as np

from ..arrays import NAN, NO_POINTS, ComplexArray, IntArray, Outcome, empty, has_nan, is_finite
from ..blocks import in_blocks
from ..linalg import SINGULAR
from . import two_port
from .formula import diagonal_formula, formula, scaled, span_of
from .pmatrix import PMatrix


def transform(p: PMatrix, r: ComplexArray, limit: float = SINGULAR) -> Outcome:
    """R' at every point by one P, and the points where it does not exist.

    Those are where rounding errors are amplified by `limit` or more, and they hold NaN. A point
    with NaN in R gives NaN too, but is not reported.
    """
    if p.is_identity:
        return r, NO_POINTS
    points, n, _ = r.shape
    result = empty(points, n, n)
    if p.columns.shape == (4, 2) and p.permutation is None:
        if not len(suspects := two_port.evaluate(p, r, result, limit)):
            return result, suspects
        result[suspects], failed = transform_varying(lambda _: p, r[suspects], limit)
        return result, suspects[failed]
    return result, in_blocks(lambda at: _block(p, r[at], result[at], limit), points, n)


def transform_varying(
    p_at: Callable[[slice], PMatrix], r: ComplexArray, limit: float = SINGULAR
) -> Outcome:
    """`transform` for a P that differs at each point, and is never held whole."""
    points, n, _ = r.shape
    result = empty(points, n, n)
    size = n + 4  # building P takes as much room as a few more ports
    return result, in_blocks(lambda at: _block(p_at(at), r[at], result[at], limit), points, size)


def _block(p: PMatrix, r: ComplexArray, out: ComplexArray, limit: float) -> IntArray:
    """The formula on one block; a P that only reorders and scales the signals needs no inverse."""
    if (order := p.permutation) is not None:
        n = r.shape[1]
        out[...] = r[:, order[:n, None], order[n:] - n]
        scaled(out, *p.result_scale)
        return NO_POINTS
    if p.is_diagonal:
        amplification = diagonal_formula(p, r, out)
    else:
        span = span_of(r)
        out[...], amplification = formula(p, span, np.abs(span))
    failed = np.flatnonzero(~((amplification < limit) & is_finite(out)))
    if not len(failed):
        return failed
    out[failed] = NAN
    return failed[~has_nan(r[failed])]
