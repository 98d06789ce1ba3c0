"""Noise."""

from ..circle import Circle
from .budget import Budget, budget
from .figures import Parameters, circle, figure, parameters, temperature
from .sources import from_parameters, noiseless, thermal

__all__ = [
    "Budget", "Circle", "Parameters", "budget", "circle", "figure", "from_parameters", "noiseless",
    "parameters", "temperature", "thermal",
]  # fmt: skip
