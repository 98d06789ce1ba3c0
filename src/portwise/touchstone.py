"""Touchstone files of versions 1.0, 1.1, 2.0 and 2.1."""

from ._tools.touchstone.file import Noise, TouchstoneFile
from ._tools.touchstone.reading.read import load, read_touchstone
from ._tools.touchstone.write import dump, write_touchstone

__all__ = ["Noise", "TouchstoneFile", "dump", "load", "read_touchstone", "write_touchstone"]

# Pickles name a class by its module, so they must see the public one.
Noise.__module__ = TouchstoneFile.__module__ = __name__
