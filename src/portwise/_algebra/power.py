"""The power into a network's ports, in whatever view it is given.

The columns of M⁻¹ [R; I] are voltages and currents that the network allows, and the power into a
port is a Hermitian form on them. Stability, gain and passivity are properties of these forms, so
they need no S, and lose nothing to a reference that is far from the network's impedances.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np

from .arrays import BoolArray, ComplexArray, FloatArray
from .linalg import EPS, unit_scale
from .signals import plain_order
from .views.formula import span_of
from .views.pmatrix import p_between
from .views.view import View

_Array: TypeAlias = ComplexArray | FloatArray

_ROUNDING = 16 * EPS


class Signals(NamedTuple):
    """Voltages and currents as (points, ports, columns), and the sizes of their terms."""

    v: ComplexArray
    i: ComplexArray
    v_terms: FloatArray
    i_terms: FloatArray
    view: View

    @classmethod
    def of(cls, r: ComplexArray, view: View, *, balanced: bool = True) -> Signals:
        n, span = r.shape[1], span_of(r)
        if balanced:  # so that no product of four of them overflows
            span *= unit_scale(np.sqrt(np.abs(span).max(axis=1, keepdims=True)))
        p = p_between(view, View(plain_order("vi", n), view.waves))
        values = p.scale[:, :, None] * p.times(span)
        terms = np.abs(p.scale[:, :, None]) * p.terms(np.abs(span))
        return cls(values[:, :n], values[:, n:], terms[:, :n], terms[:, n:], view)

    def ports(self, ports: slice) -> Signals:
        v, i, v_terms, i_terms, view = self
        return Signals(v[:, ports], i[:, ports], v_terms[:, ports], i_terms[:, ports], view)

    def power(self) -> ComplexArray:
        """The form of the power into all these ports, which is 0 for a lossless network."""
        half = _gram(self.v.conj(), self.i)
        return np.asarray((half + half.conj().swapaxes(1, 2)) / 2)

    def reaction(self) -> ComplexArray:
        """Lorentz's form, which is 0 for a reciprocal network."""
        half = _gram(self.v, self.i)
        return np.asarray((half - half.swapaxes(1, 2)) / 2)

    def terms(self) -> FloatArray:
        """The size of the terms in either form."""
        half = _gram(self.v_terms, self.i_terms)
        return np.asarray((half + half.swapaxes(1, 2)) / 2)


