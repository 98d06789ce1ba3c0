"""The formula over a whole stack: P's structure chooses the cheapest way to evaluate it."""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from ..arrays import (
    CLEAR,
    NAN,
    NO_POINTS,
    ComplexArray,
    Marks,
    Outcome,
    Points,
    empty,
    has_nan,
    is_finite,
    submatrix,
    union,
)
from ..blocks import in_blocks
from ..correlation import carried
from ..linalg import Limits
from . import two_port, varying
from .formula import diagonal_formula, formula, scaled, span_of
from .one_entry import OneEntry
from .pmatrix import PMatrix, p_between
from .view import View

Recipe: TypeAlias = Callable[[View, View], PMatrix | OneEntry]
"""How an operation states its P: from the view that it has, and the one that it wants."""

_WORTH_A_PROGRAM = 8
_one_entry = lru_cache(maxsize=256)(OneEntry.of)


def transform(p: PMatrix | OneEntry, r: ComplexArray, limits: Limits) -> Outcome:
    """R' at every point by one P. Where it does not exist it holds NaN.

    A point with NaN in R gives NaN too, but has not failed.
    """
    points, n, _ = r.shape
    if isinstance(p, PMatrix):
        if p.is_identity or not points:
            return Outcome(r)
        if n == 2 and p.columns.shape[1] == 2 and p.permutation is None:
            return _two_port(p, r, limits)
        if n == 1 and p.permutation is None:
            p = _one_entry(p)
    n = p.nports if isinstance(p, OneEntry) else n
    result = empty(points, n, n)
    return Outcome(result, *in_blocks(lambda at: _block(p, r[at], result[at], limits), points, n))


def transform_varying(
    p_at: Callable[[slice], PMatrix | OneEntry], r: ComplexArray, nports: int, limits: Limits
) -> Outcome:
    """`transform` for a P that differs at each point, and is never held whole."""
    result = empty(len(r), nports, nports)
    size = nports + 4  # building P takes as much room as a few more ports
    marks = in_blocks(lambda at: _block(p_at(at), r[at], result[at], limits), len(r), size)
    return Outcome(result, *marks)


def transform_between(
    source_at: Callable[[Points], View],
    target_at: Callable[[Points], View],
    r: ComplexArray,
    limits: Limits,
) -> Outcome:
    """`transform_varying` from one view of some ports to another of the same."""
    points, n, _ = r.shape
    if n != 2 or points < _WORTH_A_PROGRAM:
        return transform_varying(lambda at: p_between(source_at(at), target_at(at)), r, n, limits)
    result = empty(points, 2, 2)

    def work(at: slice) -> Marks:
        return varying.evaluate(source_at(at), target_at(at), r[at], result[at], limits), NO_POINTS

    doubtful, _ = in_blocks(work, points, 2)

    def p_at(at: slice) -> PMatrix:
        return p_between(source_at(doubtful[at]), target_at(doubtful[at]))

    result[doubtful], failed, suspect, _ = transform_varying(p_at, r[doubtful], 2, limits)
    return Outcome(result, doubtful[failed], doubtful[suspect])


def transform_noise(
    p_at: Callable[[slice], PMatrix | OneEntry], result: ComplexArray, noise: ComplexArray
) -> ComplexArray:
    """The noise that goes with the result of a change of view: C' = L C Lᴴ."""
    new = empty(*result.shape)

    def work(at: slice) -> Marks:
        new[at] = carried(p_at(at).offsets, result[at], noise[at])
        return CLEAR

    in_blocks(work, len(result), result.shape[1] + 1)
    return new


def _two_port(p: PMatrix, r: ComplexArray, limits: Limits) -> Outcome:
    result = empty(len(r), 2, 2)
    doubtful, suspect = two_port.evaluate(p, r, result, limits)
    if not len(doubtful):
        return Outcome(result, doubtful, suspect)
    result[doubtful], failed, more, _ = transform_varying(lambda _: p, r[doubtful], 2, limits)
    return Outcome(result, doubtful[failed], union(suspect, doubtful[more]))


def _block(p: PMatrix | OneEntry, r: ComplexArray, out: ComplexArray, limits: Limits) -> Marks:
    """The formula on one block; a P that only reorders and scales the signals needs no inverse."""
    if isinstance(p, OneEntry):
        return p.evaluate(r, out, limits)
    n = r.shape[1]
    if (order := p.permutation) is not None:
        out[...] = r[:, order[:n, None], order[n:] - n]
        scaled(out, *p.result_scale)
        return CLEAR
    if n == 1:
        return OneEntry.of(p).evaluate(r, out, limits)
    if (ports := p.diagonal_order) is not None:
        loss = diagonal_formula(p, submatrix(r, ports), out)
    else:
        span = span_of(r)
        out[...], loss = formula(p, span, np.abs(span), limits.residue)
    # No amplification is below 1, unless the inverse has overflowed or underflowed.
    exists = (loss.inverse < limits.singular) & (loss.inverse > 0.5) & is_finite(out)
    suspect = np.flatnonzero(np.maximum(*loss) > limits.watch * n / 2)
    if not len(failed := np.flatnonzero(~exists)):
        return failed, suspect
    out[failed] = NAN
    return failed[~has_nan(r[failed])], suspect
