"""Noise: give it to a network, and read it as a noise figure, parameters, circles or a budget.

A network's noise goes through every conversion and connection. Where one operand has noise, one
without is passive at 290 K.

>>> lna = from_parameters(pw.SParams("1 GHz", [[0, 0], [10, 0]]), nf_min=2, rn=20, gamma_opt=0)
>>> figure(pw.elements.attenuator("1 GHz", "3 dB") @ lna).round(9)
array([5.])
"""

from ._tools.noise import *  # noqa: F403
from ._tools.noise import Budget, Parameters
from ._tools.noise import __all__ as __all__

# Pickles name a class by its module, so they must see the public one.
Budget.__module__ = Parameters.__module__ = __name__
