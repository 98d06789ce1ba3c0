"""Giving a network noise, and reading a two-port's."""

import numpy as np

from .._algebra.arrays import NAN, ComplexArray, FloatArray
from .._algebra.sources import Referred
from .._values import builders
from .._values.batch import broadcast
from .._values.frequency import TOLERANCE
from .._values.matrices import as_stack
from .._values.stored import C, Stored, extent_of, noisy, spread
from .doors.apply import noise_applied
from .doors.thermal import thermal_noise


def heated(net: C, kelvin: FloatArray) -> C:
    """A passive network with its thermal noise; the temperature broadcasts like a value."""
    own = thermal_noise(net, "The network", 1).reshape(net.data.shape) * kelvin[..., None, None]
    return noisy(spread(net, own.shape[:-3]), as_stack(own, own.shape[:-2]))


def with_chain_noise(net: C, chain: ComplexArray) -> C:
    """A two-port with the noise that its A has, (..., F, 2, 2). A need not exist."""
    net = spread(net, broadcast([net._batch, chain.shape[:-3]]))
    ports, given = net._port_set, as_stack(chain, extent_of(net).shape)
    return noisy(net, noise_applied(given, net._data, builders.a, ports, net.signals, ports))


@np.errstate(all="ignore")
def referred(net: Stored) -> Referred:
    """A two-port's noise at its input, at all points."""
    assert net._noise is not None
    return Referred.of(
        net._data, net._noise, net._port_set.at(slice(len(net._data))).view(net.signals)
    )


def input_waves(net: Stored) -> tuple[ComplexArray, ComplexArray]:
    """za and zb of port 1, at all points or for all."""
    waves = net._port_set.view(builders.s).waves.at(slice(len(net._data)))
    return waves.za[:, 0], waves.zb[:, 0]


def onto_grid(chain: ComplexArray, old: FloatArray, new: FloatArray) -> ComplexArray:
    """Correlation matrices on straight lines between their points, and NaN outside their band."""
    entries = [np.interp(new, old, chain[:, i, j]) for i in (0, 1) for j in (0, 1)]
    outside = (new < old[0] * (1 - TOLERANCE)) | (new > old[-1] * (1 + TOLERANCE))
    return np.where(outside[:, None, None], NAN, np.stack(entries, axis=-1).reshape(-1, 2, 2))
