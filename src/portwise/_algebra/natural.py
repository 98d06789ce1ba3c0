"""The natural paths of a cascade: the star product for S, the matrix product for chain matrices.

Both need the two sides of the junction to use the same signals.
"""

from __future__ import annotations

import math

import numpy as np

from .arrays import NO_POINTS, ComplexArray, IntArray, empty, in_blocks
from .linalg import TRUSTED, invert, matmul
from .two_port import norm

_ONE = np.array(1 + 0j)


def product(a: ComplexArray, b: ComplexArray) -> tuple[ComplexArray, IntArray]:
    """A B, and the points where it is not finite."""
    points, n, _ = a.shape
    result = empty(points, n, n)

    def work(at: slice) -> IntArray:
        result[at] = matmul(a[at], b[at])
        return np.flatnonzero(~np.isfinite(result[at].sum(axis=(1, 2))))

    return result, in_blocks(work, points, n)


def star(a: ComplexArray, b: ComplexArray) -> tuple[ComplexArray, IntArray]:
    """Redheffer's star product, and the points where the loop at the junction spoils it."""
    points, n, _ = a.shape
    result = empty(points, n, n)
    kernel = _star_of_entries if n == 2 else _star_of_blocks
    return result, in_blocks(lambda at: kernel(a[at], b[at], result[at]), points, n)


def _star_of_blocks(a: ComplexArray, b: ComplexArray, out: ComplexArray) -> IntArray:
    n = a.shape[1] // 2
    one, two = slice(n), slice(n, None)
    a22, b11, b12 = a[:, two, two], b[:, one, one], b[:, one, two]
    terms = np.einsum("fij,fjk->fik", np.abs(a22), np.abs(b11), optimize=n > 4) + np.eye(n)
    loop, amplification = invert(np.eye(n) - matmul(a22, b11), terms)
    # The waves that cross the junction, for a drive at the left side and at the right side.
    forward = matmul(loop, a[:, two, one]), matmul(loop, matmul(a22, b12))
    backward = matmul(b11, forward[0]), matmul(b11, forward[1]) + b12
    out[:, one, one] = a[:, one, one] + matmul(a[:, one, two], backward[0])
    out[:, one, two] = matmul(a[:, one, two], backward[1])
    out[:, two, one] = matmul(b[:, two, one], forward[0])
    out[:, two, two] = b[:, two, two] + matmul(b[:, two, one], forward[1])
    return np.flatnonzero(~((amplification < TRUSTED * n) & np.isfinite(out.sum(axis=(1, 2)))))


def _star_of_entries(a: ComplexArray, b: ComplexArray, out: ComplexArray) -> IntArray:
    a12, a22, b11, b21 = a[:, 0, 1], a[:, 1, 1], b[:, 0, 0], b[:, 1, 0]
    loop = a22 * b11
    np.divide(_ONE, np.subtract(_ONE, loop, loop), loop)
    forward, backward = loop * a[:, 1, 0], loop * b[:, 0, 1]
    np.multiply(b21, forward, out[:, 1, 0])
    np.multiply(a12, backward, out[:, 0, 1])
    forward *= b11
    forward *= a12
    np.add(a[:, 0, 0], forward, out[:, 0, 0])
    backward *= a22
    backward *= b21
    np.add(b[:, 1, 1], backward, out[:, 1, 1])
    # A scalar loop loses nothing that the data held, so it is trusted until it is nearly singular.
    limit = 1e12
    if math.sqrt(np.vdot(loop, loop).real) < limit and math.isfinite(norm(out)):
        return NO_POINTS
    return np.flatnonzero(~((np.abs(loop) < limit) & np.isfinite(out.sum(axis=(1, 2)))))
