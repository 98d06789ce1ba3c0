"""Port signals by name, and the builders that choose a representation's outputs and inputs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeAlias

import attrs

from .._algebra.signals import Row, SignalOrder
from .._support.errors import PortError, PortwiseError


@attrs.frozen
class Signal:
    """One kind of signal at a run of ports, as `PortSignals` hands it out. ``-s`` negates it."""

    _rows: tuple[Row, ...]

    def __neg__(self) -> Signal:
        return Signal(tuple(row._replace(sign=-row.sign) for row in self._rows))

    def at(self, *ports: int) -> Signal:
        """The signal at just these ports, counted from 1."""
        rows = {row.port + 1: row for row in self._rows}
        if missing := [port for port in ports if port not in rows]:
            raise PortError(f"This signal has ports {list(rows)}, not port {missing[0]}.")
        return Signal(tuple(rows[port] for port in ports))

    @property
    def left(self) -> Signal:
        """The signal at the first half of the ports."""
        return Signal(self._rows[: self._half()])

    @property
    def right(self) -> Signal:
        """The signal at the second half of the ports."""
        return Signal(self._rows[self._half() :])

    def _half(self) -> int:
        if len(self._rows) % 2:
            raise PortError(
                "a left and a right side need an even number of ports, "
                f"not {len(self._rows)}; SParams, ZParams and YParams take any number."
            )
        return len(self._rows) // 2


@attrs.frozen
class PortSignals:
    """What a representation's builder chooses from. Currents flow into the ports.

    :ivar v: the voltages.
    :ivar i: the currents.
    :ivar a: the incident waves.
    :ivar b: the outgoing waves.
    """

    v: Signal
    i: Signal
    a: Signal
    b: Signal


Choice: TypeAlias = tuple[Sequence[Signal], Sequence[Signal]]
Builder: TypeAlias = Callable[[PortSignals], Choice]


def z(p: PortSignals) -> Choice:
    return [p.v], [p.i]


def y(p: PortSignals) -> Choice:
    return [p.i], [p.v]


def g(p: PortSignals) -> Choice:
    return [p.i.left, p.v.right], [p.v.left, p.i.right]


def h(p: PortSignals) -> Choice:
    return [p.v.left, p.i.right], [p.i.left, p.v.right]


def a(p: PortSignals) -> Choice:
    return [p.v.left, p.i.left], [p.v.right, -p.i.right]


def b(p: PortSignals) -> Choice:
    return [p.v.right, -p.i.right], [p.v.left, p.i.left]


def s(p: PortSignals) -> Choice:
    return [p.b], [p.a]


def t(p: PortSignals) -> Choice:
    return [p.a.left, p.b.left], [p.b.right, p.a.right]


def r(p: PortSignals) -> Choice:
    return [p.b.left, p.a.left], [p.a.right, p.b.right]


@lru_cache(maxsize=512)
def run_builder(builder: Builder, nports: int) -> SignalOrder:
    """Run a builder, and check that its signals determine every voltage and current."""
    offered = (Signal(tuple(Row(kind, port) for port in range(nports))) for kind in "viab")
    match builder(PortSignals(*offered)):
        case [[*outputs], [*inputs]] if all(isinstance(x, Signal) for x in outputs + inputs):
            rows = tuple(row for signal in outputs + inputs for row in signal._rows)
        case _:
            raise PortwiseError("signals() must return two lists of signals: outputs, inputs.")
    kinds: list[set[str]] = [set() for _ in range(nports)]
    for row in rows:
        kinds[row.port].add(row.kind)
    noutputs = sum(len(signal._rows) for signal in outputs)
    if noutputs != nports or len(rows) != 2 * nports or any(len(k) != 2 for k in kinds):
        raise PortwiseError(
            f"signals() gives {noutputs} outputs and {len(rows) - noutputs} inputs for {nports} "
            f"ports; it must give {nports} of each, with two different signals of every port."
        )
    return rows
