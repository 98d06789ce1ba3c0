"""Adding and listing representations, and the P matrix between two of them."""

from __future__ import annotations

from numbers import Integral
from typing import TypeVar

from .._algebra.arrays import ComplexArray
from .._errors import PortError, PortwiseError
from . import registry
from .inputs import as_z0
from .network import Network
from .units import Value
from .view import View, p_between
from .wave import Wave, as_wave, require_fit

N = TypeVar("N", bound=Network)


def register(cls: type[N]) -> type[N]:
    """Add a representation: a `Network` whose static method `signals` is its builder.

    The builder gets a `PortSignals` and returns the outputs and the inputs. Units, conversions
    and connections all follow from that. Use it as a class decorator.
    """
    if not isinstance(cls, type) or not issubclass(cls, Network):
        raise PortwiseError(f"register takes a subclass of pw.Network, not {cls!r}.")
    registry.add(cls)
    return cls


def representations() -> tuple[type[Network], ...]:
    """The registered classes."""
    return tuple(cls for cls in registry.REGISTERED if issubclass(cls, Network))


def p_matrix(
    source: type[Network],
    target: type[Network],
    nports: int = 2,
    z0: Value = 50,
    wave: Wave | str = "power",
) -> ComplexArray:
    """The (2N, 2N) matrix P that takes the source's [outputs; inputs] to the target's, in SI.

    >>> pw.p_matrix(pw.ZParams, pw.YParams, nports=1).real
    array([[0., 1.],
           [1., 0.]])
    """
    if not isinstance(nports, Integral) or nports < 1:
        raise PortError(f"nports is {nports!r}; it must be a whole number, 1 or more.")
    for cls in source, target:
        registry.require_representation(cls)
        cls._layout(nports)
    reference = as_z0(z0, 1, nports), as_wave(wave)
    require_fit(reference[1], reference[0])
    p = p_between(View(source.signals, *reference), View(target.signals, *reference))
    return p.dense().reshape(2 * nports, 2 * nports)
