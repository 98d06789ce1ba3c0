"""The noise of an operand that has none of its own: that of a passive network."""

from collections.abc import Sequence

import numpy as np

from ..._algebra import correlation, sources
from ..._algebra.arrays import NO_POINTS, ComplexArray, IntArray, Marks, empty, has_nan
from ..._algebra.blocks import BLAS_CHOLESKY, in_blocks
from ..._algebra.correlation import BOLTZMANN, T0
from ..._algebra.power import delivering
from ..._support.errors import PortwiseError, WayOut, advised
from ..._values import builders
from ..._values.port_set import PortSet
from ..._values.stored import C, Stored, extent_of, noisy
from ..._values.wave import as_wave
from .apply import applied, noise_applied

PASSIVE = 1.01
"""The passivity up to which measured data counts as passive."""

_OWN_NOISE = WayOut(
    "noiseless", "Give it its noise with pw.noise.from_parameters, or none with pw.noise.noiseless."
)


def with_default_noise(nets: Sequence[C], name: str = "Operand") -> list[C]:
    """The networks, with thermal noise at 290 K on each that has none."""
    made: dict[int, C] = {}
    for number, net in enumerate(nets, start=1):
        if id(net) not in made:
            subject = f"{name} {number} has no noise of its own, and"
            own = thermal_noise(net, subject, T0) if net._noise is None else net._noise
            made[id(net)] = net if own is net._noise else noisy(net, own)
    return [made[id(net)] for net in nets]


def thermal_noise(net: Stored, subject: str, kelvin: float) -> ComplexArray:
    """The noise of a passive network. A slightly active part of measured data has none."""
    noise = empty(*net._data.shape)

    def work(at: slice) -> Marks:
        c, terms = sources.thermal(net._data[at], net._port_set.at(at).view(net.signals))
        np.multiply(c, BOLTZMANN * kelvin, noise[at])
        return np.flatnonzero(correlation.negative(c, 1e-12 * terms)), NO_POINTS

    if len(active := in_blocks(work, len(noise), net.nports, BLAS_CHOLESKY)[0]):
        noise[active] = _passive_part(net, active, subject) * (BOLTZMANN * kelvin)
    return noise


def _passive_part(net: Stored, points: IntArray, subject: str) -> ComplexArray:
    data, own = net._data[points], net._port_set.at(points)
    ports = PortSet(delivering(own.z0), as_wave("power"), own.ports)
    s = applied(data, net.signals, own, builders.s, ports).data
    gain, exists = np.full(len(s), np.inf), ~has_nan(s)
    gain[exists] = np.linalg.svd(s[exists], compute_uv=False)[:, 0]
    if len(active := points[gain > PASSIVE]):
        cause = (
            f"{subject} is active at {extent_of(net).listed(active)}, with a passivity of up to "
            f"{gain.max():.4g}; only a passive network has thermal noise."
        )
        raise advised(PortwiseError(cause), _OWN_NOISE)
    c = correlation.clipped(sources.thermal(s, ports.view(builders.s))[0])
    return noise_applied(c, data, builders.s, ports, net.signals, own)
