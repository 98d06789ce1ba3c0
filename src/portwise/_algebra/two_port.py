"""The one formula for two-ports, compiled from the structure of P into a few array operations.

By Cramer's rule each entry of R' is a ratio of two 2 × 2 minors of P [R; I]. The minors are formed
symbolically, so zeros, ones and repeated products cost nothing, and the minor of two rows of one
port reduces to an entry of R with no cancellation. Nothing here knows which classes P joins.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from .arrays import BLAS_VECTOR, NO_POINTS, ComplexArray, FloatArray, IntArray, aligned
from .linalg import RESIDUE
from .pmatrix import PMatrix

_Function: TypeAlias = Callable[[ComplexArray, ComplexArray, ComplexArray], object]
"""Takes two operands and the array for the result."""


class _Operation(NamedTuple):
    function: _Function
    left: _Node
    right: _Node


_Node: TypeAlias = "str | complex | _Operation"
"""The name of an entry of R, a constant, or an operation on two nodes."""

_Quadratic: TypeAlias = tuple[float, float, float]
_Size = TypeVar("_Size", float, FloatArray)

_ENTRIES = ("r11", "r12", "r21", "r22")
_UNIT = 1 + 0j

_LONG = 1000
"""From this many points on, the arithmetic costs more than the calls that start it."""

_STEP = BLAS_VECTOR
"""The most points in a block. Its rows stay in the cache, and its norms wake no BLAS threads."""

_RANGE = 1e50
"""Below this size no product overflows, and no squared determinant underflows."""


class _Term(NamedTuple):
    """A constant factor times a node. Factors are gathered here and applied once, at the end."""

    factor: complex
    node: _Node = _UNIT


_Row: TypeAlias = tuple[_Term, _Term]
_SPAN: tuple[_Row, ...] = (
    (_Term(1, "r11"), _Term(1, "r12")),
    (_Term(1, "r21"), _Term(1, "r22")),
    (_Term(1), _Term(0)),
    (_Term(0), _Term(1)),
)


class _Program(NamedTuple):
    """Steps on numbered registers: 0–3 are R, 4–7 are R', then constants, then scratch rows."""

    steps: tuple[tuple[_Function, int, int, int], ...]
    constants: tuple[ComplexArray, ...]
    scratch: int
    reciprocal: int  # the register that ends up with a multiple of 1 / det D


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
        return _suspects(screen, given, results, _run(program, given, results, scratch), limit)
    # Not in_blocks: two-ports need neither its threads nor its buffer, and its set-up shows here.
    step = math.ceil(points / math.ceil(points / _STEP))
    scratch, suspects = aligned(program.scratch, step), [NO_POINTS]
    for start in range(0, points, step):
        block = given[:, start : start + step], results[:, start : start + step]
        reciprocal = _run(program, *block, scratch[:, : points - start])
        if len(found := _suspects(screen, *block, reciprocal, limit)):
            suspects.append(found + start)
    return np.concatenate(suspects)


def _run(
    program: _Program, given: ComplexArray, results: ComplexArray, scratch: ComplexArray
) -> ComplexArray:
    # Iterating over an array to its end raises an IndexError inside, which takes a microsecond.
    registers: list[ComplexArray] = [
        *islice(given, 4),
        *islice(results, 4),
        *program.constants,
        *islice(scratch, program.scratch),
    ]
    for function, left, right, result in program.steps:
        function(registers[left], registers[right], registers[result])
    return registers[program.reciprocal]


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


def _quotient(x: complex, y: _Node) -> _Operation:
    """x / y as x conj(y) / |y|², without the branch that slows numpy's division."""
    conjugate = _Operation(_conjugate, y, y)
    ratio = _Operation(_real_ratio, _UNIT if x.imag else x, _Operation(np.multiply, y, conjugate))
    if x.imag:
        conjugate = _Operation(np.multiply, conjugate, x)
    return _Operation(np.multiply, conjugate, ratio)


def _conjugate(x: ComplexArray, _: ComplexArray, out: ComplexArray) -> None:
    np.conjugate(x, out)


def _real_ratio(x: ComplexArray, y: ComplexArray, out: ComplexArray) -> None:
    np.divide(x.real, y.real, out.real)
    out.imag = 0


def norm(values: ComplexArray) -> float:
    """The root of the summed squares of one row or several: a quick bound on every value."""
    if values.size <= BLAS_VECTOR // 2:
        parts = values.ravel().view(np.float64)
        return math.sqrt(parts.dot(parts))
    return math.sqrt(sum(np.vdot(row, row).real for row in np.atleast_2d(values)))


