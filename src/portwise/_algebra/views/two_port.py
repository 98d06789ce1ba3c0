"""The one formula for two-ports, worked out from P once and then run on all points.

Number the rows of P [R; I] from 0 to 3, and write [ij] for the determinant of rows i and j. By
Cramer's rule the formula is

    R' = [[03] [20]]
         [[13] [21]] / [23]

`_compile` forms these five minors symbolically, so zeros, ones and repeated products cost nothing.
From S to Z, for one, [23] becomes (r11 − 1) (r22 − 1) − r12 r21 and [13] a multiple of r21, with
no cancellation. Nothing here knows which classes P joins.

`evaluate` runs that program on blocks of points. The exact test for a singular point would cost
more than the formula, so `_suspects` clears what it can with a bound, a whole block at once if
possible, and leaves the rest to `formula`.
"""

import math
from functools import lru_cache
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from ..arrays import NO_POINTS, ComplexArray, FloatArray, IntArray, aligned
from ..blocks import BLAS_VECTOR
from ..linalg import RESIDUE, norm
from .expressions import Operation, Program, Term, assemble, product, quotient, total
from .pmatrix import PMatrix

_Quadratic: TypeAlias = tuple[float, float, float]
_Size = TypeVar("_Size", float, FloatArray)

_LONG = 1000
"""From this many points on, the arithmetic costs more than the calls that start it."""

_STEP = BLAS_VECTOR
"""The most points in a block. Its rows stay in the cache, and its norms wake no BLAS threads."""

_RANGE = 1e50
"""Below this size no product overflows, and no squared determinant underflows."""


_Row: TypeAlias = tuple[Term, Term]
_SPAN: tuple[_Row, ...] = (  # [R; I]
    (Term(1, "r11"), Term(1, "r12")),
    (Term(1, "r21"), Term(1, "r22")),
    (Term(1), Term(0)),
    (Term(0), Term(1)),
)


class _Screen(NamedTuple):
    """Bounds, as polynomials in max |R|, that are to be multiplied by |reciprocal|."""

    amplification: _Quadratic
    noise: _Quadratic  # what rounding may leave of a zero in R'
    cancelling: slice | None  # of the four entries of R', those that may be such a zero


@np.errstate(all="ignore")
def evaluate(p: PMatrix, r: ComplexArray, out: ComplexArray, limit: float) -> IntArray:
    """Write R' to `out`; return the points that cheap bounds cannot clear of being singular."""
    points = len(r)
    program, screen = _compile(p, points >= _LONG)
    given, results = r.reshape(-1, 4).T, out.reshape(-1, 4).T
    if points < _LONG:
        scratch: ComplexArray = np.empty((program.scratch, points), np.complex128)
        return _suspects(screen, given, results, program.run(given, results, scratch), limit)
    # Not in_blocks: two-ports need neither its threads nor its buffer, and its set-up shows here.
    step = math.ceil(points / math.ceil(points / _STEP))
    scratch, suspects = aligned(program.scratch, step), [NO_POINTS]
    for start in range(0, points, step):
        block = given[:, start : start + step], results[:, start : start + step]
        reciprocal = program.run(*block, scratch[:, : points - start])
        if len(found := _suspects(screen, *block, reciprocal, limit)):
            suspects.append(found + start)
    return np.concatenate(suspects)


def _suspects(
    screen: _Screen, given: ComplexArray, results: ComplexArray, w: ComplexArray, limit: float
) -> IntArray:
    size, gain = norm(given), norm(w)
    terms = _value(screen.amplification, size)
    clear = terms * gain < limit and size + terms + gain < _RANGE
    if screen.cancelling:
        entries = results[screen.cancelling]
        noise = _value(screen.noise, size) * gain
        # Real parts are four times as quick to look at, and in lossy data they are enough.
        clear = clear and (_least(entries.real) > noise or _least(entries) > noise)
    if clear:
        return NO_POINTS

    sizes, gains = np.abs(given).max(axis=0), np.abs(w)
    bounds = _value(screen.amplification, sizes)
    cleared = (bounds * gains < limit) & (sizes + bounds + gains < _RANGE)
    if screen.cancelling:
        noises = _value(screen.noise, sizes) * gains
        cleared &= ((np.abs(entries) > noises) | (entries == 0)).all(axis=0)
    return np.flatnonzero(~cleared)


def _value(polynomial: _Quadratic, x: _Size) -> _Size:
    return (polynomial[0] * x + polynomial[1]) * x + polynomial[2]


def _least(values: ComplexArray | FloatArray) -> float:
    sizes = np.abs(values)
    return float(sizes.item(sizes.argmin()))  # quicker than min


@lru_cache(maxsize=256)
def _compile(p: PMatrix, long: bool) -> tuple[Program, _Screen]:
    columns, weights = p.columns.tolist(), p.weights[0].tolist()

    def row(i: int) -> _Row:
        first, second = (
            total(*(product(Term(weights[i][k]), _SPAN[columns[i][k]][j]) for k in (0, 1)))
            for j in (0, 1)
        )
        return first, second

    def minor(i: int, j: int) -> Term:
        if columns[i] != columns[j]:
            return _cross(row(i), row(j))
        # Two rows of one port mix the same two rows of the span, so their minor factorises.
        factor = weights[i][0] * weights[j][1] - weights[i][1] * weights[j][0]
        return product(Term(factor), _cross(*(_SPAN[column] for column in columns[i])))

    determinant = minor(2, 3)
    row_scale, column_scale = (scale[0] for scale in p.result_scale)
    numerators = [
        product(Term(complex(row_scale[i] * column_scale[j])), term)
        for i in (0, 1)
        for j, term in enumerate((minor(i, 3), minor(2, i)))
    ]
    # One division serves all four entries, and takes the first one's constant with it.
    lead = next(term.factor for term in numerators if term.factor)
    operands = complex(lead / determinant.factor), determinant.node
    reciprocal = quotient(*operands) if long else Operation(np.divide, *operands)
    results = []
    for factor, node in numerators:
        scaled = reciprocal if factor == lead else Operation(np.multiply, reciprocal, factor / lead)
        results.append(Operation(np.multiply, node, scaled))

    sums = [k for k, term in enumerate(numerators) if isinstance(term.node, Operation)]
    return assemble(results, reciprocal), _screen(p, abs(lead), [] if p.is_diagonal else sums)


def _screen(p: PMatrix, lead: float, sums: list[int]) -> _Screen:
    """The bounds, for a reciprocal of `lead` / det D and the entries of R' that are `sums`."""
    # The terms of an entry in row i of P [R; I] are at most rows[i] as a polynomial in max |R|.
    sizes = np.abs(p.weights[0])
    rows = np.stack([(sizes * side).sum(axis=1) for side in (p.columns < 2, p.columns > 1)], axis=1)
    scales = np.abs(np.outer(*p.result_scale))
    minors = [np.convolve(rows[k // 2], rows[3 - k % 2]) * scales.flat[k] for k in sums]
    amplification = 4 * np.convolve(rows[2], rows[3]) / lead
    noise = 2 * RESIDUE * np.max([np.zeros(3), *minors], axis=0) / lead
    cancelling = slice(sums[0], sums[-1] + 1) if sums else None
    return _Screen(tuple(amplification.tolist()), tuple(noise.tolist()), cancelling)


def _cross(x: _Row, y: _Row) -> Term:
    return total(product(x[0], y[1]), product(Term(-1), product(x[1], y[0])))
