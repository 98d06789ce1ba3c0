"""``portwise plot``."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Literal, Unpack

import click

from portwise import SParams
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


def _entries(text: str) -> list[tuple[int, int] | str]:
    """The type of --entry: names, or pairs of port numbers."""
    if not text.strip()[:1].isalpha():
        return list(_files.port_pairs(text))
    return list(re.split(r"[\s;:]+|,(?=[^\d])\s*", text.strip()))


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
    type=_inputs.choice(*_AGAINST_FREQUENCY, "impedance", "smith", "tdr"),
    default="magnitude",
    help="What to plot; magnitude unless given.",
)
@click.option(
    "--entry",
    type=_entries,
    metavar="ENTRY",
    multiple=True,
    help="An entry to show, such as S21, Sdd21 or 2,1. Repeatable.",
)
@click.option("--log", is_flag=True, help="Make the frequency axis logarithmic.")
@click.option(
    "--fixture",
    type=_inputs.choice("series", "shunt"),
    help="For --kind impedance: how the part lies in a two-port's file.",
)
@_inputs.ports
@_files.pairs
@_files.to
@_files.force
@_inputs.input_options
def plot(
    files: tuple[str, ...],
    out: Path,
    kind: str,
    entry: tuple[list[tuple[int, int] | str], ...],
    log: bool,
    fixture: Literal["series", "shunt"] | None,
    ports: list[int | str] | None,
    pairs: tuple[list[tuple[int, int]], ...],
    to: str | None,
    force: bool,
    **chosen: Unpack[InputOptions],
) -> None:
    """Plot files into a picture.

    \b
    Examples:
      portwise plot amplifier.s2p --kind smith -o match.png
      portwise plot lot/*.s2p --entry S21 --log -o gain.png
      portwise plot capacitor.s2p --kind impedance --fixture series -o z.png
      portwise plot channel.s4p --mixed-mode "1,3 2,4" --kind tdr -o tdr.png
    """
    if log and kind in ("smith", "tdr"):
        what = "A Smith chart" if kind == "smith" else "A TDR trace"
        raise click.UsageError(f"{what} has no frequency axis; leave --log out.")
    if fixture and kind != "impedance":
        raise click.UsageError("--fixture is for --kind impedance.")
    if not force:
        _files.require_no_input(out, _files.identities(files))
    short = len({Path(path).name for path in files}) == len(files)
    nets = {}
    for path in files:
        with about(path):
            net = _inputs.read(path, chosen, noise=kind == "noise-figure", ports=ports).network
            if pairs:
                net = net.to(SParams).mixed_mode([pair for group in pairs for pair in group])
            nets[Path(path).name if short else path] = net.to(_files.CLASSES[to]) if to else net
    entries = [pair for group in entry for pair in group] or None
    ax = None
    with suppress(ImportError):  # the plot then says what to install
        from matplotlib.figure import Figure

        ax = Figure(figsize=(8, 5), layout="compressed").subplots()
    if kind in ("smith", "tdr"):
        ax = (plots.smith if kind == "smith" else plots.tdr)(nets, entries, ax=ax)
    elif kind == "impedance":
        ax = plots.impedance(nets, entries, ax=ax, log=log or None, fixture=fixture)
    else:
        ax = _AGAINST_FREQUENCY[kind](nets, entries, ax=ax, log=log)
    plots.save(ax, out)
