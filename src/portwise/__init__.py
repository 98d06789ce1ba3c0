"""Linear electrical networks: the exact answer, or an error that says why there is none."""

from typing import TYPE_CHECKING

from . import elements, interop, metrics, plot, touchstone
from ._algebra.signals import PortSignals, Signal
from ._errors import (
    FrequencyMismatchError,
    PortError,
    PortwiseError,
    PortwiseWarning,
    SingularError,
    TouchstoneError,
    UnitError,
)
from ._model import units as _units
from ._model.classes import (
    ABCDParams,
    AParams,
    BParams,
    GParams,
    HParams,
    RParams,
    SParams,
    TParams,
    YParams,
    ZParams,
)
from ._model.frequency import Frequency
from ._model.functions import align, cascade, circuit, connect, deembed, join
from ._model.network import Network
from ._model.ports import Port
from ._model.representations import p_matrix, register, representations
from ._model.wave import Wave
from .touchstone import read_touchstone, write_touchstone

__version__ = "0.1.0"
__all__ = [
    "ABCDParams",
    "AParams",
    "BParams",
    "Frequency",
    "FrequencyMismatchError",
    "GParams",
    "HParams",
    "Network",
    "Port",
    "PortError",
    "PortSignals",
    "PortwiseError",
    "PortwiseWarning",
    "RParams",
    "SParams",
    "Signal",
    "SingularError",
    "TParams",
    "TouchstoneError",
    "UnitError",
    "Wave",
    "YParams",
    "ZParams",
    "align",
    "cascade",
    "circuit",
    "connect",
    "deembed",
    "elements",
    "interop",
    "join",
    "metrics",
    "p_matrix",
    "plot",
    "read_touchstone",
    "register",
    "representations",
    "touchstone",
    "ureg",
    "write_touchstone",
]

# Pickles name a class by its module, so they must see the public one.
for _name in __all__:
    if isinstance(_public := globals().get(_name), type):
        _public.__module__ = __name__

if TYPE_CHECKING:
    ureg = _units.registry()
else:

    def __getattr__(name: str) -> object:
        if name == "ureg":  # on first use: pint takes longer to import than all the rest
            return _units.registry()
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
