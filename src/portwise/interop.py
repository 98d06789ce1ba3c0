"""To and from scikit-rf (extra ``skrf``), and to pandas (extra ``pandas``)."""

from ._tools.interop import *  # noqa: F403
from ._tools.interop import __all__ as __all__
