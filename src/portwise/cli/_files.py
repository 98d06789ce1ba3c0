"""The options for results, and a result's way to its file or to the terminal."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

from portwise import ABCDParams, Network, PortwiseError, representations, write_csv
from portwise.text import format_hertz, table
from portwise.touchstone import TouchstoneFile, dump

from ._inputs import Command, InputOptions, choice, ohms, together
from ._report import tell

CLASSES = {c.__name__.removesuffix("Params"): c for c in representations()} | {"ABCD": ABCDParams}
STANDARD_OUTPUT = Path("-")
_OVER_SINGLE_ENDED = {"single": 1, "differential": 2, "common": 0.5}


class Options(InputOptions):
    """The values of `output_options` and `input_options`."""

    to: str | None
    z0: tuple[str, ...]
    wave: str | None
    singular: str
    csv: bool
    format: str
    unit: str
    version: str | None
    references: str
    force: bool


class Output(NamedTuple):
    """How the user wants results, and the inputs that they must not replace."""

    chosen: Options
    inputs: frozenset[tuple[int, int]]

    @classmethod
    def of(cls, chosen: Options, inputs: Iterable[str]) -> Output:
        return cls(chosen, identities(inputs))

    def to(self, path: Path | None) -> Output:
        """The same for one file, in the class that a name such as x.z2p says."""
        match = re.search(r"\.([yzhg])\d+p$", str(path), re.IGNORECASE)
        if not match or self.chosen["csv"]:
            return self
        letter = match[1].upper()
        if self.chosen["to"] not in (None, letter):
            raise PortwiseError(
                f"{path} is named for {letter} parameters, but --to is {self.chosen['to']}. Leave "
                "--to out, or use a name that ends in .sNp."
            )
        return self._replace(chosen={**self.chosen, "to": letter})

    def viewed(self, net: Network, cls: type[Network] | None = None) -> Network:
        """The network in the class and at the reference that were asked for."""
        to, z0 = self.chosen["to"], [ohms(text) for text in self.chosen["z0"]]
        if len(z0) == 1:
            z0 = [z0[0] * _OVER_SINGLE_ENDED[port.mode] for port in net.ports]
        elif len(z0) not in (0, net.nports):
            raise PortwiseError(
                f"--z0 is given {len(z0)} times for a {net.nports}-port; give it once, or once per "
                "port."
            )
        result = net.to(
            cls or (CLASSES[to] if to else type(net)),
            z0=z0 or None,
            wave=self.chosen["wave"],
            singular="raise" if self.chosen["singular"] == "raise" else "nan",
        )
        if self.chosen["singular"] != "drop":
            return result
        return without([result], np.flatnonzero(np.isnan(result.data).any(axis=(1, 2))).tolist())[0]

    def deliver(self, file: TouchstoneFile, path: Path | None) -> None:
        """Write a result, or print it."""
        net, format, unit = file.network, self.chosen["format"], self.chosen["unit"]
        if path is None and not self.chosen["csv"]:
            for line in table(net, format):
                click.echo(line)
            return
        target = sys.stdout if path is None or path is STANDARD_OUTPUT else path
        if isinstance(target, Path) and not self.chosen["force"]:
            require_no_input(target, self.inputs)
        if self.chosen["csv"] or str(path).lower().endswith(".csv"):
            write_csv(net, target, format=format, unit=unit)
            if file.noise is not None and target is path:
                tell(f"Note: {path} does not hold the noise data; a Touchstone file would.")
        else:
            version, references = self.chosen["version"], self.chosen["references"]
            dump(file, target, version=version, format=format, unit=unit, references=references)


class OutputPath(click.Path):
    """A file to write. `Path` would drop the slash that makes a name a folder's."""

    def __init__(self) -> None:
        super().__init__(dir_okay=False, readable=False, path_type=Path)

    def convert(
        self,
        value: str | os.PathLike[str],
        param: click.Parameter | None,
        ctx: click.Context | None,
    ) -> str | bytes | os.PathLike[str]:
        if value == "-":
            return STANDARD_OUTPUT
        if os.fspath(value).endswith(("/", os.sep, "/.")):
            self.fail(f"{value} names a folder; give a file's name.", param, ctx)
        return super().convert(value, param, ctx)


