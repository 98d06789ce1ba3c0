"""Ideal circuit elements."""

from .ideal import gyrator, matched_load, open_circuit, short_circuit, transformer
from .lines import attenuator, line, rlgc_line, thru
from .lumped import capacitor, inductor, resistor, series, shunt

__all__ = [
    "attenuator", "capacitor", "gyrator", "inductor", "line", "matched_load", "open_circuit",
    "resistor", "rlgc_line", "series", "short_circuit", "shunt", "thru", "transformer",
]  # fmt: skip
