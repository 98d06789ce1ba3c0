"""Figures of merit, for a network of any class, reference and wave definition.

Each gives one value per frequency. One with a dimension is a quantity. The others are float
arrays: in dB for `return_loss` and `insertion_loss`, and linear for all the rest.

Reflections and transmissions are those of power waves at the network's own reference, so they
describe the power that a source of that impedance delivers. Stability, the maximum gain, the
conjugate match and the input impedance with a given load do not depend on the reference at all.

>>> pad = pw.elements.attenuator("1 GHz", "6 dB")
>>> insertion_loss(pad).round(9), is_passive(pad), is_lossless(pad)
(array([6.]), True, False)
"""

from ._tools.metrics import *  # noqa: F403
from ._tools.metrics import Component, Passband, Quality, StabilityCircle
from ._tools.metrics import __all__ as __all__

# Pickles name a class by its module, so they must see the public one.
Component.__module__ = Passband.__module__ = __name__
Quality.__module__ = StabilityCircle.__module__ = __name__
