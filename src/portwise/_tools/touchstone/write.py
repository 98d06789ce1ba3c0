"""Writing: what the format can hold, and the header that describes it."""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from ..._algebra.arrays import has_nan
from ..._networks.display import reference
from ..._networks.network import Network
from ..._support.errors import BAND, TO_S, TouchstoneError, WayOut, advised
from ..._values.frequency import listed
from ..._values.ports import Port, arguments
from ..output import Target, choice, name_of, write_text
from .comments import comment_lines
from .descriptors import Description, describe, described_ports
from .file import TouchstoneFile
from .format import CLASSES, FORMATS, UNITS, VERSION_2, VERSIONS, normalisation, ports_in_name
from .rows import network_rows, noise_rows, number

_CSV = WayOut("csv", "pw.write_csv holds it as it is.")


def write_touchstone(
    net: Network,
    target: Target,
    *,
    version: str | float | None = None,
    format: str = "RI",
    unit: str = "Hz",
) -> None:
    """Write S, Y, Z, H or G parameters as a Touchstone file. A failure leaves an old file whole.

    `dump` writes noise and comments too. What the format cannot hold is a `TouchstoneError`.

    :param target: a path, or an open text or binary file.
    :param version: "1.0", "1.1", "2.0" or "2.1". Unless given it is 1.0, or 2.0 for unequal
        references, for mixed mode and for a name that ends in .ts.
    :param format: "RI", "MA" or "DB". S parameters in RI read back equal to the last bit.
    :param unit: that of the frequencies: "Hz", "kHz", "MHz" or "GHz".
    """
    dump(TouchstoneFile(net), target, version=version, format=format, unit=unit)


def dump(
    file: TouchstoneFile,
    target: Target,
    *,
    version: str | float | None = None,
    format: str = "RI",
    unit: str = "Hz",
) -> None:
    """Write a network with its noise and its comments. The rest is as in `write_touchstone`."""
    if not isinstance(file, TouchstoneFile):
        raise TypeError(
            f"dump takes a TouchstoneFile, not {type(file).__name__}; write_touchstone takes a "
            "network."
        )
    format = choice("format", format, FORMATS, TouchstoneError)
    unit = choice("unit", unit, UNITS, TouchstoneError)
    write_text(target, _pieces(file, name_of(target), version, format, unit))


def _pieces(
    file: TouchstoneFile, name: str, asked: str | float | None, format: str, unit: str
) -> Iterator[bytes]:
    """The file's text. Whatever can be refused is refused before the first piece is made."""
    net, noise = file.network, file.noise
    parameter = _parameter(net)
    _require_writable(net, name)
    ports = describe(net.ports, net.z0_ohm[0])
    resistances = ports.resistances.real
    version = _version(file, parameter, ports, name, asked)
    version_1 = version < "2"

    derived = described_ports(ports.order, ports.names) if ports.order else map(Port, ports.names)
    complete = list(map(arguments, derived)) == list(map(arguments, net.ports))
    head = [
        *comment_lines(file.comments, ports.names, None if complete else net.ports, net.wave.name)
    ]
    listing = " ".join(map(number, resistances))
    options = (
        f"# {unit} {parameter} {format} R {listing if version == '1.1' else number(resistances[0])}"
    )
    if version_1:
        head.append(options)
    else:
        head += [f"[Version] {version}", options, f"[Number of Ports] {net.nports}"]
        head += ["[Two-Port Data Order] 21_12"] if net.nports == 2 else []
        head += [f"[Number of Frequencies] {len(net.frequency)}"]
        head += [f"[Number of Noise Frequencies] {len(noise.frequency)}"] if noise else []
        head += [f"[Reference] {listing}"]
        head += [f"[Mixed-Mode Order] {ports.order}"] if ports.order else []
        head += ["[Network Data]"]

    tail = [] if version_1 or not noise else ["[Noise Data]"]
    if noise:
        ohms = resistances[0]
        tail += noise_rows(noise.renormalize(ohms), UNITS[unit], ohms if version_1 else 1)
    tail += [] if version_1 else ["[End]"]
    scale = normalisation(parameter, resistances) if version_1 and parameter != "S" else None
    return chain([_encoded(head)], network_rows(net, UNITS[unit], format, scale), [_encoded(tail)])


def _encoded(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode("ascii")


def _parameter(net: Network) -> str:
    for letter, cls in CLASSES.items():
        if net.signals is cls.signals and (net.nports == 2 or letter not in "HG"):
            return letter
    raise _refusal(
        f"Touchstone cannot hold the {type(net).__name__} of a {net.nports}-port, only S, Y and Z, "
        "and the H and G of a two-port.",
        TO_S,
        _CSV,
    )


def _refusal(cause: str, *ways_out: WayOut) -> TouchstoneError:
    return advised(TouchstoneError(cause), *ways_out)


def _require_writable(net: Network, name: str) -> None:
    if len(net.z0_ohm) > 1 or net.z0_ohm.imag.any() or (net.z0_ohm.real <= 0).any():
        raise _refusal(
            "Touchstone holds only positive real references that are the same at all frequencies, "
            f"but z0 is {reference(net)}.",
            WayOut("z0", "Renormalize first, with .renormalize(50).", "50"),
            _CSV,
        )
    if isinstance(alpha := net.wave.alpha, tuple) and len(set(alpha)) > 1:
        way = WayOut("wave", 'Use .to(SParams, wave="power").', "power")
        raise _refusal("Touchstone cannot hold an alpha per port.", way)
    if np.isnan(net.data).any():
        points = listed(net.frequency, np.flatnonzero(has_nan(net.data)))
        raise _refusal(f"Touchstone cannot hold NaN, which the data has at {points}.", BAND, _CSV)
    if ports_in_name(name) not in (None, net.nports):
        raise TouchstoneError(
            f"{name} is named as a {ports_in_name(name)}-port, but the network is a "
            f"{net.nports}-port. Use the extension .s{net.nports}p or .ts."
        )


def _version(
    file: TouchstoneFile, parameter: str, ports: Description, name: str, asked: str | float | None
) -> str:
    net, noise = file.network, file.noise
    asked = f"{asked}.0" if str(asked) in ("1", "2") else asked
    version = None if asked is None else choice("version", asked, VERSIONS, TouchstoneError)
    if ports.order and parameter in "HG":
        raise _refusal("Touchstone holds mixed mode only as S, Y or Z.", TO_S)
    obstacle = None
    if ports.order:
        obstacle = "mixed-mode ports"
    elif noise and noise.frequency.hz[0] > net.frequency.hz[-1]:
        obstacle = "noise that starts above the last frequency of the network"
    elif len(set(ports.resistances)) > 1 and (version != "1.1" or parameter != "S"):
        obstacle = f"{type(net).__name__} with unequal references"
    if version is None:
        return "2.0" if obstacle or name.lower().endswith(".ts") else "1.0"
    if obstacle and version < "2":
        raise _refusal(f"Touchstone {version} cannot hold {obstacle}.", VERSION_2)
    return version
