"""Connections port by port: sums, single wires, loads and whole circuits."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from .._algebra import signals, wiring
from .._algebra.arrays import ComplexArray, submatrix
from .._algebra.linalg import TRUSTED
from .._algebra.natural import End
from .._algebra.nodes import GROUND
from .._algebra.pmatrix import PMatrix
from .._algebra.signals import Builder, layout_of
from .._algebra.transform import transform
from .._algebra.wiring import Part
from .._errors import PortError, PortwiseError, UnitError
from .convert import rearranged
from .core import Core, Interface, require_network
from .inputs import as_z0
from .joint import gather, part, require_operands, solved
from .ports import Port, from_several, index_of, indices_of, require_joinable
from .units import Value, complex_si
from .view import View, p_between
from .wave import Wave, as_wave

C = TypeVar("C", bound=Core)


def add(a: C, b: Core, natural: Builder) -> C:
    """The connection that adds the matrices of the `natural` representation."""
    require_operands([a, b])
    if a.nports != b.nports:
        raise PortError(
            f"A {a.nports}-port and a {b.nports}-port cannot be connected port by port; "
            "they need the same number. pw.circuit wires any ports."
        )
    for x, y in zip(a._ports, b._ports, strict=True):
        require_joinable(x, y, "The connection")
    try:
        layout = layout_of(natural, a.nports)
    except PortError as error:
        raise PortError(f"This connection does not take {a.nports}-ports: {error}") from None
    # Only a sum in the result's own class is safe: a detour could lose digits or hide a pole.
    attempt = None
    if a.signals is natural:
        other, failed = transform(p_between(b._view, a._view), b._data, TRUSTED * a.nports)
        attempt = a._data + other, failed
        if not len(failed):
            return a._wrap(a._frequency, attempt[0], a._interface)
    return solved(
        type(a), a._frequency, a._interface, wiring.sums(part(a), part(b), layout), attempt
    )


def reorder(net: C, order: Sequence[int]) -> C:
    """The network with its port ``order[k]`` as port k, counted from 0."""
    if len(order) != net.nports:
        raise PortError(
            f"The new order has {len(order)} ports, but must list all {net.nports}; "
            ".select() keeps just some."
        )

    def p_to(source: View, target: View) -> PMatrix:
        return PMatrix.between(source.basis.renumbered(np.argsort(order)), target.basis)

    return rearranged(net, gather([net._interface], [(0, port) for port in order]), p_to)


def connect(a: C, a_port: int, b: Core, b_port: int) -> C:
    """A wire from one network to another."""
    require_operands([a, b])
    return _linked(a, [b], (0, index_of(a_port, a.nports)), (1, index_of(b_port, b.nports)))


def join(net: C, first: int, second: int) -> C:
    """A wire between two ports of a network."""
    require_network(net, "net")
    x, y = indices_of([first, second], net.nports)
    return _linked(net, [], (0, x), (0, y))


def terminate(cls: type[C], net: Core, loads: Mapping[int, Core | Value]) -> C:
    """The network with some ports ended in loads, as `cls`."""
    if not isinstance(loads, Mapping):
        raise PortError(f"loads must map ports to loads, like {{2: 50}}, not {loads!r}.")
    ports = indices_of(loads, net.nports)
    ended = {port: _load(net, port, load) for port, load in zip(ports, loads.values(), strict=True)}
    return _loaded(cls, net, ended, [port for port in range(net.nports) if port not in ended])


def select(net: C, ports: Iterable[int]) -> C:
    """Some ports of the network, with the others ended in their reference impedance."""
    kept = indices_of(ports, net.nports)
    if net.signals is signals.s:  # such a load sends no wave back, in any definition
        interface = gather([net._interface], [(0, port) for port in kept])
        data = submatrix(net._data, kept)
        return net._wrap(net._frequency, data, interface)
    others = (port for port in range(net.nports) if port not in kept)
    loads = {port: _one_port(net, signals.z, net._z0[:, port]) for port in others}
    return _loaded(type(net), net, loads, kept)


def circuit(
    cls: type[C],
    parts: Iterable[tuple[Core, Sequence[str]]],
    ports: Sequence[str],
    z0: Value,
    wave: Wave | str,
) -> C:
    """The network between the nodes `ports` and ground."""
    nets, names = [], []
    for number, item in enumerate(parts, start=1):
        if not isinstance(item, tuple | list) or len(item) != 2:
            raise PortError(f"Part {number} must be (network, [node of each port]), not {item!r}.")
        require_network(item[0], f"Part {number}")
        nets.append(item[0])
        names.append(_node_names(item[1], f"The nodes of part {number}"))
        if len(names[-1]) != item[0].nports:
            raise PortError(
                f"Part {number} is a {item[0].nports}-port but has the nodes {names[-1]}; give one "
                "node per port. Each port lies between its node and ground: use "
                "series(one_port) for an element between two nodes."
            )
    require_operands(nets)
    outer = _node_names(ports, "ports")
    outer_ports = _node_ports(nets, names, outer)
    grid = nets[0]._frequency
    interface = Interface(as_z0(z0, len(grid), len(outer)), as_wave(wave), outer_ports)
    return solved(
        cls, grid, interface.checked(), wiring.nodes([part(net) for net in nets], names, outer)
    )


def _node_names(nodes: object, name: str) -> list[str]:
    if (
        not isinstance(nodes, tuple | list)
        or not nodes
        or not all(isinstance(n, str) for n in nodes)
    ):
        raise PortError(f'{name} must be a list of names, like ["in", "out"], not {nodes!r}.')
    for node in nodes:
        if node != GROUND and node.lower() == GROUND:
            raise PortError(f'{name} hold {node!r}, but ground is spelled "{GROUND}".')
    return list(nodes)


def _node_ports(
    nets: Sequence[Core], names: Sequence[Sequence[str]], outer: Sequence[str]
) -> tuple[Port, ...]:
    """The outer ports, named after their nodes, each with the mode of the ports that meet there."""
    at_node: dict[str, tuple[int, Port]] = {}
    for owner, (net, nodes) in enumerate(zip(nets, names, strict=True)):
        for port, node in zip(net._ports, nodes, strict=True):
            if node != GROUND:
                _, known = at_node.setdefault(node, (owner, port))
                require_joinable(known, port, f"Node {node!r}")
                if known.pair is None and port.pair is not None:
                    at_node[node] = owner, port
    for node in outer:
        if node not in at_node:
            problem = "ground" if node == GROUND else "an unknown node"
            raise PortError(f"Port {node!r} is {problem}; the nodes are {sorted(at_node)}.")
        if outer.count(node) > 1:
            raise PortError(f"Node {node!r} is used twice in ports; a node can be only one port.")
    found = zip(outer, from_several([at_node[node] for node in outer]), strict=True)
    return tuple(Port(node, p.mode, p.pair, p.pair_names, p.number) for node, p in found)


def _linked(first: C, others: Sequence[Core], x: End, y: End) -> C:
    nets: list[Core] = [first, *others]
    require_joinable(nets[x[0]]._ports[x[1]], nets[y[0]]._ports[y[1]], "The wire")
    ends = [(owner, port) for owner, net in enumerate(nets) for port in range(net.nports)]
    outer = [end for end in ends if end not in (x, y)]
    interface = gather([net._interface for net in nets], outer)
    links = wiring.links([part(net) for net in nets], [(x, y)], outer)
    return solved(type(first), first._frequency, interface, links)


def _loaded(cls: type[C], net: Core, loads: Mapping[int, Part], kept: Sequence[int]) -> C:
    outer = [(0, port) for port in kept]
    pairs = [((0, port), (number, 0)) for number, port in enumerate(loads, start=1)]
    links = wiring.links([part(net), *loads.values()], pairs, outer)
    return solved(cls, net._frequency, gather([net._interface], outer), links)


def _load(net: Core, port: int, load: Core | Value) -> Part:
    name = f"The load on port {port + 1}"
    if isinstance(load, Core):
        require_operands([net, load])
        if load.nports != 1:
            raise PortError(f"{name} is a {load.nports}-port; it must be a one-port.")
        require_joinable(net._ports[port], load._ports[0], name)
        return part(load)
    if isinstance(load, str) and load in ("open", "short"):
        return _one_port(net, signals.y if load == "open" else signals.z, np.zeros(1, complex))
    try:
        ohms = complex_si(load, "ohm", name)
    except UnitError as error:
        raise UnitError(f'{error} A load may also be a one-port, "open" or "short".') from None
    if ohms.shape not in ((), (len(net._frequency),)) or np.isinf(ohms).any():
        raise PortwiseError(
            f"{name} must be one finite impedance or {len(net._frequency)} of them, a one-port, "
            f'"open" or "short", not {load!r}.'
        )
    return _one_port(net, signals.z, ohms)


def _one_port(net: Core, builder: Builder, values: ComplexArray) -> Part:
    data = np.broadcast_to(values.reshape(-1, 1, 1), (len(net._frequency), 1, 1))
    return Part(data, layout_of(builder, 1), net._view.waves.take([0]))
