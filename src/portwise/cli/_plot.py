"""``portwise plot``."""

from contextlib import suppress
from pathlib import Path
from typing import Unpack

import click

from portwise import plot as plots

from . import _files, _inputs
from ._inputs import InputOptions
from ._report import about

_AGAINST_FREQUENCY = {
    "magnitude": plots.magnitude,
    "phase": plots.phase,
    "group-delay": plots.group_delay,
    "noise-figure": plots.noise_figure,
}


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "-o",
    "--out",
    required=True,
    type=_files.OutputPath(),
    help="The picture to write: .png, .svg or .pdf.",
)
@click.option(
    "--kind",
    type=_inputs.choice(*_AGAINST_FREQUENCY, "smith"),
    default="magnitude",
    help="What to plot; magnitude unless given.",
)
@click.option(
    "--entry",
    type=_files.port_pairs,
    metavar="I,J",
    multiple=True,
    help="An entry to show, such as 2,1. Repeatable.",
)
@click.option("--log", is_flag=True, help="Make the frequency axis logarithmic.")
@_files.to
@_files.force
@_inputs.input_options
def plot(
    files: tuple[str, ...],
    out: Path,
    kind: str,
    entry: tuple[list[tuple[int, int]], ...],
    log: bool,
    to: str | None,
    force: bool,
    **chosen: Unpack[InputOptions],
) -> None:
    """Plot files into a picture.

    \b
    Examples:
      portwise plot amplifier.s2p --kind smith -o match.png
      portwise plot lot/*.s2p --entry 2,1 --log -o gain.png
    """
    if log and kind == "smith":
        raise click.UsageError("A Smith chart has no frequency axis; leave --log out.")
    if not force:
        _files.require_no_input(out, _files.identities(files))
    short = len({Path(path).name for path in files}) == len(files)
    nets = {}
    for path in files:
        with about(path):
            net = _inputs.read(path, chosen, noise=kind == "noise-figure").network
            nets[Path(path).name if short else path] = net.to(_files.CLASSES[to]) if to else net
    entries = [pair for group in entry for pair in group] or None
    ax = None
    with suppress(ImportError):  # the plot then says what to install
        from matplotlib.figure import Figure

        ax = Figure(figsize=(8, 5), layout="compressed").subplots()
    if kind == "smith":
        plots.save(plots.smith(nets, entries, ax=ax), out)
    else:
        plots.save(_AGAINST_FREQUENCY[kind](nets, entries, ax=ax, log=log), out)
