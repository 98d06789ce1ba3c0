"""Matching a load to a source with inductors and capacitors."""

from ._tools.matching import *  # noqa: F403
from ._tools.matching import Match, Part
from ._tools.matching import __all__ as __all__

# Pickles name a class by its module, so they must see the public one.
Match.__module__ = Part.__module__ = __name__
