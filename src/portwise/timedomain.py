"""The time domain: responses, TDR and gating, from S at the network's own reference.

`impulse`, `step` and `tdr` extend the data to 0 Hz themselves, as `extend_to_dc` does. They take

- `window`: "minimum", "normal" or "maximum", which are Kaiser windows of β 0, 6 and 13, or a β;
- `rise_time`: in its place, the 10–90 % time of a Gaussian edge.

Where an answer is a guess, there is a `PrecisionWarning`.
"""

from ._tools.timedomain import *  # noqa: F403
from ._tools.timedomain import Response
from ._tools.timedomain import __all__ as __all__

# Pickles name a class by its module, so they must see the public one.
Response.__module__ = __name__
