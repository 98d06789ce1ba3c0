"""Figures of merit."""

from ..circle import Circle, StabilityCircle
from .circles import gain_circle, stability_circle
from .component import Component, component
from .gain import (
    available_gain,
    conjugate_match,
    mason_u,
    max_gain,
    operating_gain,
    stability_k,
    stability_mu,
    transducer_gain,
)
from .laws import is_lossless, is_passive, is_reciprocal, passivity, reciprocity
from .passband import Passband, passband
from .ports import group_delay, input_impedance, insertion_loss, return_loss, vswr
from .quality import Quality, quality

__all__ = [
    "Circle", "Component", "Passband", "Quality", "StabilityCircle", "available_gain", "component",
    "conjugate_match", "gain_circle", "group_delay", "input_impedance", "insertion_loss",
    "is_lossless", "is_passive", "is_reciprocal", "mason_u", "max_gain", "operating_gain",
    "passband", "passivity", "quality", "reciprocity", "return_loss", "stability_circle",
    "stability_k", "stability_mu", "transducer_gain", "vswr",
]  # fmt: skip
