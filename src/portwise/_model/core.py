"""A network as a value: what it stores, and how it is built, compared and pickled."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, Self, TypeAlias

import attrs
import numpy as np

from .._algebra.arrays import ComplexArray
from .._algebra.signals import Choice, Layout, PortSignals, layout_of
from .._errors import PortError, PortwiseError
from .frequency import Frequency, as_frequency
from .frozen import exposed, fingerprint
from .inputs import as_data, as_z0
from .ports import Port, arguments, as_ports
from .units import Value
from .view import View
from .wave import Wave, as_wave, require_fit

_Arguments: TypeAlias = tuple[Frequency, ComplexArray, ComplexArray, Wave, tuple[str, ...]]
_set = object.__setattr__


class Interface(NamedTuple):
    """A network's ports, with their references. `z0` is (points, N), or (1, N) if constant."""

    z0: ComplexArray
    wave: Wave
    ports: tuple[Port, ...]

    def checked(self) -> Self:
        """Itself, if its waves are defined for its references."""
        require_fit(self.wave, self.z0)
        return self


@attrs.frozen(init=False, eq=False, repr=False)
class Core:
    """The stored part of `Network`. The operations are written against it, so import no class."""

    _frequency: Frequency
    _data: ComplexArray
    _z0: ComplexArray
    _wave: Wave
    _ports: tuple[Port, ...]

    def __init__(
        self,
        frequency: Frequency | Value,
        data: Value,
        z0: Value = 50,
        wave: Wave | str = "power",
        ports: Iterable[str] | None = None,
    ) -> None:
        if isinstance(data, Core):
            name = type(self).__name__
            raise PortwiseError(f"data is a network; use .to({name}) to convert it, or its .data.")
        grid = as_frequency(frequency)
        matrices = as_data(data, len(grid), self._layout)
        nports = matrices.shape[1]
        interface = Interface(as_z0(z0, len(grid), nports), as_wave(wave), as_ports(ports, nports))
        self._store(grid, matrices, interface.checked())

    @staticmethod
    def signals(p: PortSignals) -> Choice:
        """The builder of a representation: its outputs and its inputs. See `register`."""
        raise PortwiseError(
            "Network is no representation; use one of its classes, such as SParams, or define "
            "signals() in a class of your own."
        )

    @classmethod
    def _layout(cls, nports: int) -> Layout:
        try:
            return layout_of(cls.signals, nports)
        except PortError as error:
            raise PortError(f"{cls.__name__} cannot hold a {nports}-port: {error}") from None

    @classmethod
    def _wrap(cls, frequency: Frequency, data: ComplexArray, interface: Interface) -> Self:
        """A network over arrays that are already checked, and that nobody else can write to."""
        network = object.__new__(cls)
        network._store(frequency, data, interface)
        return network

    def _store(self, frequency: Frequency, data: ComplexArray, interface: Interface) -> None:
        z0, wave, ports = interface
        data.setflags(write=False)
        z0.setflags(write=False)
        _set(self, "_frequency", frequency)
        _set(self, "_data", data)
        _set(self, "_z0", z0)
        _set(self, "_wave", wave)
        _set(self, "_ports", ports)

    @property
    def _interface(self) -> Interface:
        return Interface(self._z0, self._wave, self._ports)

    @property
    def _z0_per_point(self) -> ComplexArray:
        return np.broadcast_to(self._z0, self._data.shape[:2])

    @property
    def _view(self) -> View:
        return View(self.signals, self._z0, self._wave)

    @property
    def frequency(self) -> Frequency:
        """The frequency grid."""
        return self._frequency

    @property
    def data(self) -> ComplexArray:
        """The matrices in SI, (F, N, N), read-only and indexed from 0, in any memory order."""
        return exposed(self._data)

    @property
    def wave(self) -> Wave:
        """The wave definition."""
        return self._wave

    @property
    def ports(self) -> tuple[Port, ...]:
        """The ports' names, "" where there is none; each also knows its mode."""
        return self._ports

    @property
    def nports(self) -> int:
        """The number of ports."""
        return len(self._ports)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Core):
            return NotImplemented
        return (
            type(self) is type(other)
            and self._frequency == other._frequency
            and self._wave == other._wave
            and list(map(arguments, self._ports)) == list(map(arguments, other._ports))
            and np.array_equal(self._z0, other._z0)
            and np.array_equal(self._data, other._data, equal_nan=True)
        )

    def __hash__(self) -> int:
        return hash((type(self), self._frequency, self._ports, fingerprint(self._data)))

    def __reduce__(self) -> tuple[type[Self], _Arguments]:
        z0 = exposed(self._z0[0] if len(self._z0) == 1 else self._z0)
        return type(self), (self._frequency, self.data, z0, self._wave, self._ports)


def require_network(value: object, name: str) -> None:
    """Raise unless an argument is a network."""
    if not isinstance(value, Core):
        raise TypeError(f"{name} must be a network such as SParams, not {type(value).__name__}.")
