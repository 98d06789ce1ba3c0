"""``portwise cascade`` and ``portwise deembed``."""

from collections.abc import Sequence
from pathlib import Path
from typing import Unpack

import click

import portwise as pw
from portwise.touchstone import TouchstoneFile, load

from . import _files
from ._files import Output, OutputOptions
from ._report import tell

_align = click.option(
    "--align", is_flag=True, help="Interpolate files with different grids onto the band they share."
)


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="A B...")
@_files.out
@_align
@_files.output_options
@_files.option_line
def cascade(
    files: tuple[str, ...],
    out: Path | None,
    align: bool,
    options: str | None,
    **chosen: Unpack[OutputOptions],
) -> None:
    """Cascade files, from left to right.

    The first half of a file's ports is its left side: a 4-port runs from 1,2 to 3,4. A last file
    with half as many ports is a load.

    \b
    Examples:
      portwise cascade filter.s2p amplifier.s2p -o stage.s2p
      portwise cascade cable.s2p antenna.s1p --align -o input.s1p
    """
    if len(files) < 2:
        raise click.UsageError("A cascade needs at least two files.")
    output = Output.of(chosen, files)
    net = output.viewed(pw.cascade(*_networks(files, options, align, output)))
    output.deliver(TouchstoneFile(net, None, [f"Cascade of {', '.join(map(_name, files))}"]), out)


@click.command()
@click.argument("file")
@click.option("--left", metavar="FILE", help="The fixture before the device.")
@click.option("--right", metavar="FILE", help="The fixture after it, with port 1 at the device.")
@_files.out
@_align
@_files.output_options
@_files.option_line
def deembed(
    file: str,
    left: str | None,
    right: str | None,
    out: Path | None,
    align: bool,
    options: str | None,
    **chosen: Unpack[OutputOptions],
) -> None:
    """Remove fixtures from a measurement.

    \b
    Examples:
      portwise deembed measured.s2p --left in.s2p --right out.s2p -o device.s2p
      portwise deembed antenna.s1p --left cable.s2p -o bare.s1p
    """
    fixtures = {side: path for side, path in (("left", left), ("right", right)) if path is not None}
    if not fixtures:
        raise click.UsageError("Give a fixture to remove: --left, --right or both.")
    paths = [file, *fixtures.values()]
    output = Output.of(chosen, paths)
    measured, *nets = _networks(paths, options, align, output)
    net = output.viewed(pw.deembed(measured, **dict(zip(fixtures, nets, strict=True))))
    removed = " and ".join(f"{_name(path)} on the {side}" for side, path in fixtures.items())
    output.deliver(TouchstoneFile(net, None, [f"{_name(file)} without {removed}"]), out)


def _networks(
    paths: Sequence[str], options: str | None, align: bool, output: Output
) -> Sequence[pw.Network]:
    files = [load(path, options=options) for path in paths]
    for path, file in zip(paths, files, strict=True):
        if file.noise is not None:
            tell(f"Note: the noise data of {path} is not carried into the result.")
    nets = [file.network for file in files]
    if output.chosen["to"]:  # the first file's class need not hold the result then
        nets[0] = nets[0].to(pw.SParams)
    return pw.align(*nets) if align else nets


def _name(path: str) -> str:
    return Path(path).name
