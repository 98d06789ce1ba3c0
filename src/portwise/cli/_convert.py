"""``portwise convert``."""

import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Unpack

import click
import numpy as np

from portwise import Frequency, Network, PortwiseError, SParams, YParams, ZParams
from portwise.text import format_hertz
from portwise.touchstone import TouchstoneFile

from . import _files, _inputs
from ._files import Options, Output
from ._report import FAILURES, about, explained, tell


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@_files.out
@click.option(
    "--out-dir",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to, each file under its own name.",
)
@click.option(
    "--at",
    metavar="FREQUENCY",
    multiple=True,
    help='Just this frequency, such as "2.4 GHz"; interpolated if the file lacks it. Repeatable.',
)
@click.option(
    "--points",
    type=click.IntRange(min=2),
    metavar="N",
    help="Interpolate onto so many evenly spaced points of the same band.",
)
@_inputs.ports
@_files.pairs
@click.option("--single-ended", is_flag=True, help="Undo mixed mode.")
@_inputs.method
@_files.output_options
@_inputs.input_options
def convert(
    files: tuple[str, ...],
    out: Path | None,
    out_dir: Path | None,
    at: tuple[str, ...],
    points: int | None,
    ports: list[int | str] | None,
    pairs: tuple[list[tuple[int, int]], ...],
    single_ended: bool,
    method: _inputs.Method,
    **chosen: Unpack[Options],
) -> None:
    """Convert files to another representation, reference, grid or set of ports.

    \b
    Examples:
      portwise convert amplifier.s2p --to Z --at "2.4 GHz"
      portwise convert amplifier.s2p --z0 75 -o amplifier-75.s2p
      portwise convert amplifier.s2p --to ABCD -o amplifier.csv
      portwise convert channel.s4p --mixed-mode "1,3 2,4" -o channel.ts
      portwise convert board.s8p --ports 3,1 --points 201 -o pair.s2p
      portwise convert lot/*.s2p --to Y --out-dir admittance
    """
    if out and out_dir:
        raise click.UsageError("Give either -o or --out-dir, not both.")
    if len(files) > 1 and not out_dir:
        raise click.UsageError("Several files need --out-dir.")
    if at and points:
        raise click.UsageError("Give either --at or --points, not both.")
    outputs = Output.of(chosen, files)
    grid = Frequency(np.unique([Frequency(text).hz for text in at])) if at else None

    def run(path: str, target: Path | None) -> None:
        file, output = _inputs.read(path, chosen, ports=ports), outputs.to(target)
        if chosen["z0"] or pairs or output.chosen["to"] not in (None, "S"):
            _inputs.warn_if_forward_only(file.network, path)
        net = file.network if grid is None else _at(file.network, grid, method, path)
        if points:
            hz = net.frequency.hz
            if hz[0] == hz[-1]:
                raise PortwiseError(f"--points needs a band, but {path} has just one frequency.")
            net = net.interpolate(Frequency.linear(hz[0], hz[-1], points), method)
        net = net.single_ended() if single_ended else net
        if pairs:
            cls = _files.CLASSES.get(output.chosen["to"] or "", type(net))
            net = output.viewed(net, cls if cls in (YParams, ZParams) else SParams)
            net = net.mixed_mode([pair for group in pairs for pair in group]).to(cls)
        else:
            net = output.viewed(net)
        noise = None if pairs or single_ended else file.noise
        if noise is not file.noise:
            tell(f"Warning: {path}: the noise data does not hold for other modes, and is left out.")
        output.deliver(TouchstoneFile(net, noise, file.comments), target)

    if out_dir is None:
        with about(files[0]):
            run(files[0], out)
    else:
        _run_all(run, files, out_dir, lambda suffix: _suffix(suffix, chosen))


def _suffix(own: str, chosen: Options) -> str:
    """An output's extension: its input's, unless that names another format or parameter."""
    if chosen["csv"]:
        return ".csv"
    letter = (chosen["to"] or "").lower()
    return re.sub(r"(?i)^\.[yzhg](?=\d+p$)", f".{letter}", own) if letter in [*"syzhg"] else own


def _at(net: Network, grid: Frequency, method: _inputs.Method, path: str) -> Network:
    result, own = net.interpolate(grid, method), net.frequency.hz
    for hz in grid.hz:
        if not np.isclose(own, hz, 1e-12, 0).any():
            below, above = map(format_hertz, own[np.searchsorted(own, hz) - 1 :][:2])
            tell(f"Note: {path}: {format_hertz(hz)} is interpolated between {below} and {above}.")
    return result


def _run_all(
    run: Callable[[str, Path], None],
    files: Sequence[str],
    folder: Path,
    suffix_for: Callable[[str], str],
) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    written: dict[frozenset[tuple[int, int]], str] = {}
    failed = []
    with click.progressbar(
        files, show_pos=True, file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:
        for path in bar:
            try:
                target = folder / (Path(path).stem + suffix_for(Path(path).suffix))
                if other := written.get(_files.identities([target])):
                    raise PortwiseError(f"{target} is the output of {other} too; rename one.")
                with about(path):
                    run(path, target)
                written[_files.identities([target])] = path
            except FAILURES as error:
                tell(f"Error: {explained(error, path)}")
                failed.append(path)
    summary = f"Converted {len(files) - len(failed)} of {len(files)} files into {folder}"
    tell(f"{summary}; failed: {', '.join(failed)}" if failed else summary)
    if failed:
        raise SystemExit(1)
