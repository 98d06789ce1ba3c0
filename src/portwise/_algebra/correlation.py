"""Correlation matrices of noise: C = ⟨n nᴴ⟩ for the sources n in O = R U + n."""

import numpy as np

from .arrays import BoolArray, ComplexArray, FloatArray, empty
from .linalg import matmul

BOLTZMANN = 1.380649e-23
T0 = 290.0


def adjoint(x: ComplexArray) -> ComplexArray:
    return x.conj().swapaxes(-2, -1)


def hermitian(c: ComplexArray) -> ComplexArray:
    """A matrix made exactly what it is but for rounding, in place."""
    c += adjoint(c)
    c *= 0.5
    return c


def congruent(transfer: ComplexArray, c: ComplexArray) -> ComplexArray:
    """L C Lᴴ: the correlation of L n."""
    return hermitian(matmul(matmul(transfer, c), adjoint(transfer)))


def carried(offsets: ComplexArray, result: ComplexArray, c: ComplexArray) -> ComplexArray:
    """The noise of R', from what each source adds to [O'; U']: L = P11 − R' P21."""
    n = result.shape[1]
    return congruent(offsets[:, :n] - matmul(result, offsets[:, n:]), c)


def side_by_side(parts: list[ComplexArray]) -> ComplexArray:
    """The correlation of independent groups of sources."""
    size, start = sum(part.shape[1] for part in parts), 0
    whole = empty(len(parts[0]), size, size)
    whole[...] = 0
    for part in parts:
        own = slice(start, start := start + part.shape[1])
        whole[:, own, own] = part
    return whole


def diagonal(c: ComplexArray) -> FloatArray:
    return np.asarray(np.einsum("fii->fi", c).real)


def negative(c: ComplexArray, slack: FloatArray) -> BoolArray:
    """Where a matrix has a negative eigenvalue, though `slack` is added to its diagonal."""
    powers = diagonal(c) + slack
    found = np.asarray((powers < 0).any(axis=1))
    if c.shape[1] == 2:
        return found | (np.abs(c[:, 0, 1]) > np.sqrt(powers[:, 0]) * np.sqrt(powers[:, 1]))
    if c.shape[1] > 2:
        roots = np.sqrt(np.where(powers > 0, powers, 1e-300))
        scaled = c / (roots[:, :, None] * roots[:, None])
        np.einsum("fii->fi", scaled)[...] = 1
        known = np.isfinite(scaled).all(axis=(1, 2))
        try:
            np.linalg.cholesky(scaled[known])  # five times as quick, where all is well
        except np.linalg.LinAlgError:
            found[known] |= np.linalg.eigvalsh(scaled[known])[:, 0] < 0
    return found


def clipped(c: ComplexArray) -> ComplexArray:
    """The nearest matrix that has no negative eigenvalue."""
    values, vectors = np.linalg.eigh(c)
    return hermitian((vectors * values.clip(0)[:, None]) @ adjoint(vectors))
