"""Networks and frequencies as people read them, for reports and logs."""

from ._tools.text import *  # noqa: F403
from ._tools.text import __all__ as __all__
