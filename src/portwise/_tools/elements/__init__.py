"""Ideal circuit elements."""

from .blocks import amplifier, circulator, coupler, splitter
from .controlled import cccs, ccvs, vccs, vcvs
from .ideal import gyrator, matched_load, open_circuit, short_circuit, transformer
from .lines import attenuator, coupled_line, line, rlgc_line, thru
from .lumped import capacitor, coupled_inductors, inductor, resistor, series, shunt

__all__ = [
    "amplifier", "attenuator", "capacitor", "cccs", "ccvs", "circulator", "coupled_inductors",
    "coupled_line", "coupler", "gyrator", "inductor", "line", "matched_load", "open_circuit",
    "resistor", "rlgc_line", "series", "short_circuit", "shunt", "splitter", "thru", "transformer",
    "vccs", "vcvs",
]  # fmt: skip
