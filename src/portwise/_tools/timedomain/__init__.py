"""The time domain."""

from .extension import extend_to_dc
from .gating import gate
from .responses import Response, envelope, impulse, step, tdr

__all__ = ["Response", "envelope", "extend_to_dc", "gate", "impulse", "step", "tdr"]
