"""The options that commands share, and a result's way to its file or to the terminal."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple, TypedDict, TypeVar

import click

from portwise import ABCDParams, Network, PortwiseError, representations, write_csv
from portwise.elements import resistor
from portwise.text import table
from portwise.touchstone import TouchstoneFile, dump

from ._report import tell

_Command = TypeVar("_Command", bound=Callable[..., object])

CLASSES = {c.__name__.removesuffix("Params"): c for c in representations()} | {"ABCD": ABCDParams}
_OVER_SINGLE_ENDED = {"single": 1, "differential": 2, "common": 0.5}


class _Choice(click.Choice[str]):
    """A choice in any letter case, which the help shows as it is spelled."""

    def normalize_choice(self, choice: object, ctx: click.Context | None) -> str:
        known = (name for name in self.choices if name.lower() == str(choice).lower())
        return next(known, str(choice))


class OutputOptions(TypedDict):
    """The values of `output_options`."""

    to: str | None
    z0: tuple[str, ...]
    wave: str | None
    singular: str
    csv: bool
    format: str
    unit: str
    version: str | None
    force: bool


class Output(NamedTuple):
    """How the user wants results, and the inputs that they must not replace."""

    chosen: OutputOptions
    inputs: frozenset[tuple[int, int]]

    @classmethod
    def of(cls, chosen: OutputOptions, inputs: Iterable[str]) -> Output:
        return cls(chosen, identities(inputs))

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
        return net.to(
            cls or (CLASSES[to] if to else type(net)),
            z0=z0 or None,
            wave=self.chosen["wave"],
            singular="nan" if self.chosen["singular"] == "nan" else "raise",
        )

    def deliver(self, file: TouchstoneFile, path: Path | None) -> None:
        """Write a result, or print it."""
        net, format, unit = file.network, self.chosen["format"], self.chosen["unit"]
        if path is None:
            if self.chosen["csv"]:
                write_csv(net, sys.stdout, format=format, unit=unit)
            else:
                for line in table(net, format):
                    click.echo(line)
            return
        if not self.chosen["force"]:
            require_no_input(path, self.inputs)
        if self.chosen["csv"] or path.suffix.lower() == ".csv":
            write_csv(net, path, format=format, unit=unit)
            if file.noise is not None:
                tell(f"Note: {path} does not hold the noise data; a Touchstone file would.")
        else:
            dump(file, path, version=self.chosen["version"], format=format, unit=unit)


def ohms(text: str) -> complex:
    """An impedance as it was typed."""
    return complex(resistor(0, text).data.item())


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


def choice(names: Iterable[str]) -> click.Choice[str]:
    """The type of an option that takes one of some names."""
    return _Choice(list(names))


option_line = click.option(
    "--options", metavar="LINE", help='The option line for a file with none: "# MHz S MA R 50".'
)
force = click.option("--force", is_flag=True, help="Allow an output to replace an input.")
to = click.option(
    "--to", type=choice(CLASSES), help="The representation; that of the input unless given."
)
out = click.option(
    "-o",
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write: CSV if it ends in .csv, else Touchstone. Without it, print a table.",
)


def output_options(command: _Command) -> _Command:
    """Add the options of `OutputOptions`."""
    options = (
        to,
        click.option(
            "--z0",
            metavar="OHM",
            multiple=True,
            help="A new reference, such as 75 or 50+10j; repeat it for one per port.",
        ),
        click.option(
            "--wave",
            type=choice(["power", "pseudo", "traveling", "unconjugated"]),
            help="A new wave definition.",
        ),
        click.option(
            "--singular",
            type=choice(["raise", "nan"]),
            default="raise",
            help="Where the representation does not exist: fail (the default), or give NaN.",
        ),
        click.option("--csv", is_flag=True, help="Write CSV, whatever the output's name."),
        click.option(
            "--format",
            type=choice(["RI", "MA", "DB"]),
            default="RI",
            help="Real and imaginary (the default), magnitude and angle, or dB and angle.",
        ),
        click.option(
            "--unit",
            type=choice(["Hz", "kHz", "MHz", "GHz"]),
            default="Hz",
            help="Of a file's frequencies; Hz unless given.",
        ),
        click.option(
            "--touchstone-version",
            "version",
            type=choice(["1.0", "1.1", "2.0", "2.1"]),
            help="The lowest that holds the network unless given.",
        ),
        force,
    )
    for option in reversed(options):
        command = option(command)
    return command
