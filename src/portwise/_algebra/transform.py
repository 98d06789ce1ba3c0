"""The one formula, R' = (P11 R + P12) (P21 R + P22)⁻¹."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from . import two_port
from .arrays import (
    NAN,
    NO_POINTS,
    ComplexArray,
    FloatArray,
    IntArray,
    empty,
    has_nan,
    in_blocks,
    is_finite,
    stacked,
)
from .linalg import RESIDUE, SINGULAR, invert, matmul
from .pmatrix import PMatrix


def formula(p: PMatrix, span: ComplexArray, sizes: FloatArray) -> tuple[ComplexArray, FloatArray]:
    """R' and the amplification of its rounding errors, for any P and any port count.

    With the span [R; I], the outputs are P11 R + P12 and the inputs P21 R + P22. `sizes` is the
    magnitude of the span's entries, or of the terms that they were summed from.

    An entry that cancels to rounding noise is zero. Otherwise the C of a series element would be
    1e-18 S, and the next conversion would take that for data and find a Z.
    """
    n = span.shape[2]
    outputs, inputs = slice(n), slice(n, None)
    inverse, amplification = invert(p.times(span, inputs), p.terms(sizes, inputs))
    result = matmul(p.times(span, outputs), inverse)
    result[np.abs(result) < RESIDUE * (p.terms(np.abs(span), outputs) @ np.abs(inverse))] = 0
    return _scaled(result, *p.result_scale), amplification


def span_of(r: ComplexArray) -> ComplexArray:
    """[R; I], whose columns span every [O; U] that R allows."""
    points, n, _ = r.shape
    span = np.empty_like(r, shape=(points, 2 * n, n))
    span[:, :n], span[:, n:] = r, np.eye(n)
    return span


def transform(
    p: PMatrix, r: ComplexArray, limit: float = SINGULAR
) -> tuple[ComplexArray, IntArray]:
    """R' at every point, and the points where it does not exist.

    Those are where rounding errors are amplified by `limit` or more, and they hold NaN. A point
    with NaN in R gives NaN too, but is not reported.
    """
    if p.is_identity:
        return r, NO_POINTS
    points, n, _ = r.shape
    result = empty(points, n, n)
    if p.columns.shape == (4, 2) and p.is_constant and p.permutation is None:
        return result, _two_ports(p, r, result, limit)
    return result, in_blocks(lambda at: _block(p.at(at), r[at], result[at], limit), points, n)


def transform_varying(
    p_at: Callable[[slice], PMatrix], r: ComplexArray
) -> tuple[ComplexArray, IntArray]:
    """`transform` for a P that differs at each point, and is never held whole."""
    points, n, _ = r.shape
    result = empty(points, n, n)
    size = n + 4  # building P takes as much room as a few more ports
    return result, in_blocks(lambda at: _block(p_at(at), r[at], result[at], SINGULAR), points, size)


def _block(p: PMatrix, r: ComplexArray, out: ComplexArray, limit: float) -> IntArray:
    """The formula on one block; a P that only reorders and scales the signals needs no inverse."""
    if (order := p.permutation) is not None:
        n = r.shape[1]
        out[...] = r[:, order[:n, None], order[n:] - n]
        _scaled(out, *p.result_scale)
        return NO_POINTS
    return _tested(p, r, out, limit)


def _two_ports(p: PMatrix, r: ComplexArray, out: ComplexArray, limit: float) -> IntArray:
    """The compiled formula, and the exact test at the points that it suspects."""
    suspects = two_port.evaluate(p, r, out, limit)
    if not len(suspects):
        return suspects

    def work(at: slice) -> IntArray:
        points = suspects[at]
        again = empty(len(points), 2, 2)
        failed = _tested(p, stacked(r[points], len(points)), again, limit)
        out[points] = again
        return failed

    return suspects[in_blocks(work, len(suspects), 2)]


def _tested(p: PMatrix, r: ComplexArray, out: ComplexArray, limit: float) -> IntArray:
    if p.is_diagonal:
        amplification = _diagonal_formula(p, r, out)
    else:
        span = span_of(r)
        out[...], amplification = formula(p, span, np.abs(span))
    failed = np.flatnonzero(~((amplification < limit) & is_finite(out)))
    if not len(failed):
        return failed
    out[failed] = NAN
    return failed[~has_nan(r[failed])]


def _diagonal_formula(p: PMatrix, r: ComplexArray, out: ComplexArray) -> FloatArray:
    """The formula for N = w R + u and D = R + d, with diagonal w, u and d.

    Then N D⁻¹ = w + (u − w d) D⁻¹, which needs no matrix product and keeps small transmissions
    accurate. On the diagonal its two terms can cancel, so there the product is summed.
    """
    n = r.shape[1]
    w, u, d = p.weights[:, :n, 0], p.weights[:, :n, 1], p.weights[:, n:, 1]
    work, terms = r.copy(order="K"), np.abs(r)
    _diagonal(work)[...] += d
    np.einsum("fii->fi", terms)[...] += np.abs(d)
    inverse, amplification = invert(work, terms)
    own = (w * _diagonal(r) + u) * _diagonal(inverse)
    _diagonal(inverse)[...] = 0
    own += w * np.einsum("fij,fji->fi", r, inverse)
    rows, columns = p.result_scale
    factors = rows * (u - w * d)
    uniform = (factors == factors[0, 0]).all()
    np.multiply(inverse, factors[0, 0] if uniform else factors[:, :, None], out=out)
    _diagonal(out)[...] = rows * own
    if (columns != 1).any():
        out *= columns[:, None, :]
    return amplification


def _diagonal(stack: ComplexArray) -> ComplexArray:
    view: ComplexArray = np.einsum("fii->fi", stack)
    return view


def _scaled(result: ComplexArray, rows: ComplexArray, columns: ComplexArray) -> ComplexArray:
    factors = rows[:, :, None] * columns[:, None, :]
    return np.multiply(result, factors, out=result, where=factors != 1)
