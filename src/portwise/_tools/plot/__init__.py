"""Plots on matplotlib axes."""

from .chart import circles, smith
from .drawing import save
from .sweeps import group_delay, impedance, magnitude, noise_figure, phase
from .time import tdr

__all__ = [
    "circles", "group_delay", "impedance", "magnitude", "noise_figure", "phase", "save", "smith",
    "tdr",
]  # fmt: skip