@lru_cache(maxsize=256)
def _compile(p: PMatrix, long: bool) -> tuple[_Program, _Screen]:
    columns, weights = p.columns.tolist(), p.weights[0].tolist()

    def row(i: int) -> _Row:
        first, second = (
            _sum(*(_product(_Term(weights[i][k]), _SPAN[columns[i][k]][j]) for k in (0, 1)))
            for j in (0, 1)
        )
        return first, second

    def minor(i: int, j: int) -> _Term:
        if columns[i] != columns[j]:
            return _cross(row(i), row(j))
        factor = weights[i][0] * weights[j][1] - weights[i][1] * weights[j][0]
        return _product(_Term(factor), _cross(*(_SPAN[column] for column in columns[i])))

    determinant = minor(2, 3)
    row_scale, column_scale = (scale[0] for scale in p.result_scale)
    numerators = [
        _product(_Term(complex(row_scale[i] * column_scale[j])), term)
        for i in (0, 1)
        for j, term in enumerate((minor(i, 3), minor(2, i)))
    ]
    lead = next(term.factor for term in numerators if term.factor)
    operands = complex(lead / determinant.factor), determinant.node
    reciprocal = _quotient(*operands) if long else _Operation(np.divide, *operands)
    results = []
    for factor, node in numerators:
        scaled = (
            reciprocal if factor == lead else _Operation(np.multiply, reciprocal, factor / lead)
        )
        results.append(_Operation(np.multiply, node, scaled))

    sums = [k for k, term in enumerate(numerators) if isinstance(term.node, _Operation)]
    return _assemble(results, reciprocal), _screen(p, abs(lead), [] if p.is_diagonal else sums)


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


def _assemble(results: list[_Operation], reciprocal: _Operation) -> _Program:
    """Order the operations, each once, and reuse a scratch row as soon as it is free."""
    order: dict[_Operation, None] = {}
    constants: dict[complex, None] = {}

    def visit(node: _Node) -> None:
        if isinstance(node, _Operation):
            visit(node.left)
            visit(node.right)
            order.setdefault(node)
        elif not isinstance(node, str):
            constants.setdefault(node)

    work: list[tuple[_Operation, int | None]] = []
    for number, result in enumerate(results):
        done = len(order)
        visit(result.left)
        visit(result.right)
        work += [*((node, None) for node in list(order)[done:]), (result, 4 + number)]

    last_use = {x: step for step, (node, _) in enumerate(work) for x in (node.left, node.right)}
    last_use[reciprocal] = len(work)
    register: dict[_Node, int] = {name: number for number, name in enumerate(_ENTRIES)}
    register.update({constant: 8 + number for number, constant in enumerate(constants)})
    first = 8 + len(constants)
    free: list[int] = []
    steps, scratch = [], 0
    for step, (node, target) in enumerate(work):
        operands = {node.left, node.right}
        free += sorted(register[x] for x in operands if x in order and last_use[x] == step)
        if target is None:
            if not free:
                free.append(first + scratch)
                scratch += 1
            target = register[node] = free.pop()
        steps.append((node.function, register[node.left], register[node.right], target))
    arrays = tuple(np.array(constant, np.complex128) for constant in constants)
    return _Program(tuple(steps), arrays, scratch, register[reciprocal])


def _cross(x: _Row, y: _Row) -> _Term:
    return _sum(_product(x[0], y[1]), _product(_Term(-1), _product(x[1], y[0])))


def _product(x: _Term, y: _Term) -> _Term:
    factor = x.factor * y.factor
    if not factor:
        return _Term(0)
    if x.node == _UNIT or y.node == _UNIT:
        return _Term(factor, y.node if x.node == _UNIT else x.node)
    return _Term(factor, _Operation(np.multiply, *sorted((x.node, y.node), key=repr)))


def _sum(x: _Term, y: _Term) -> _Term:
    if not x.factor or not y.factor:
        return x if x.factor else y
    if x.node == y.node:
        return _Term(x.factor + y.factor, x.node)
    if x.node == _UNIT:
        x, y = y, x
    ratio = complex(y.factor / x.factor)
    if y.node == _UNIT:
        return _Term(x.factor, _Operation(np.add, x.node, ratio))
    if ratio in (1, -1):
        return _Term(x.factor, _Operation(np.add if ratio == 1 else np.subtract, x.node, y.node))
    return _Term(x.factor, _Operation(np.add, x.node, _Operation(np.multiply, y.node, ratio)))
