"""Removing what a device was measured in: on-wafer pads, and the two halves of a thru."""

from ._tools.fixtures import *  # noqa: F403
from ._tools.fixtures import __all__ as __all__
