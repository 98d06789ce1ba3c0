"""Ports that meet at named nodes."""

from collections.abc import Iterable, Sequence

from .._algebra.connections import wiring
from .._algebra.connections.front import GROUND
from .._support.errors import PortError, SingularError, WayOut, advised
from .._values.matrices import as_z0
from .._values.port_set import PortSet
from .._values.ports import Port, from_several, require_joinable
from .._values.stored import C, Stored, order_of, require_network
from .._values.units import Value
from .._values.wave import Wave, as_wave
from .doors.connection import connected, require_operands

_AS_TO = WayOut("to", "Pass one of these as to=.")


def circuit(
    cls: type[C],
    parts: Iterable[tuple[Stored, Sequence[str]]],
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
    port_set = PortSet(as_z0(z0, len(grid), len(outer)), as_wave(wave), outer_ports)
    order_of(cls, len(outer))
    try:
        return connected(nets, cls, port_set.checked(), wiring.nodes(names, outer))
    except SingularError as error:
        ways = (_AS_TO if way.action == "to" else way for way in error.ways_out)
        raise advised(error, *ways) from None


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
    nets: Sequence[Stored], names: Sequence[Sequence[str]], outer: Sequence[str]
) -> tuple[Port, ...]:
    """The outer ports, named after their nodes, each with the mode of the ports that meet there."""
    at_node: dict[str, tuple[int, Port]] = {}
    for owner, (net, nodes) in enumerate(zip(nets, names, strict=True)):
        for port, node in zip(net.ports, nodes, strict=True):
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
