"""A two-port's noise to and from the forms that files and other libraries have."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

import numpy as np

from ..._algebra.arrays import ComplexArray, FloatArray
from ..._networks.network import Network
from ..._operations.noise import onto_grid, with_chain_noise
from ..._support.errors import PortwiseError, PortwiseWarning, WayOut, warn
from ..._values.frequency import Frequency
from ..._values.stored import extent_of

if TYPE_CHECKING:
    pass

from .figures import in_db, optimum

N = TypeVar("N", bound=Network)


def with_listed_noise(net: N, hz: FloatArray, chain: ComplexArray) -> N:
    """A two-port with the noise of its A, which is given on a grid of its own."""
    own = onto_grid(chain, hz, net.frequency.hz)
    if np.isnan(own).all():
        raise PortwiseError(
            f"The noise data ({Frequency(hz)}) covers no point of the network ({net.frequency})."
        )
    return with_chain_noise(net, own)


@np.errstate(all="ignore")
def listed_noise(
    net: Network, holder: str
) -> tuple[FloatArray, FloatArray, FloatArray, ComplexArray] | None:
    """The frequencies, nf_min, Rn and Zopt of the points that have them; a warning of the rest."""
    if net.noise is None:
        return None
    if net.nports != 2:
        warn_of_dropped_noise(net, f"{holder} of a {net.nports}-port")
        return None
    excess, v, i, rn = optimum(net)
    z = v / i
    kept = np.isfinite(excess + rn + z) & (excess > -1e-9) & (z.real > 1e-12 * np.abs(z))
    if len(lost := np.flatnonzero(~kept & ~np.isnan(net.noise).any(axis=(1, 2)))):
        cause = (
            f"{holder} cannot hold the noise at {extent_of(net).listed(lost)}, which is left out: "
            "it is unphysical there, or the best source is an open or a short, or nothing passes."
        )
        warn(PortwiseWarning(cause))
    return (
        (net.frequency.hz[kept], in_db(excess[kept].clip(0)), rn[kept], z[kept])
        if kept.any()
        else None
    )


def warn_of_dropped_noise(net: Network, holder: str) -> None:
    if net.noise is not None:
        way = WayOut("without_noise", "Drop it first, with .with_noise(None).")
        warn(PortwiseWarning(f"{holder} has no place for the noise, which is left out."), way)
