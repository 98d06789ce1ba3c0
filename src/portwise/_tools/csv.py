"""Our CSV format."""

import csv
import io
from collections.abc import Iterator

import numpy as np

from .._algebra.signals import uses_waves
from .._networks.display import entry_name
from .._networks.network import Network
from .._support.errors import PortwiseError
from .._values.matrices import unit_of
from .._values.stored import order_of, require_network, require_single
from .noise.exchange import warn_of_dropped_noise
from .output import Target, check_suffix, choice, write_text
from .text import printable
from .touchstone.format import FORMATS, UNITS, to_pairs
from .touchstone.rows import frequency_words

_ROWS_AT_ONCE = 1000


def write_csv(net: Network, target: Target, *, format: str = "RI", unit: str = "Hz") -> None:
    """Write a network of any class and reference as a table, with a row per frequency.

    The arguments are those of `write_touchstone`.
    """
    require_network(net, "net")
    require_single(net, "A CSV file")
    format = choice("format", format, FORMATS, PortwiseError)
    pieces = _pieces(net, format, choice("unit", unit, UNITS, PortwiseError))
    warn_of_dropped_noise(net, "A CSV file")
    check_suffix(target, "CSV", ".csv")
    # Only the header has names, and a spreadsheet needs the mark to read them.
    write_text(target, (x.encode("ascii" if x.isascii() else "utf-8-sig") for x in pieces))


def _pieces(net: Network, format: str, unit: str) -> Iterator[str]:
    """The header, then the rows. Parameters in waves are followed by their references."""
    n, order = net.nports, order_of(type(net), net.nports)
    header = [f"frequency [{unit}]"]
    for i in range(n):
        for j in range(n):
            # A name never starts a cell, so a spreadsheet cannot take it for a formula.
            ends = net.ports[order[i].port], net.ports[order[n + j].port]
            names = printable(f" ({ends[0]} <- {ends[1]})") if any(ends) else ""
            titles = _titles(entry_name(net, i, j), unit_of(order, i, j), format)
            header += [title + names for title in titles]
    in_waves = uses_waves(order)
    waves = "" if net.wave == "power" else f" ({net.wave} waves)"
    for port in range(1, n + 1) if in_waves else ():
        header += [title + waves for title in _titles(f"z0 of port {port}", "ohm", "RI")]
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(header)
    yield line.getvalue()

    z0 = np.broadcast_to(net.z0_ohm, net.data.shape[:2])
    for start in range(0, len(z0), _ROWS_AT_ONCE):
        block = slice(start, start + _ROWS_AT_ONCE)
        pairs = [to_pairs(net.data[block], format), to_pairs(z0[block], "RI")][: 1 + in_waves]
        numbers = np.hstack([np.stack(p, axis=-1).reshape(len(p[0]), -1) for p in pairs]).tolist()
        rows = zip(frequency_words(net.frequency.hz[block], UNITS[unit]), numbers, strict=True)
        yield "".join(f"{hz.decode()},{','.join(map(repr, row))}\n" for hz, row in rows)


def _titles(name: str, unit: str, format: str) -> tuple[str, str]:
    suffix = f" [{unit}]" if unit else ""
    if format == "RI":
        return f"Re {name}{suffix}", f"Im {name}{suffix}"
    if format == "DB":
        suffix = f" [dB re 1 {unit}]" if unit else " [dB]"
    return f"abs {name}{suffix}", f"angle {name} [deg]"
