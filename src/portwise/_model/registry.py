"""The list of representations."""

from __future__ import annotations

import reprlib
from collections.abc import Callable

from .._errors import PortwiseError
from .core import Core

REGISTERED: list[type[Core]] = []


def add(cls: type[Core]) -> None:
    """Register a class. One of the same name and module, as from a cell run again, is replaced."""
    for nports in range(1, 17):
        if holds(cls, nports):
            break
    else:
        cls._layout(2)
    name = cls.__module__, cls.__qualname__
    REGISTERED[:] = [
        known for known in REGISTERED if (known.__module__, known.__qualname__) != name
    ]
    REGISTERED.append(cls)


def holds(cls: type[Core], nports: int) -> bool:
    """Whether a representation takes that many ports."""
    try:
        cls._layout(nports)
    except PortwiseError:
        return False
    return True


def require_representation(cls: object) -> None:
    """Raise unless a value is a registered class, or derives from one."""
    if cls in REGISTERED or (isinstance(cls, type) and issubclass(cls, tuple(REGISTERED))):
        return
    names = ", ".join(known.__name__ for known in REGISTERED)
    raise PortwiseError(
        f"{getattr(cls, '__name__', reprlib.repr(cls))} is not a representation. Use one of the "
        f"classes {names}, or add your own with @pw.register."
    )


def existing(nports: int, exists: Callable[[type[Core]], bool]) -> str:
    """The names of the representations that pass a test, for a message."""
    return ", ".join(cls.__name__ for cls in REGISTERED if holds(cls, nports) and exists(cls))
