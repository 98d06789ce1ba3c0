"""Networks with a left and a right side: cascade, inverse and de-embedding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from typing import TypeVar

import numpy as np

from .._algebra import natural, signals, wiring
from .._algebra.arrays import ComplexArray, IntArray
from .._algebra.basis import Basis
from .._algebra.linalg import TRUSTED
from .._algebra.natural import End
from .._algebra.pmatrix import PMatrix
from .._algebra.signals import Builder
from .._algebra.transform import transform
from .._errors import PortError, SingularError
from .convert import in_view, rearranged
from .core import Core, Interface
from .frequency import singular_error
from .joint import gather, part, require_operands, solved
from .ports import UNNAMED, require_joinable
from .view import View, remembered
from .wave import waves_of

C = TypeVar("C", bound=Core)

_NATURAL: dict[Builder, Callable[[ComplexArray, ComplexArray], tuple[ComplexArray, IntArray]]] = {
    signals.s: lambda a, b: natural.star(a, b, a.shape[1] // 2),
    signals.a: natural.product,
    signals.t: natural.product,
    signals.r: natural.product,
    signals.b: lambda a, b: natural.product(b, a),
}


def cascade_two(a: C, b: Core) -> C:
    """`a`'s right side into `b`'s left side, or into all of `b`."""
    require_operands([a, b])
    interface = _cascaded(a._interface, b._interface)
    half = a.nports // 2
    attempt = None
    if a.nports == b.nports and (path := _NATURAL.get(a.signals)):
        p = _p_to_follow(a._view, b._view)
        attempt = path(a._data, transform(p, b._data, TRUSTED * b.nports)[0])
        if not len(attempt[1]):
            return a._wrap(a._frequency, attempt[0], interface)
    pairs = [((0, half + port), (1, port)) for port in range(half)]
    links = wiring.links([part(a), part(b)], pairs, _outer_ends(half, b.nports))
    return solved(type(a), a._frequency, interface, links, attempt)


def cascade(first: C, rest: Sequence[Core]) -> C:
    """A whole chain, whose beginning need not have a matrix in the first network's class."""
    nets: list[Core] = [first, *rest]
    require_operands(nets)
    interface = reduce(_cascaded, (net._interface for net in nets))
    if len(rest) < 2 or first.signals in _NATURAL:
        try:
            return reduce(cascade_two, rest, first)
        except SingularError:
            if len(rest) < 2:
                raise
    names: list[list[str]] = []
    outer: list[str] = []
    for number, net in enumerate(nets):
        joined = outer[len(outer) // 2 :]
        new = [f"{number}.{port}" for port in range(len(joined), net.nports)]
        names.append(joined + new)
        outer = outer[: len(outer) // 2] + new
    chain = wiring.nodes([part(net) for net in nets], names, outer)
    return solved(type(first), first._frequency, interface, chain)


def swapped_sides(net: Core, action: str) -> list[int]:
    """The ports with the right side first."""
    half = _half(net.nports, action)
    return [*range(half, net.nports), *range(half)]


def inverse(net: C) -> C:
    """The network with its sides swapped and its currents reversed."""
    order = swapped_sides(net, "An inverse")
    _require_transmission(net, "The network has no inverse")

    def p_to(source: View, target: View) -> PMatrix:
        return PMatrix.between(source.basis.renumbered(order).reversed(), target.basis)

    return rearranged(net, gather([net._interface], [(0, port) for port in order]), p_to)


def deembed(net: C, left: Core | None, right: Core | None) -> C:
    """What is between the fixtures. Their inverses need not have a matrix in any class."""
    nets: list[Core] = [net, *(fixture for fixture in (left, right) if fixture is not None)]
    require_operands(nets)
    if len(nets) == 1:
        return net
    half = _half(nets[1].nports, "A fixture")
    sizes = (2 * half,) if right is not None else (half, 2 * half)
    if net.nports not in sizes or nets[-1].nports != 2 * half:
        counts = " and ".join(str(fixture.nports) for fixture in nets[1:])
        raise PortError(
            f"Fixtures of {counts} ports do not fit a {net.nports}-port. A fixture has as many "
            "ports as the network; a left one may have twice as many."
        )
    outer: list[End] = [(0, port) for port in range(net.nports)]
    pairs = []
    for side, fixture, start, owner in (
        ("left", left, 0, 1),
        ("right", right, half, len(nets) - 1),
    ):
        if fixture is not None:
            _require_transmission(fixture, f"The {side} fixture cannot be removed")
            for port in range(start, start + half):
                require_joinable(net._ports[port], fixture._ports[port], f"The {side} fixture")
                pairs.append(((0, port), (owner, port)))
                outer[port] = owner, (port + half) % (2 * half)
    interface = gather([each._interface for each in nets], outer)
    if all(inner.pair is None for inner in interface.ports):
        named = zip(net._ports, interface.ports, strict=True)
        interface = interface._replace(ports=tuple(own or inner for own, inner in named))
    parts = [part(each, reversed=number > 0) for number, each in enumerate(nets)]
    return solved(type(net), net._frequency, interface, wiring.links(parts, pairs, outer))


def _half(nports: int, action: str) -> int:
    if nports % 2:
        raise PortError(
            f"{action} needs a left and a right side, so an even number of ports, not {nports}. "
            "pw.connect and .terminate take any number."
        )
    return nports // 2


@lru_cache(maxsize=64)
def _outer_ends(half: int, nports: int) -> tuple[End, ...]:
    return *((0, port) for port in range(half)), *((1, port) for port in range(half, nports))


def _cascaded(a: Interface, b: Interface) -> Interface:
    half = _half(len(a.ports), "The left operand of a cascade")
    if len(b.ports) not in (half, 2 * half):
        raise PortError(
            f"A {2 * half}-port cascades with a {2 * half}-port or ends in a {half}-port, not a "
            f"{len(b.ports)}-port. pw.connect wires single ports."
        )
    if all(port is UNNAMED for port in a.ports + b.ports) and np.array_equal(a.z0, b.z0):
        return a
    for port in range(half):
        require_joinable(a.ports[half + port], b.ports[port], "The cascade")
    return gather([a, b], _outer_ends(half, len(b.ports)))


@remembered
def _p_to_follow(a: View, b: View) -> PMatrix:
    """P from `b` to `a`'s class, with the waves that leave `a` as those that enter `b`."""
    nports = a.z0.shape[1]
    right = list(range(nports // 2, nports))
    with np.errstate(all="ignore"):  # b's left references need not suit a's definition
        outer = waves_of(a.wave, b.z0).take(right)
    return PMatrix.between(b.basis, Basis.of(a.layout, a.waves.take(right).facing().beside(outer)))


def _require_transmission(net: Core, subject: str) -> None:
    view = net._view
    forward, backward = (
        in_view(net._data, view, view._replace(builder=chain))[1]
        for chain in (signals.a, signals.b)
    )
    if len(failed := np.union1d(forward, backward)):
        raise singular_error(
            net._frequency,
            failed,
            subject,
            "There it transmits nothing in one direction or both, so nothing can undo it. "
            ".band() leaves frequencies out.",
        )
