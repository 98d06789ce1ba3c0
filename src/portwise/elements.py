"""Ideal circuit elements on a frequency grid.

Each takes the grid first. A value may be a number in SI, a quantity or a string such as
``"3.3 nH"``, and a scalar or one value per frequency. `z0` is the reference impedance of the
result, and does not change what the element is, except where an element is matched to it.

>>> from portwise.elements import capacitor, inductor, series, shunt
>>> f = pw.Frequency("1 GHz")
>>> (shunt(capacitor(f, "1.2 pF")) @ series(inductor(f, "3.3 nH"))).db(2, 1).round(3)
array([-0.028])
"""

from ._tools.elements import *  # noqa: F403
from ._tools.elements import __all__ as __all__