class TwoPort:
    """Rollett's quantities. In S, b = 1 − |S11|² − |S22|² + |det S|² and loop = |S12 S21|."""

    def __init__(self, signals: Signals) -> None:
        self._v, self._i, self._z0 = signals.v, signals.i, signals.view.waves.za[:, 1:]
        ports = signals.ports(slice(1)), signals.ports(slice(1, 2))
        self._forms = p, q = [port.power() for port in ports]
        self._terms = [port.terms() for port in ports]
        self.reverse, self.forward = (
            np.abs(_det(self._v[:, k], self._i[:, k])) / 2 for k in (0, 1)
        )
        self.loop = self.forward * self.reverse
        b = (p[:, 0, 0] * q[:, 1, 1] + p[:, 1, 1] * q[:, 0, 0]).real
        b -= 2 * (p[:, 0, 1] * q[:, 1, 0]).real
        error = self._terms[0] * np.abs(q[:, ::-1, ::-1]) + self._terms[1] * np.abs(
            p[:, ::-1, ::-1]
        )
        # A lossless network has K = 1, where the root would turn a rounding error into 1e-8.
        margin, b_error = np.abs(b - 2 * self.loop), error.sum(axis=(1, 2))
        self.marginal = margin <= _ROUNDING * b_error
        back, forth = (terms[:, 0, 1] for terms in self._terms)
        self.forward_loss = np.fmax(forth / self.forward, 1)
        self.loss = np.fmax(np.fmax(b_error / margin, back / self.reverse), self.forward_loss)
        """At each point, a bound on how much K and the gains amplify errors."""
        self.b = np.where(self.marginal, 2 * self.loop, b)
        self.root = np.sqrt(np.maximum(self.b - 2 * self.loop, 0)) * np.sqrt(self.b + 2 * self.loop)

    @property
    def stable(self) -> BoolArray:
        """Where it is unconditionally stable: K > 1, and power goes in while port 2 is open."""
        opened = _null(self._i[:, 1])
        return np.asarray(
            (self.b > 2 * self.loop) & (_form(self._forms[0], opened, opened).real > 0)
        )

    def k(self) -> FloatArray:
        return quotient(self.b, 2 * self.loop, if_both_zero=1)

    def mu(self) -> tuple[FloatArray, FloatArray]:
        """μ, for power waves at the reference of port 2, and its amplification of errors."""
        v, i, z = self._v[:, 1], self._i[:, 1], delivering(self._z0)
        matched, other = (_null((v + x * i) / (2 * np.sqrt(z.real))) for x in (z, -z.conj()))
        power = _form(self._forms[0], matched, matched).real
        distance = np.abs(_form(self._forms[0], matched, other)) + self.loop
        sizes = np.abs(matched) + np.abs(other)
        error = _form(self._terms[0], sizes, sizes).real
        lossless = self.marginal & (np.abs(power - distance) <= _ROUNDING * error)
        mu = np.where(lossless, 1, quotient(power, distance, if_both_zero=1))
        return mu, np.fmax(error / distance, self.loss)

    def max_gain(self) -> FloatArray:
        # |S21 / S12| (K − √(K² − 1)), in a form that holds for S12 = 0 and cancels nothing.
        available = quotient(2 * self.forward**2, self.b + self.root, if_both_zero=0)
        return np.where(
            self.stable, available, quotient(self.forward, self.reverse, if_both_zero=0)
        )

    def match(self, port: int) -> ComplexArray:
        """The impedance at a port in the simultaneous conjugate match, if it is `stable`."""
        opened, shorted = _null(self._i[:, port]), _null(self._v[:, port])
        form = self._forms[1 - port]
        reactance = _form(form, opened, shorted).imag
        return np.asarray((self.root - 1j * reactance) / _form(form, opened, opened).real)

    def between(self, source: Signals, load: Signals) -> tuple[FloatArray, FloatArray]:
        """The transducer gain over the powers of two one-ports, and its amplification of errors."""
        rows = [
            (end.i[:, 0] * self._v[:, k], end.v[:, 0] * self._i[:, k])
            for k, end in enumerate((source, load))
        ]
        determinant = np.abs(_det(*(x + y for x, y in rows)))
        sums, terms = [np.abs(x + y) for x, y in rows], [np.abs(x) + np.abs(y) for x, y in rows]
        error = (terms[0] * sums[1][:, ::-1] + terms[1] * sums[0][:, ::-1]).sum(axis=1)
        return (4 * self.forward / determinant) ** 2, error / determinant


def delivering(z0: ComplexArray) -> ComplexArray:
    """References, with its magnitude in place of each one that can deliver no power."""
    return np.where(z0.real > 0, z0, np.abs(z0))


def quotient(x: FloatArray, y: FloatArray, *, if_both_zero: float) -> FloatArray:
    """x / y, with infinities and no complaint."""
    with np.errstate(all="ignore"):
        return np.where((x == 0) & (y == 0), if_both_zero, x / y)


def _gram(x: _Array, y: _Array) -> _Array:
    """xᵀ y at each point."""
    return x[:, 0, :, None] * y if x.shape[1] == 1 else x.swapaxes(1, 2) @ y


def _det(x: ComplexArray, y: ComplexArray) -> ComplexArray:
    return x[:, 0] * y[:, 1] - x[:, 1] * y[:, 0]


def _null(row: ComplexArray) -> ComplexArray:
    """The mix of the two columns that makes a signal zero."""
    return np.stack([row[:, 1], -row[:, 0]], axis=1)


def _form(q: _Array, x: _Array, y: _Array) -> ComplexArray:
    """xᴴ Q y, with each conj(x) y formed first so that a real form stays real."""
    return np.asarray((x.conj()[:, :, None] * y[:, None, :] * q).sum(axis=(1, 2)))