def without(nets: Sequence[Network], points: Sequence[int]) -> list[Network]:
    """Networks on one grid, less the points that have no result."""
    hz = nets[0].frequency.hz
    if len(points) == len(hz):
        raise PortwiseError("No point has a result, so --singular drop leaves nothing.")
    if not points:
        return list(nets)
    listed = ", ".join(map(format_hertz, hz[points[:3]])) + (", ..." if len(points) > 3 else "")
    tell(f"Note: {len(points)} of {len(hz)} points have no result, and are left out: {listed}.")
    if np.diff(hz).all():
        return [net.interpolate(np.delete(hz, points)) for net in nets]
    # Of a repeated frequency, only the place tells which point goes.
    return [
        type(net)(
            np.delete(hz, points),
            np.delete(net.data, points, axis=0),
            np.delete(np.broadcast_to(net.z0_ohm, net.data.shape[:2]), points, axis=0),
            net.wave,
            net.ports,
        ).with_precision(net.precision)
        for net in nets
    ]


def identities(paths: Iterable[str | Path]) -> frozenset[tuple[int, int]]:
    """What tells files apart, by whatever names or links they are reached."""
    found = (Path(path).stat() for path in paths if Path(path).is_file())
    return frozenset((status.st_dev, status.st_ino) for status in found)


def require_no_input(path: Path, inputs: frozenset[tuple[int, int]]) -> None:
    """Raise if writing to a path would replace an input."""
    if identities([path]) & inputs:
        raise PortwiseError(f"{path} is an input; choose another output, or pass --force.")


def port_pairs(text: str) -> list[tuple[int, int]]:
    """The type of an option that takes pairs of port numbers."""
    if not re.fullmatch(r"\s*(?:[0-9]{1,9},[0-9]{1,9}(?:[\s;:]+|$))+", text):
        raise click.BadParameter(f'{text!r} is not like 2,1 or "1,3 2,4".')
    return [(int(first), int(second)) for first, second in re.findall(r"(\d+),(\d+)", text)]


pairs = click.option(
    "--mixed-mode",
    "--pairs",
    "pairs",
    type=port_pairs,
    metavar="PAIRS",
    multiple=True,
    help='Make differential and common ports of (plus, minus) pairs: "1,3 2,4".',
)
force = click.option("--force", is_flag=True, help="Allow an output to replace an input.")
to = click.option(
    "--to", type=choice(*CLASSES), help="The representation; that of the input unless given."
)
out = click.option(
    "-o",
    "--out",
    type=OutputPath(),
    help="The file to write: CSV if it ends in .csv, else Touchstone; - is standard output. "
    "Without it, print a table.",
)


def output_options(command: Command) -> Command:
    """Add the options for results."""
    return together(
        to,
        click.option(
            "--z0",
            metavar="OHM",
            multiple=True,
            help="A new reference, such as 75 or 50+10j; repeat it for one per port. With "
            "--mixed-mode, that of the single-ended ports.",
        ),
        click.option(
            "--wave",
            type=choice("power", "pseudo", "traveling", "unconjugated"),
            help="A new wave definition.",
        ),
        click.option(
            "--singular",
            type=choice("raise", "nan", "drop"),
            default="raise",
            help="Where there is no result: fail (the default), give NaN, or leave the point out.",
        ),
        click.option("--csv", is_flag=True, help="Write CSV, whatever the output's name."),
        click.option(
            "--format",
            type=choice("RI", "MA", "DB"),
            default="RI",
            help="Real and imaginary (the default), magnitude and angle, or dB and angle.",
        ),
        click.option(
            "--unit",
            type=choice("Hz", "kHz", "MHz", "GHz"),
            default="Hz",
            help="Of a file's frequencies; Hz unless given.",
        ),
        click.option(
            "--touchstone-version",
            "version",
            type=choice("1.0", "1.1", "2.0", "2.1"),
            help="The lowest that holds the network unless given.",
        ),
        click.option(
            "--references",
            type=choice("standard", "comments"),
            default="standard",
            help="comments keeps complex or varying references, as HFSS writes them.",
        ),
        force,
    )(command)
