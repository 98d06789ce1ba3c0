"""The ``portwise`` command."""

import click

from portwise import __version__

from ._connect import cascade, deembed
from ._convert import convert
from ._diff import diff
from ._info import info
from ._plot import plot
from ._report import Commands

__all__ = ["main"]


@click.group(
    "portwise",
    cls=Commands,
    commands=[convert, info, diff, cascade, deembed, plot],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="portwise %(version)s")
def main() -> None:
    """Convert, inspect, compare, connect and plot Touchstone and CSV files.

    \b
    Examples:
      portwise convert amplifier.s2p --to Z --at "2.4 GHz"
      portwise info *.s2p
      portwise cascade filter.s2p amplifier.s2p -o stage.s2p
    """
