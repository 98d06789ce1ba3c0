"""Figures of merit."""

from .gain import conjugate_match, max_gain, stability_k, stability_mu, transducer_gain
from .laws import is_lossless, is_passive, is_reciprocal, passivity, reciprocity
from .ports import group_delay, input_impedance, insertion_loss, return_loss, vswr
from .quality import Quality, quality

__all__ = [
    "Quality", "conjugate_match", "group_delay", "input_impedance", "insertion_loss", "is_lossless",
    "is_passive", "is_reciprocal", "max_gain", "passivity", "quality", "reciprocity", "return_loss",
    "stability_k", "stability_mu", "transducer_gain", "vswr",
]  # fmt: skip
