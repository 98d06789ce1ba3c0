"""The star product of S matrices, and the matrix product of chain matrices.

Both need the two sides of the junction to use the same signals.
"""

import math
from collections.abc import Sequence
from typing import TypeAlias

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
from ..linalg import TRUSTED, cancellation, invert, matmul, norm

End: TypeAlias = tuple[int, int]
"""A port of an operand, as (operand, port)."""

_ONE = np.array(1 + 0j)


def product(a: ComplexArray, b: ComplexArray, watch: float) -> Outcome:
    """A B. It fails where it is not finite."""
    points, n, _ = a.shape
    result = empty(points, n, n)

    def work(at: slice) -> Marks:
        result[at] = matmul(a[at], b[at])
        terms = np.einsum("fij,fjk->fik", np.abs(a[at]), np.abs(b[at]), optimize=n > 4)
        suspect = cancellation(result[at], terms) > watch
        return np.flatnonzero(~is_finite(result[at])), np.flatnonzero(suspect)

    return Outcome(result, *in_blocks(work, points, n))


def total(a: ComplexArray, b: ComplexArray, watch: float) -> Outcome:
    """A + B. It fails where it is not finite."""
    points, n, _ = a.shape
    result = empty(points, n, n)

    def work(at: slice) -> Marks:
        np.add(a[at], b[at], out=result[at])
        suspect = cancellation(result[at], np.abs(a[at])) > watch
        return np.flatnonzero(~is_finite(result[at])), np.flatnonzero(suspect)

    return Outcome(result, *in_blocks(work, points, n))


def star(a: ComplexArray, b: ComplexArray, watch: float, joined: int = 0) -> Outcome:
    """Redheffer's star product. It fails where the loop at the junction spoils it.

    The last `joined` ports of `a` meet as many first ports of `b`: half, unless given.
    """
    joined = joined or a.shape[1] // 2
    points, n = len(a), a.shape[1] + b.shape[1] - 2 * joined
    result = empty(points, n, n)
    kernel = _star_of_entries if a.shape[1] == b.shape[1] == n == 2 else _star_of_blocks
    size = max(n, a.shape[1], b.shape[1])
    marks = in_blocks(lambda at: kernel(a[at], b[at], result[at], watch), points, size)
    return Outcome(result, *marks)


def linked(
    parts: Sequence[ComplexArray],
    pairs: Sequence[tuple[End, End]],
    outer: Sequence[End],
    watch: float,
) -> Outcome:
    """S matrices wired to the first one, as one star product after another."""
    result, failed, suspect = parts[0], NO_POINTS, NO_POINTS
    ends = [(0, port) for port in range(result.shape[1])]
    for owner in sorted({y[0] for _, y in pairs}):
        wires = [(x, y) for x, y in pairs if y[0] == owner]
        if owner:
            inner, met = [x for x, _ in wires], [y[1] for _, y in wires]
            free = [port for port in range(parts[owner].shape[1]) if port not in met]
            other = submatrix(parts[owner], met + free)
        else:  # a wire between two of its own ports is a thru
            inner, free = [end for wire in wires for end in wire], []
            other = empty(len(result), len(inner), len(inner))
            other[...] = np.kron(np.eye(len(wires)), [[0, 1], [1, 0]])
        kept = [end for end in ends if end not in inner]
        own = submatrix(result, [ends.index(end) for end in kept + inner])
        result, spoiled, more = star(own, other, watch, len(inner))
        failed, suspect = union(failed, spoiled), union(suspect, more)
        ends = kept + [(owner, port) for port in free]
    return Outcome(submatrix(result, [ends.index(end) for end in outer]), failed, suspect)


def _star_of_blocks(a: ComplexArray, b: ComplexArray, out: ComplexArray, watch: float) -> Marks:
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
    suspect = amplification * np.maximum(*reflections) > watch + 4 * n
    return np.flatnonzero(~((amplification < TRUSTED * n) & is_finite(out))), np.flatnonzero(
        suspect
    )


def _blocks(r: ComplexArray, n: int) -> tuple[ComplexArray, ...]:
    return r[:, :n, :n], r[:, :n, n:], r[:, n:, :n], r[:, n:, n:]


def _star_of_entries(a: ComplexArray, b: ComplexArray, out: ComplexArray, watch: float) -> Marks:
    a12, a22, b11, b21 = a[:, 0, 1], a[:, 1, 1], b[:, 0, 0], b[:, 1, 0]
    scratch = np.empty((3, len(a)), np.complex128)
    loop, forward, backward = scratch[0], scratch[1], scratch[2]
    np.multiply(a22, b11, loop)
    np.divide(_ONE, np.subtract(_ONE, loop, loop), loop)
    np.multiply(loop, a[:, 1, 0], forward)
    np.multiply(loop, b[:, 0, 1], backward)
    np.multiply(b21, forward, out[:, 1, 0])
    np.multiply(a12, backward, out[:, 0, 1])
    forward *= b11
    forward *= a12
    np.add(a[:, 0, 0], forward, out[:, 0, 0])
    backward *= a22
    backward *= b21
    np.add(b[:, 1, 1], backward, out[:, 1, 1])
    size = norm(scratch)
    if size * size < watch and math.isfinite(norm(out.reshape(-1, 4).T)):
        return CLEAR
    # A scalar loop loses nothing that the data held, so it is trusted until it is nearly singular.
    sizes = np.abs(scratch)
    suspect = np.maximum(sizes[0], 1) * sizes[1:].max(axis=0, initial=1) > watch
    return np.flatnonzero(~((sizes[0] < 1e12) & is_finite(out))), np.flatnonzero(suspect)
