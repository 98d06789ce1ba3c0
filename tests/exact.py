"""The definitions again, in 50-digit arithmetic and with dense matrices. No portwise here."""

import mpmath
import numpy as np

mp = mpmath.mp.clone()
mp.dps = 50

# Outputs, then inputs; 1 is the left side and 2 the right.
DEFINITIONS = {
    "Z": "v i",
    "Y": "i v",
    "G": "i1 v2 v1 i2",
    "H": "v1 i2 i1 v2",
    "A": "v1 i1 v2 -i2",
    "B": "v2 -i2 v1 i1",
    "S": "b a",
    "T": "a1 b1 b2 a2",
    "R": "b1 a1 a2 b2",
}


def signal(kind, z0, wave, alpha):
    """The weights of V and I in a signal."""
    if kind in "vi":
        return (1, 0) if kind == "v" else (0, 1)
    k = 1 / (2 * mp.sqrt(z0 if wave == "traveling" else z0.real))
    if wave == "pseudo":
        k = alpha * mp.sqrt(z0.real) / (2 * abs(z0))
    return (k, k * z0) if kind == "a" else (k, -k * (mp.conj(z0) if wave == "power" else z0))


def m_matrix(letter, z0, wave, alpha=1):
    n = len(z0)
    alphas = np.broadcast_to(alpha, n).tolist()
    rows = []
    for word in DEFINITIONS[letter].split():
        sign, word = (-1, word[1:]) if word[0] == "-" else (1, word)
        for port in {"1": range(n // 2), "2": range(n // 2, n), "": range(n)}[word[1:]]:
            row = [0] * (2 * n)
            row[port], row[n + port] = signal(word[0], mp.mpc(z0[port]), wave, alphas[port])
            rows.append([sign * weight for weight in row])
    return mp.matrix(rows)


def convert(matrix, source, target):
    """`source` and `target` are the arguments of `m_matrix`."""
    n = len(matrix)
    span = mp.matrix([*matrix.tolist(), *np.eye(n).tolist()])
    signals = m_matrix(*target) * m_matrix(*source) ** -1 * span
    return np.array((signals[:n, :] * signals[n:, :] ** -1).tolist(), complex)
