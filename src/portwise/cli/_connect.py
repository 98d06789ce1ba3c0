"""``portwise cascade`` and ``portwise deembed``."""

import re
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Unpack

import click
import numpy as np

import portwise as pw
from portwise.touchstone import TouchstoneFile

from . import _files, _inputs
from ._files import Options, Output
from ._report import about, tell


def _sides_of(text: str) -> list[int]:
    """The type of --sides: the left ports, then the right ones."""
    sides = [side.split(",") for side in re.split(r"[\s;:]+", text.strip())]
    numbers = [int(x) if re.fullmatch(r"[0-9]{1,9}", x) else 0 for side in sides for x in side]
    balanced = len(sides) == 2 and len(sides[0]) == len(sides[1])
    if not balanced or sorted(numbers) != list(range(1, len(numbers) + 1)):
        raise click.BadParameter(f'{text!r} is not like "1,3 2,4", with each port on one side.')
    return numbers


_noise = click.option(
    "--noise",
    is_flag=True,
    help="Carry noise into the result; a file without noise data is passive at 290 K. Without -o, "
    "print gain and noise figure.",
)
_sides = click.option(
    "--sides",
    type=_sides_of,
    metavar="SIDES",
    help='The left and the right ports of each file and of the result: "1,3 2,4".',
)


class _Options(Options):
    sides: list[int] | None
    align: bool
    noise: bool
    method: _inputs.Method


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="A B...")
@_files.out
@_noise
@_sides
@_inputs.align
@_inputs.method
@_files.output_options
@_inputs.input_options
def cascade(
    files: tuple[str, ...],
    out: Path | None,
    **chosen: Unpack[_Options],
) -> None:
    """Cascade files, from left to right.

    The first half of a file's ports is its left side: a 4-port runs from 1,2 to 3,4, unless
    --sides says otherwise. A last file with half as many ports is a load.

    \b
    Examples:
      portwise cascade filter.s2p amplifier.s2p -o stage.s2p
      portwise cascade cable.s2p antenna.s1p --align -o input.s1p
      portwise cascade filter.s2p lna.s2p --noise
    """
    if len(files) < 2:
        raise click.UsageError("A cascade needs at least two files.")
    output = Output.of(chosen, files).to(out)
    net, stages = _connected(pw.cascade, files, chosen, output)
    _deliver(net, stages, f"Cascade of {', '.join(map(_name, files))}", output, out)


@click.command()
@click.argument("file")
@click.option("--left", metavar="FILE", help="The fixture before the device.")
@click.option("--right", metavar="FILE", help="The fixture after it, with port 1 at the device.")
@_files.out
@_noise
@_sides
@_inputs.align
@_inputs.method
@_files.output_options
@_inputs.input_options
def deembed(
    file: str,
    left: str | None,
    right: str | None,
    out: Path | None,
    **chosen: Unpack[_Options],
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
    output = Output.of(chosen, paths).to(out)

    def bare(measured: pw.Network, *nets: pw.Network) -> pw.Network:
        return pw.deembed(measured, **dict(zip(fixtures, nets, strict=True)))

    net, _ = _connected(bare, paths, chosen, output)
    removed = " and ".join(f"{_name(path)} on the {side}" for side, path in fixtures.items())
    _deliver(net, [net], f"{_name(file)} without {removed}", output, out)


def _deliver(
    net: pw.Network, stages: Sequence[pw.Network], comment: str, output: Output, out: Path | None
) -> None:
    if net.noise is None or out is not None or output.chosen["csv"]:
        output.deliver(TouchstoneFile(net, None, [comment]), out)
    elif net.nports == 2:
        click.echo(pw.noise.budget(*(stages if all(x.nports == 2 for x in stages) else [net])))
    else:
        raise pw.PortError(f"--noise needs a two-port as the result, not a {net.nports}-port.")


def _connected(
    connect: Callable[..., pw.Network], paths: Sequence[str], chosen: _Options, output: Output
) -> tuple[pw.Network, Sequence[pw.Network]]:
    """A connection of files, numbered as they are and as the user wants it; and its operands."""
    sides = chosen["sides"]
    nets: Sequence[pw.Network] = [_operand(path, chosen) for path in paths]
    if output.chosen["to"]:  # the first file's class need not hold the result then
        nets = [nets[0].to(pw.SParams), *nets[1:]]
    nets = pw.align(*nets, method=chosen["method"]) if chosen["align"] else nets
    while True:
        try:
            net = connect(*nets)
            break
        except pw.SingularError as error:
            if chosen["singular"] != "drop":
                raise
            nets = _files.without(nets, error.indices.tolist())
    if sides and net.nports == len(sides):
        net = net.reorder((np.argsort(sides) + 1).tolist())
    return output.viewed(net), nets


def _operand(path: str, chosen: _Options) -> pw.Network:
    with about(path):
        file, sides = _inputs.read(path, chosen, noise=chosen["noise"]), chosen["sides"]
    net = file.network
    if file.noise is not None and not chosen["noise"]:
        tell(f"Note: the noise data of {path} is not carried into the result. --noise does that.")
    _inputs.warn_if_forward_only(net, path)
    if sides is None:
        _warn_of_numbering(net, path)
        return net
    if net.nports not in (len(sides), len(sides) // 2):
        raise pw.PortError(f"--sides lists {len(sides)} ports, but {path} has {net.nports}.")
    return net.reorder(sides) if net.nports == len(sides) else net


def _warn_of_numbering(net: pw.Network, path: str) -> None:
    """Warn if the strong paths of a file join ports in pairs, and not from half to half."""
    n = net.nports
    if n < 4 or n % 2 or any(port.pair for port in net.ports):
        return
    with warnings.catch_warnings(action="ignore"):
        s = np.nan_to_num(np.abs(net.to(pw.SParams, singular="nan").data))
    # The lowest frequencies that get through show the wiring best, before coupling sets in.
    s *= 1 - np.eye(n)
    strong = s.max(axis=(1, 2))
    lowest = np.flatnonzero(strong >= strong.max() / 2)
    level = s[lowest[: len(lowest) // 4 + 1]].mean(axis=0)
    level += level.T
    partner, (second, first) = level.argmax(axis=1), np.sort(level, axis=1)[:, -2:].T
    ports = np.arange(n)
    paired = (partner[partner] == ports).all() and (first > 2 * second).all() and first.min() > 0.05
    if paired and ((ports < n // 2) == (partner < n // 2)).any():
        left, right = ports[ports < partner] + 1, partner[ports < partner] + 1
        runs = ", ".join(f"{i} to {j}" for i, j in zip(left, right, strict=True))
        sides = " ".join(",".join(map(str, side)) for side in (left, right))
        tell(
            f"Warning: {path} seems to run from port {runs}, but the first half of its ports is "
            f'taken as its left side. If so, use --sides "{sides}".'
        )


def _name(path: str) -> str:
    return Path(path).name
