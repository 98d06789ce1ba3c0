"""An N-port from two-port measurements.

An idle port's load sends back a = Γ b. In the waves a − Γ b and b it sends nothing, so in those
each sweep is a block of the N-port's own matrix. The two-port [[0, 1], [1, Γ]] in front of a port
makes that change, and the same with −Γ undoes it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from .._algebra.arrays import ComplexArray, side_by_side
from .._support.errors import BAND, PortError, PortwiseWarning, SingularError, WayOut, warn
from .._values.matrices import as_stack, compact
from .._values.port_set import PortSet, unnamed
from .._values.ports import UNNAMED, indices_of, is_pair
from .._values.stored import C, Stored, extent_of, noisy, wrap
from .._values.units import Value
from .._values.wave import as_wave
from .connect import behind, load_at
from .doors.connection import require_operands
from .doors.precision import carried
from .doors.verdict import judge, quietly
from .doors.view import change_view
from .shifting import Scattering


def assemble(sweeps: Mapping[tuple[int, int], C], loads: Mapping[int, Stored | Value]) -> C:
    """The N-port, each of whose ports has the reference and the name that it first has."""
    pairs = _pairs(sweeps)
    nets, n = list(sweeps.values()), max(map(max, pairs)) + 1
    if not isinstance(loads, Mapping):
        raise PortError(f"loads must map ports to loads, like {{3: 50}}, not {loads!r}.")
    if any(net._noise is not None for net in nets):
        cause = "Sweeps do not show how the noise of other ports is correlated, so it is left out."
        warn(
            PortwiseWarning(cause),
            WayOut("without_noise", "Drop it first, with .with_noise(None)."),
        )
    seen = [
        [(net, pair.index(k)) for net, pair in zip(nets, pairs, strict=True) if k in pair]
        for k in range(n)
    ]
    z0 = compact(side_by_side(*(net.z0_ohm[:, [own]] for (net, own), *_ in seen)))
    names = tuple(
        next(filter(None, (net.ports[own] for net, own in each)), UNNAMED) for each in seen
    )
    ports = PortSet(z0, as_wave(nets[0].wave.name), names).checked()
    with quietly():
        reflections = _reflections(ports, nets[0], loads)
        blocks = []
        for net, pair in zip(nets, pairs, strict=True):
            s = change_view(
                noisy(net, None), Scattering, PortSet(compact(z0[:, pair]), ports.wave, net.ports)
            )
            blocks.append(
                _ended(s, {own: reflections[k] for own, k in enumerate(pair) if k in reflections})
            )
        whole = _ended(_gathered(blocks, pairs, n), {k: -x for k, x in reflections.items()})
        result = change_view(_at(whole, ports), type(nets[0]), ports)
    judge(result)
    return result


def _pairs(sweeps: Mapping[tuple[int, int], Stored]) -> list[list[int]]:
    if not isinstance(sweeps, Mapping) or not sweeps or not all(map(is_pair, sweeps)):
        raise PortError(
            "sweeps must map pairs of different port numbers, like (1, 2), to two-ports."
        )
    require_operands(list(sweeps.values()))
    for pair, net in sweeps.items():
        if net.nports != 2:
            raise PortError(f"The sweep {pair} is a {net.nports}-port; it must be a two-port.")
    known, n = {tuple(sorted(pair)) for pair in sweeps}, max(map(max, sweeps))
    if missing := next((x for x in combinations(range(1, n + 1), 2) if x not in known), None):
        raise PortError(
            f"A {n}-port needs a sweep of each of its {n * (n - 1) // 2} pairs, but there are "
            f"{len(known)}, and none of {missing}."
        )
    return [[i - 1, j - 1] for i, j in sweeps]


def _reflections(
    ports: PortSet, sweep: Stored, loads: Mapping[int, Stored | Value]
) -> dict[int, ComplexArray]:
    """a / b at each port with a load: the load's own S, in the waves that face the port's."""
    grid, n = sweep._frequency, len(ports.ports)
    model = wrap(Scattering, grid, np.zeros((len(grid), n, n), np.complex128), ports)
    facing, found = ports.view(Scattering.signals).waves.zb, {}
    for port, load in zip(indices_of(loads, ports.ports), loads.values(), strict=True):
        own = PortSet(facing[:, [port]], ports.wave, (UNNAMED,))
        found[port] = change_view(noisy(load_at(model, port, load), None), Scattering, own).data
    return found


def _ended(s: Scattering, reflections: Mapping[int, ComplexArray]) -> Scattering:
    """S in the waves a − Γ b and b. It is plain numbers here, at a stand-in reference."""
    plain = _at(s, unnamed(s.nports, 1, 50))
    adapters = {
        port: Scattering(s._frequency, gamma * np.diag([0, 1]) + np.eye(2)[::-1])
        for port, gamma in reflections.items()
    }
    try:
        return behind(plain, adapters) if adapters else plain
    except SingularError as error:
        extent = extent_of(plain, *adapters.values())
        members = np.ravel_multi_index(tuple(error.members.T), extent.batch) if extent.batch else 0
        raise extent.error(
            np.add.outer(members * len(extent.grid), error.indices).ravel(),
            "The sweeps do not decide the network",
            "There it resonates without loss when every port has its load.",
            WayOut("loads", "Measure with a load that has a resistance."),
            BAND,
        ) from None


def _at(s: Scattering, ports: PortSet) -> Scattering:
    return wrap(Scattering, s._frequency, s._data, ports, s._digits, s._batch)


def _gathered(blocks: Sequence[Scattering], pairs: Sequence[list[int]], n: int) -> Scattering:
    extent = extent_of(*blocks)

    def mean(*stacks: ComplexArray) -> ComplexArray:
        total, count = np.zeros((*extent.shape, n, n), np.complex128), np.zeros((n, n))
        for stack, block, pair in zip(stacks, blocks, pairs, strict=True):
            rows, columns = np.ix_(pair, pair)
            total[..., rows, columns] += stack.reshape(block.data.shape)
            count[rows, columns] += 1
        return as_stack(total / count, extent.shape)

    data = mean(*(block._data for block in blocks))
    digits = carried(blocks, data, mean)
    return wrap(Scattering, extent.grid, data, unnamed(n, 1, 50), digits, extent.batch)
