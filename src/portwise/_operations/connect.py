"""Connections port by port: sums, single wires and loads."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from .._algebra.arrays import ComplexArray
from .._algebra.connections import wiring
from .._algebra.connections.products import End
from .._support.errors import PortError, PortwiseError, UnitError
from .._values import builders
from .._values.port_set import copies, gather
from .._values.ports import index_of, indices_of, require_joinable
from .._values.stored import C, Stored, require_network
from .._values.units import Value, complex_si
from .doors.connection import connected, require_operands
from .elements import one_port


class _Impedance(Stored):
    signals = staticmethod(builders.z)


class _Admittance(Stored):
    signals = staticmethod(builders.y)


def add(a: C, b: Stored, added: builders.Builder) -> C:
    """The connection that adds the matrices of the `added` representation."""
    require_operands([a, b])
    if a.nports != b.nports:
        raise PortError(
            f"A {a.nports}-port and a {b.nports}-port cannot be connected port by port; "
            "they need the same number. pw.circuit wires any ports."
        )
    for x, y in zip(a.ports, b.ports, strict=True):
        require_joinable(x, y, "The connection")
    try:
        order = builders.run_builder(added, a.nports)
    except PortError as error:
        raise PortError(f"This connection does not take {a.nports}-ports: {error}") from None
    return connected([a, b], type(a), a._port_set, wiring.sums(order))


def connect(a: C, a_port: int, b: Stored, b_port: int) -> C:
    """A wire from one network to another."""
    require_operands([a, b])
    return _linked(a, [b], (0, index_of(a_port, a.nports)), (1, index_of(b_port, b.nports)))


def join(net: C, first: int, second: int) -> C:
    """A wire between two ports of a network."""
    require_network(net, "net")
    x, y = indices_of([first, second], net.nports)
    return _linked(net, [], (0, x), (0, y))


def terminate(cls: type[C], net: Stored, loads: Mapping[int, Stored | Value]) -> C:
    """The network with some ports ended in loads, as `cls`."""
    if not isinstance(loads, Mapping):
        raise PortError(f"loads must map ports to loads, like {{2: 50}}, not {loads!r}.")
    ports = indices_of(loads, net.nports)
    ended = {port: _load(net, port, load) for port, load in zip(ports, loads.values(), strict=True)}
    return _loaded(cls, net, ended, [port for port in range(net.nports) if port not in ended])


def select(net: C, ports: Iterable[int]) -> C:
    """Some ports of the network, with the others ended in their reference impedance."""
    kept = indices_of(ports, net.nports)
    # Such a load sends no wave back, in any definition, but it does send noise.
    if net.signals is builders.s and net._noise is None:
        port_set = gather([net._port_set], [(0, port) for port in kept])
        return connected([net], type(net), port_set, wiring.selection(net.nports, kept))
    others = (port for port in range(net.nports) if port not in kept)
    loads = {port: _one_port(net, _Impedance, net.z0_ohm[:, port]) for port in others}
    return _loaded(type(net), net, loads, kept)


def _linked(first: C, others: Sequence[Stored], x: End, y: End) -> C:
    nets: list[Stored] = [first, *others]
    require_joinable(nets[x[0]].ports[x[1]], nets[y[0]].ports[y[1]], "The wire")
    ends = [(owner, port) for owner, net in enumerate(nets) for port in range(net.nports)]
    outer = [end for end in ends if end not in (x, y)]
    port_set = gather([net._port_set for net in nets], outer)
    return connected(
        nets,
        type(first),
        port_set,
        wiring.links(tuple(n.nports for n in nets), ((x, y),), tuple(outer)),
    )


def _loaded(cls: type[C], net: Stored, loads: Mapping[int, Stored], kept: Sequence[int]) -> C:
    outer = [(0, port) for port in kept]
    pairs = [((0, port), (number, 0)) for number, port in enumerate(loads, start=1)]
    links = wiring.links((net.nports, *[1] * len(loads)), tuple(pairs), tuple(outer))
    return connected([net, *loads.values()], cls, gather([net._port_set], outer), links)


def _load(net: Stored, port: int, load: Stored | Value) -> Stored:
    name = f"The load on port {port + 1}"
    if isinstance(load, Stored):
        require_operands([net, load])
        if load.nports != 1:
            raise PortError(f"{name} is a {load.nports}-port; it must be a one-port.")
        require_joinable(net.ports[port], load.ports[0], name)
        return load
    if isinstance(load, str) and load in ("open", "short"):
        return _one_port(net, _Admittance if load == "open" else _Impedance, np.zeros(1, complex))
    try:
        ohms = complex_si(load, "ohm", name)
    except UnitError as error:
        raise UnitError(f'{error} A load may also be a one-port, "open" or "short".') from None
    if ohms.shape[-1:] not in ((), (1,), (len(net._frequency),)) or np.isinf(ohms).any():
        raise PortwiseError(
            f"{name} must be one finite impedance or {len(net._frequency)} of them, a one-port, "
            f'"open" or "short", not {reprlib.repr(load)}. For a batch, use values[..., None].'
        )
    return _one_port(net, _Impedance, ohms)


def _one_port(net: Stored, cls: type[Stored], values: ComplexArray) -> Stored:
    return one_port(cls, net._frequency, values, copies(net._port_set, 0, 1))
