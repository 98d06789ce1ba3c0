"""To and from other libraries."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Protocol

import numpy as np

from .._algebra.arrays import ComplexArray, FloatArray
from .._networks.classes import SParams
from .._networks.display import entry_name
from .._networks.network import Network
from .._support.environment import require
from .._values.ports import MODE_OF_LETTER, Port
from .._values.stored import require_network

if TYPE_CHECKING:
    import pandas
    import skrf

__all__ = ["from_skrf", "to_dataframe", "to_skrf"]


class _SkrfNetwork(Protocol):
    @property
    def f(self) -> FloatArray: ...
    @property
    def s(self) -> ComplexArray: ...
    @property
    def z0(self) -> ComplexArray: ...


def to_skrf(net: Network) -> skrf.Network:
    """The network as a ``skrf.Network``, with its references, waves, port names and modes.

    scikit-rf has neither unconjugated waves nor α, so such a network is converted to pseudo-waves.
    """
    require_network(net, "net")
    require("skrf", extra="skrf", purpose="to_skrf")
    import skrf

    wave = "pseudo" if net.wave.name == "unconjugated" else net.wave.name
    s = net.to(SParams, wave=wave)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Frequency values are not monoton")  # repeated points
        result = skrf.Network(
            frequency=skrf.Frequency.from_f(np.array(s.frequency.hz), unit="Hz"),
            s=np.array(s.data, order="C"),
            z0=np.array(np.broadcast_to(s.z0_ohm, s.data.shape[:2])),
            s_def=wave,
        )
    if any(s.ports):
        result.port_names = list(s.ports)
    result.port_modes = np.array([port.mode[0].upper() for port in s.ports])
    return result


def from_skrf(network: _SkrfNetwork) -> SParams:
    """A ``skrf.Network`` as `SParams`, with its references, waves and port names.

    scikit-rf does not record which ports form a pair. Its k-th differential and k-th common port
    are taken as the pair (2k − 1, 2k), as its ``se2gmm`` makes them.
    """
    if not all(hasattr(network, name) for name in ("f", "s", "z0", "s_def")):
        raise TypeError(f"from_skrf takes a skrf.Network, not {type(network).__name__}.")
    n = network.s.shape[1]
    names = getattr(network, "port_names", None)
    ports = [""] * n if names is None else [x if isinstance(x, str) else str(x) for x in names]
    modes = list(getattr(network, "port_modes", ()))
    if len(modes) == len(ports):
        for index, letter in enumerate(modes):
            if (
                letter in MODE_OF_LETTER
                and getattr(ports[index], "mode", None) != MODE_OF_LETTER[letter]
            ):
                k = modes[:index].count(letter)
                ports[index] = Port(ports[index], MODE_OF_LETTER[letter], (2 * k + 1, 2 * k + 2))
            elif letter not in MODE_OF_LETTER and getattr(ports[index], "pair", None):
                ports[index] = str(ports[index])
    return SParams(network.f, network.s, network.z0, getattr(network, "s_def", "power"), ports)


def to_dataframe(net: Network) -> pandas.DataFrame:
    """A table with a row per frequency, indexed in hertz, and a complex column per entry in SI.

    Its ``attrs`` hold the unit of each column, the reference impedance, the wave definition and
    the port names.
    """
    require_network(net, "net")
    require("pandas", extra="pandas", purpose="to_dataframe")
    import pandas

    entries = [(i, j) for i in range(net.nports) for j in range(net.nports)]
    columns = [entry_name(net, *entry) for entry in entries]
    index = pandas.Index(np.array(net.frequency.hz), name="frequency [Hz]")
    table = pandas.DataFrame(np.array(net.data).reshape(len(index), -1), index, columns)
    units = (str(unit) for row in net.units for unit in row)
    table.attrs.update(
        units=dict(zip(columns, units, strict=True)),
        z0=(net.z0_ohm[0] if len(net.z0_ohm) == 1 else net.z0_ohm).tolist(),
        wave=net.wave.name,
        ports=[str(port) for port in net.ports],
    )
    return table
