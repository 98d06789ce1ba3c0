"""The options for reading files and for their grids, which commands share."""

import re
from collections.abc import Callable, Sequence
from typing import Literal, TypedDict, TypeVar

import click
import numpy as np

import portwise
from portwise import Frequency, Network, PortwiseError, SParams, YParams, ZParams
from portwise.elements import resistor
from portwise.noise import thermal
from portwise.touchstone import Noise, TouchstoneFile, load

from ._report import tell

Command = TypeVar("Command", bound=Callable[..., object])
Method = Literal["linear", "polar", "cubic"]


class _Choice(click.Choice[str]):
    """A choice in any letter case, which the help shows as it is spelled."""

    def normalize_choice(self, choice: object, ctx: click.Context | None) -> str:
        known = (name for name in self.choices if name.lower() == str(choice).lower())
        return next(known, str(choice))


def choice(*names: str) -> click.Choice[str]:
    """The type of an option that takes one of some names."""
    return _Choice(names)


def together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Several options as one decorator."""

    def add(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return add


class InputOptions(TypedDict):
    """The values of `input_options`."""

    options: str | None
    input_z0: tuple[str, ...]
    unnormalized: bool
    band: tuple[str, str] | None


def input_options(command: Command) -> Command:
    """Add the options of `InputOptions`."""
    return together(
        click.option(
            "--band",
            nargs=2,
            metavar="LOW HIGH",
            help='Just the points in this band, such as "1 MHz" "1 GHz".',
        ),
        click.option(
            "--options",
            metavar="LINE",
            help='The option line for a file with none: "# GHz S MA R 50".',
        ),
        click.option(
            "--input-z0",
            metavar="OHM",
            multiple=True,
            help="The reference that the data really has, in place of the file's; repeat it for "
            "one per port.",
        ),
        click.option(
            "--unnormalized",
            is_flag=True,
            help="Version 1 Y and Z are in siemens and ohm, as from Xyce, and not over R.",
        ),
    )(command)


method = click.option(
    "--method",
    type=choice("linear", "polar", "cubic"),
    default="linear",
    help="How to interpolate: linear unless given; polar follows a delay.",
)


align = click.option(
    "--align", is_flag=True, help="Interpolate files with different grids onto the band they share."
)


def _ports_of(text: str) -> list[int | str]:
    """The type of --ports."""
    if not all(words := [word.strip() for word in text.split(",")]):
        raise click.BadParameter(f"{text!r} is not like 3,1.")
    return [int(word) if re.fullmatch("[0-9]{1,9}", word) else word for word in words]


ports = click.option(
    "--ports",
    type=_ports_of,
    metavar="I,J...",
    help="Just these ports, by number or name, in this order; the others end in their references.",
)


def read(
    path: str,
    chosen: InputOptions,
    *,
    noise: bool = False,
    ports: Sequence[int | str] | None = None,
) -> TouchstoneFile:
    """A file, as the options say. With `noise` its network carries its own, or thermal noise."""
    z0 = [ohms(text) for text in chosen["input_z0"]]
    file = (_load_csv if path.lower().endswith(".csv") else load)(
        path,
        options=chosen["options"],
        z0=z0[0] if len(z0) == 1 else z0 or None,
        normalized=False if chosen["unnormalized"] else None,
    )
    net, listed = file.network, file.noise
    if ports and list(ports) == list(range(1, net.nports + 1)):
        ports = None
    if listed and (noise or (ports and len(ports) == 2)):
        net = listed.onto(net)
    if band := chosen["band"]:
        net, listed = net.band(*band), listed and _noise_in(listed, band)
    if noise and net.noise is None:
        try:
            net = thermal(net)
        except PortwiseError as error:
            raise PortwiseError(f"{path} has no noise data. {error.cause}") from None
    if ports:
        if listed and net.noise is None:
            tell(f"Note: {path}: the noise data is that of both ports, and is left out.")
        for_any_count = isinstance(net, YParams | ZParams) or len(ports) == net.nports
        net, listed = (net if for_any_count else net.to(SParams)).select(ports), None
    return TouchstoneFile(net, listed, file.comments)


def _load_csv(
    path: str, *, options: str | None, z0: complex | list[complex] | None, normalized: bool | None
) -> TouchstoneFile:
    return TouchstoneFile(portwise.read(path, options=options, z0=z0, normalized=normalized))


def _noise_in(noise: Noise, band: Sequence[str]) -> Noise | None:
    hz, (low, high) = noise.frequency.hz, Frequency(band).hz
    kept = (hz >= low) & (hz <= high)
    columns = hz, noise.nf_min_db, noise.gamma_opt, noise.rn_ohm
    hz, nf_min, gamma, rn = (column[kept] for column in columns)
    return Noise(hz, nf_min, gamma, rn, noise.z0_ohm) if kept.any() else None


def ohms(text: str) -> complex:
    """An impedance as it was typed."""
    return complex(resistor(0, text).data.item())


def is_forward_only(net: Network) -> bool:
    """Whether S12 and S22 are zero throughout, as from an analyser that drives only port 1."""
    if not isinstance(net, SParams) or net.nports != 2:
        return False
    return bool((np.abs(net.data[:, :, 1]) < 1e-9).all() and net.data[:, :, 0].any())


def warn_if_forward_only(net: Network, path: str) -> None:
    """For a step that needs all four entries. An ideal amplifier has no S11 either."""
    if is_forward_only(net) and net.data[:, 0, 0].any():
        tell(
            f"Warning: {path}: S12 and S22 are zero throughout. If the reverse direction was not "
            "measured, the result rests on those zeros."
        )
