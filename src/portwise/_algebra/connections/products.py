"""The star product of S matrices, and the matrix product of chain matrices.

Both need the two sides of the junction to use the same signals.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ..arrays import (
    CLEAR,
    NO_POINTS,
    ComplexArray,
    Marks,
    Outcome,
    empty,
    is_finite,
    submatrix,
    union,
)
from ..blocks import in_blocks
from ..linalg import Limits, cancellation, invert, matmul, norm

End: TypeAlias = tuple[int, int]
"""A port of an operand, as (operand, port)."""

_ONE = np.array(1 + 0j)


def product(a: ComplexArray, b: ComplexArray, limits: Limits) -> Outcome:
    """A B. It fails where it is not finite."""
    points, n, _ = a.shape
    result = empty(points, n, n)

    def work(at: slice) -> Marks:
        result[at] = matmul(a[at], b[at])
        terms = np.einsum("fij,fjk->fik", np.abs(a[at]), np.abs(b[at]), optimize=n > 4)
        suspect = cancellation(result[at], terms) > limits.watch
        return np.flatnonzero(~is_finite(result[at])), np.flatnonzero(suspect)

    return Outcome(result, *in_blocks(work, points, n))


def total(a: ComplexArray, b: ComplexArray, limits: Limits) -> Outcome:
    """A + B. It fails where it is not finite."""
    points, n, _ = a.shape
    result = empty(points, n, n)

    def work(at: slice) -> Marks:
        np.add(a[at], b[at], out=result[at])
        suspect = cancellation(result[at], np.abs(a[at])) > limits.watch
        return np.flatnonzero(~is_finite(result[at])), np.flatnonzero(suspect)

    return Outcome(result, *in_blocks(work, points, n))


def star(a: ComplexArray, b: ComplexArray, limits: Limits, joined: int = 0) -> Outcome:
    """Redheffer's star product. It fails where the loop at the junction spoils it.

    The last `joined` ports of `a` meet as many first ports of `b`: half, unless given.
    """
    (points, first, _), second = a.shape, b.shape[1]
    joined = joined or first // 2
    n = first + second - 2 * joined
    result = empty(points, n, n)
    kernel = _star_of_entries if joined == 1 and first == 2 >= second else _star_of_blocks

    def work(at: slice) -> Marks:
        if at.stop == points and not at.start:
            return kernel(a, b, result, limits)
        return kernel(a[at], b[at], result[at], limits)

    return Outcome(result, *in_blocks(work, points, max(n, first, second)))


class _Step(NamedTuple):
    """One star product: the order of the ports so far, then the operand and the order of its."""

    own: list[int]
    owner: int
    other: list[int]
    joined: int


class Steps(NamedTuple):
    """Star products one after another, and the order of the ports that they leave."""

    stars: list[_Step]
    outer: list[int]


def star_steps(
    counts: Sequence[int], pairs: Sequence[tuple[End, End]], outer: Sequence[End]
) -> Steps:
    """How to wire S matrices to the first one."""
    ends, stars = [(0, port) for port in range(counts[0])], []
    for owner in sorted({y[0] for _, y in pairs}):
        wires = [(x, y) for x, y in pairs if y[0] == owner]
        inner = [x for x, _ in wires] if owner else [end for wire in wires for end in wire]
        met = [y[1] for _, y in wires]
        free = [port for port in range(counts[owner]) if port not in met] if owner else []
        kept = [end for end in ends if end not in inner]
        stars.append(
            _Step([ends.index(end) for end in kept + inner], owner, met + free, len(inner))
        )
        ends = kept + [(owner, port) for port in free]
    return Steps(stars, [ends.index(end) for end in outer])


def linked(parts: Sequence[ComplexArray], steps: Steps, limits: Limits) -> Outcome:
    """S matrices wired to the first one."""
    result, failed, suspect = parts[0], NO_POINTS, NO_POINTS
    for own, owner, order, joined in steps.stars:
        if owner:
            other = submatrix(parts[owner], order)
        else:  # a wire between two of its own ports is a thru
            other = empty(len(result), joined, joined)
            other[...] = np.kron(np.eye(joined // 2), [[0, 1], [1, 0]])
        result, spoiled, more = star(submatrix(result, own), other, limits, joined)
        failed, suspect = union(failed, spoiled), union(suspect, more)
    return Outcome(submatrix(result, steps.outer), failed, suspect)


def _star_of_blocks(a: ComplexArray, b: ComplexArray, out: ComplexArray, limits: Limits) -> Marks:
    n = (a.shape[1] + b.shape[1] - out.shape[1]) // 2
    (a11, a12, a21, a22), (b11, b12, b21, b22) = _blocks(a, a.shape[1] - n), _blocks(b, n)
    out11, out12, out21, out22 = _blocks(out, a.shape[1] - n)
    terms = np.einsum("fij,fjk->fik", np.abs(a22), np.abs(b11), optimize=n > 4) + np.eye(n)
    loop, amplification = invert(np.eye(n) - matmul(a22, b11), terms)
    # The waves that cross the junction, for a drive at the left side and at the right side.
    forward = matmul(loop, a21)
    np.add(a11, matmul(a12, matmul(b11, forward)), out=out11)
    if b22.size:
        out21[...] = matmul(b21, forward)
        forward = matmul(loop, matmul(a22, b12))
        out12[...] = matmul(a12, matmul(b11, forward) + b12)
        np.add(b22, matmul(b21, forward), out=out22)
    # A reflection far above 1, as of an inverse, is there to cancel.
    reflections = (np.abs(np.einsum("fii->fi", x)).max(axis=1, initial=1) for x in (a11, b22))
    suspect = amplification * np.maximum(*reflections) > (limits.watch + 4) * n
    return np.flatnonzero(~((amplification < limits.trusted * n) & is_finite(out))), np.flatnonzero(
        suspect
    )


def _blocks(r: ComplexArray, n: int) -> tuple[ComplexArray, ...]:
    return r[:, :n, :n], r[:, :n, n:], r[:, n:, :n], r[:, n:, n:]


def _star_of_entries(a: ComplexArray, b: ComplexArray, out: ComplexArray, limits: Limits) -> Marks:
    """For a two-port into a two-port or a one-port."""
    a12, a22, b11, n = a[:, 0, 1], a[:, 1, 1], b[:, 0, 0], out.shape[1]
    scratch = np.empty((1 + n, len(a)), np.complex128)
    loop, forward = scratch[0], scratch[1]
    np.multiply(a22, b11, loop)
    np.reciprocal(np.subtract(_ONE, loop, loop), loop)
    np.multiply(loop, a[:, 1, 0], forward)
    if n == 2:
        b21, backward = b[:, 1, 0], np.multiply(loop, b[:, 0, 1], scratch[2])
        np.multiply(b21, forward, out[:, 1, 0])
        np.multiply(a12, backward, out[:, 0, 1])
        backward *= a22
        backward *= b21
        np.add(b[:, 1, 1], backward, out[:, 1, 1])
    forward *= b11
    forward *= a12
    np.add(a[:, 0, 0], forward, out[:, 0, 0])
    size = norm(scratch)
    if size * size < limits.watch and math.isfinite(norm(out.reshape(-1, n * n).T)):
        return CLEAR
    # A scalar loop loses nothing that the data held, so it is trusted until it is nearly singular.
    sizes = np.abs(scratch)
    suspect = np.maximum(sizes[0], 1) * sizes[1:].max(axis=0, initial=1) > limits.watch
    return np.flatnonzero(~((sizes[0] < 1e12) & is_finite(out))), np.flatnonzero(suspect)
