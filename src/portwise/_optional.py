"""Optional dependencies."""

from __future__ import annotations

import importlib


def require(module: str, *, extra: str, purpose: str) -> None:
    """Import an optional dependency, or raise an error that names the extra that brings it."""
    try:
        importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"{purpose} needs {module}, which did not import ({error}). Install the extra "
            f'portwise[{extra}]: run pip install ".[{extra}]" in a clone of portwise.',
            name=module,
        ) from error
