"""From single-ended ports to differential and common ones, and back."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple, TypeVar

import numpy as np

from .._algebra import modes
from .._algebra.arrays import ComplexArray
from .._algebra.modes import Mix
from .._errors import PortError
from .convert import rearranged, referred
from .core import Core, Interface
from .inputs import compact
from .ports import Port, indices_of, single_ended_numbers
from .registry import holds
from .units import Value
from .wave import Wave

C = TypeVar("C", bound=Core)

REFERENCE_FACTOR = {"single": 1.0, "differential": 2.0, "common": 0.5}
"""A mode's usual reference over that of its single-ended ports."""


class _NewPort(NamedTuple):
    port: Port
    mix: Mix
    z0: ComplexArray
    alpha_from: int


def mixed_mode(net: C, pairs: Iterable[tuple[int, int]], z0: Value | None) -> C:
    """The differential ports, the common ports, then the unpaired ones."""
    if is_mixed(net._ports):
        raise PortError("The network is mixed-mode already; call .single_ended() first.")
    given = list(pairs) if isinstance(pairs, Iterable) else []
    if not given or any(np.shape(pair) != (2,) for pair in given):
        raise PortError(f"pairs must be like [(1, 3), (2, 4)], each (plus, minus), not {pairs!r}.")
    paired = indices_of([port for pair in given for port in pair], net.nports)
    differential, common = [], []
    for p, m in zip(paired[::2], paired[1::2], strict=True):
        pair, names = (p + 1, m + 1), (str(net._ports[p]), str(net._ports[m]))
        zp, zm = net._z0[:, p], net._z0[:, m]
        if (zp + zm == 0).any():
            raise PortError(f"The references of ports {pair} cancel; renormalize them first.")
        zc = np.where(zp == zm, zp / 2, zp * zm / (zp + zm))
        differential.append(
            _NewPort(Port("", "differential", pair, names), modes.differential(p, m), zp + zm, p)
        )
        common.append(_NewPort(Port("", "common", pair, names), modes.common(p, m), zc, m))
    unpaired = [
        _NewPort(Port(port, number=index + 1), modes.unpaired(index), net._z0[:, index], index)
        for index, port in enumerate(net._ports)
        if index not in paired
    ]
    return _mixed(net, differential + common + unpaired, z0)


def single_ended(net: C, z0: Value | None) -> C:
    """The single-ended ports, in the order of their numbers."""
    if not is_mixed(net._ports):
        raise PortError("The network has no differential or common port; it is single-ended.")
    numbers = numbering(net._ports)
    if numbers is None:
        raise PortError(
            f"The ports {list(net._ports)} are not whole pairs: each differential port needs its "
            "common port. Call .single_ended() before you leave ports out."
        )
    commons = {
        frozenset(p.pair): k for k, p in enumerate(net._ports) if p.pair and p.mode == "common"
    }
    new: dict[int, _NewPort] = {}
    for k, (port, own) in enumerate(zip(net._ports, numbers, strict=True)):
        if port.mode == "single":
            new[own[0]] = _NewPort(Port(port), modes.unpaired(k), net._z0[:, k], k)
        elif port.mode == "differential":
            c = commons[frozenset(own)]
            for number, name, sign, alpha in zip(
                own, port.pair_names, (1, -1), (k, c), strict=True
            ):
                mix = modes.terminal(k, c, sign)
                new[number] = _NewPort(Port(name), mix, net._z0[:, k] / 2, alpha)
    return _mixed(net, [new[number] for number in sorted(new)], z0)


def is_mixed(ports: Sequence[Port]) -> bool:
    """Whether any port is differential or common."""
    return any(port.pair for port in ports)


def numbering(ports: Sequence[Port]) -> list[tuple[int, ...]] | None:
    """The single-ended numbers of each port, or None unless all pairs are whole and distinct."""
    used = {number for port in ports for number in single_ended_numbers(port)}
    free = (number for number in count(1) if number not in used)
    numbers = [single_ended_numbers(port) or (next(free),) for port in ports]
    differential, common, single = (
        sorted(sorted(own) for port, own in zip(ports, numbers, strict=True) if port.mode == mode)
        for mode in ("differential", "common", "single")
    )
    distinct = {number for own in differential + single for number in own}
    return numbers if differential == common and len(distinct) == len(ports) else None


def _mixed(net: C, new: Sequence[_NewPort], z0: Value | None) -> C:
    if not holds(type(net), 3):
        raise PortError(
            f"{type(net).__name__} has a left and a right side, which modes do not have. "
            "Convert to SParams, ZParams or YParams first."
        )
    wave = net._wave
    if isinstance(wave.alpha, tuple):
        wave = Wave.pseudo([wave.alpha[port.alpha_from] for port in new])
    default = compact(np.stack([port.z0 for port in new], axis=1))
    interface = referred(net, Interface(default, wave, tuple(p.port for p in new)), z0, None)
    mixes = [port.mix for port in new]
    return rearranged(net, interface, lambda a, b: modes.mixing(a.basis, b.basis, mixes))
