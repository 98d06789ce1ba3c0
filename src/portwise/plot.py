"""Plots on matplotlib axes (extra ``plot``).

Each function takes

- `networks`: one network, several, or a mapping from legend labels to networks;
- `entries`: a pair such as ``(2, 1)``, or several, counted from 1;
- `ax`: the axes to draw on, those of a new figure unless given;

and returns the axes. `log` makes the frequency axis logarithmic.
"""

from ._tools.plot import *  # noqa: F403
from ._tools.plot import __all__ as __all__
