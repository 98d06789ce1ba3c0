"""Plots on matplotlib axes (extra ``plot``).

Each function for networks takes

- `networks`: one network, several, or a mapping from legend labels to networks;
- `entries`: a pair such as ``(2, 1)`` or a name such as "S21", "Z11" or "Sdd21", or several;
- `ax`: the axes to draw on, those of a new figure unless given;
- `label`: the legend's text for one trace, and its start for several;
- matplotlib's line styles, such as `color` and `linestyle`;

and returns the axes. `log` makes the frequency axis logarithmic.
"""

from ._tools.plot import *  # noqa: F403
from ._tools.plot import __all__ as __all__
